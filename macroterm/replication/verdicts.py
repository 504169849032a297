"""Whether a figure of ours agrees with a printed one: one rule for each sort of figure."""

import math
from decimal import Decimal
from typing import Literal

Rule = Literal["tolerance", "standard_error", "decision", "ratio"]
VERDICTS = ("replicates", "close", "differs")
RULES: dict[Rule, str] = {
    "standard_error": (
        "An estimate with a published standard error replicates within one such error, and is "
        "close within two."
    ),
    "decision": (
        "A p-value replicates if it gives the same decision at 5%. It is close if the decisions "
        "differ but both p-values lie between 1% and 10%."
    ),
    "tolerance": (
        "Any other figure replicates within 5% of the published one, or one unit of its last "
        "printed decimal, and is close within three times that."
    ),
    "ratio": (
        "A ratio to a benchmark is judged likewise, and falls by one verdict if it lies on the "
        "other side of one."
    ),
}
_ROUNDING = 1 + 1e-9


def verdict(printed: str, ours: float, rule: Rule = "tolerance", error: float = math.nan) -> str:
    """One of VERDICTS, by one of RULES. `error` is the printed figure's standard error."""
    if math.isnan(ours):
        return "differs"
    published = float(printed)
    if rule == "decision":
        if (published < 0.05) == (ours < 0.05):
            return "replicates"
        return "close" if all(0.01 <= p <= 0.10 for p in (published, ours)) else "differs"
    scale, wider = (error, 2) if rule == "standard_error" else (0.05 * abs(published), 3)
    allowed = max(scale, _last_decimal(printed)) * _ROUNDING
    distance = abs(ours - published)
    rank = 0 if distance <= allowed else 1 if distance <= wider * allowed else 2
    if rule == "ratio" and (published - 1) * (ours - 1) < 0:
        rank = min(rank + 1, 2)
    return VERDICTS[rank]


def _last_decimal(printed: str) -> float:
    """One unit of the last printed decimal; zero for a whole number."""
    exponent = int(Decimal(printed).as_tuple().exponent)
    return 10.0**exponent if exponent < 0 else 0.0

"""The replication scorecard: whether each paper's claims hold, and our figures beside its own."""

import math
import operator
from collections.abc import Mapping
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

import pandas as pd

from macroterm.replication.published import Claim, Figure, Variant, read_paper
from macroterm.replication.verdicts import VERDICTS, verdict

_COMPARISONS = {
    "<": (operator.lt, "is below"),
    "<=": (operator.le, "is at most"),
    "==": (operator.eq, "is"),
    ">=": (operator.ge, "is at least"),
    ">": (operator.gt, "is above"),
}
CLAIM_COLUMNS = ["study", "claim", "published", "ours", "holds", "check", "note"]


def scorecard(study: str, published: Path, figures: Mapping[str, float]) -> pd.DataFrame:
    """The rows of replication.csv for one study, from its file and its `Findings.figures`."""
    paper = read_paper(published)
    return pd.DataFrame(_row(study, each, paper.variants, figures) for each in paper.each_figure())


def claims(study: str, published: Path, figures: Mapping[str, float]) -> pd.DataFrame:
    """The rows of claims.csv. A claim holds or not by the main reading, never by a variant."""
    paper = read_paper(published)
    rows = []
    for claim in paper.claims:
        ours = figures.get(claim.id, math.nan)
        holds, note = _holds(claim, ours), ""
        if holds is None:
            note = "not computed in this run"
        elif not holds:
            for name, value in _variant_values(claim.id, paper.variants, figures).items():
                if _holds(claim, value):
                    note = f"holds, at {value:.3g}, if {_cited(name, paper.variants[name])}"
                    break
        note = "; ".join(filter(None, [claim.note, note]))
        sign, threshold = claim.holds.split()
        comma = "," if "," in claim.measure else ""
        check = f"{claim.measure}{comma} {_COMPARISONS[sign][1]} {threshold}"
        rows.append([study, claim.claim, claim.published, ours, holds, check, note])
    return pd.DataFrame(rows, columns=CLAIM_COLUMNS).astype({"holds": "boolean"})


def _holds(claim: Claim, value: float) -> bool | None:
    sign, threshold = claim.holds.split()
    return None if math.isnan(value) else bool(_COMPARISONS[sign][0](value, float(threshold)))


def _row(
    study: str, figure: Figure, variants: Mapping[str, Variant], figures: Mapping[str, float]
) -> dict[str, Any]:
    def judged(value: float) -> str:
        return verdict(figure.printed, value, figure.rule, figure.error)

    ours = figures.get(figure.id, math.nan)
    values = _variant_values(figure.id, variants, figures)
    # Of equally good variants, the first in the paper's file: list the simplest first.
    best = min(values, key=lambda name: VERDICTS.index(judged(values[name])), default="")
    if judged(ours) != "differs":
        cause, why = "", ""
    elif math.isnan(ours):
        cause, why = "not_computed", "not computed in this run"
    elif best and judged(values[best]) != "differs":
        agrees = "replicates" if judged(values[best]) == "replicates" else "is close"
        cause, why = "variant", f"{agrees} if {_cited(best, variants[best])}"
    elif figure.reason:
        cause, why = "stated", figure.reason
    else:
        cause, why = "unknown", ": ".join(filter(None, ["cause unknown", figure.block.lead]))
    return {
        "id": f"{study}.{figure.id}",
        "study": study,
        "table": figure.block.table,
        "item": figure.item,
        "published": float(figure.printed),
        "ours": ours,
        "verdict": judged(ours),
        "reason": "; ".join(filter(None, [figure.block.note, why])),
        "kind": figure.kind,
        "rule": figure.rule,
        "published_error": figure.error,
        "tolerance_verdict": verdict(figure.printed, ours),
        "cause": cause,
        "variant": best,
        "variant_value": values.get(best, math.nan),
        **{f"ours_{name}": figures.get(f"{figure.id}@{name}", math.nan) for name in variants},
    }


def _variant_values(
    key: str, variants: Mapping[str, Variant], figures: Mapping[str, float]
) -> dict[str, float]:
    return {
        name: value
        for name, variant in variants.items()
        if not math.isnan(value := figures.get(f"{key}@{name}", math.nan))
        and any(fnmatchcase(key, glob) for glob in variant.ids)
    }


def _cited(name: str, variant: Variant) -> str:
    inferred = ", found by trying" if variant.inferred else ""
    return f"{variant.convention} (variant `{name}`{inferred})"

"""What the GMM minima that the data accept agree on, and how far apart they are."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Panel, Reading
from macroterm.models.macro_risks.risks import SHOCKS, MacroRisks, risks_at

LEVEL = 0.05

Minima = Mapping[int, MacroRisks]  # by the rank of the minimum


def accepted_minima(risks: MacroRisks, constant: Sequence[str]) -> dict[int, MacroRisks]:
    """The risks by their minimum's rank: those in use, and all that Hansen's test accepts."""
    return {
        rank: risks_at(minimum, risks, constant)
        for rank, minimum in enumerate(risks.identification.minima, 1)
        if minimum.p_value > LEVEL or np.array_equal(minimum.values, risks.minimum.values)
    }


def latest_readings(risks: MacroRisks, minima: Minima) -> tuple[Reading, ...]:
    """The last quarter of `risks`, and the range of each percentile over the minima."""
    month = risks.shocks.index[-1].asfreq("M", "end")
    rivals = [_histories(each) for each in minima.values() if each.converged]
    readings = []
    for label, history in _histories(risks).items():
        # A risk that is constant under some minimum is neither low nor high there.
        ranks = [_percentile(each[label]) if label in each else 50.0 for each in rivals]
        ranks.append(_percentile(history))
        readings.append(
            Reading(
                label.capitalize(),
                month,
                float(history.iloc[-1]),
                "variance" if label.endswith("risk") else "correlation",
                ranks[-1],
                (min(ranks), max(ranks)) if len(minima) > 1 else None,
            )
        )
    return tuple(readings)


def minima_chart(minima: Minima) -> Chart:
    """A chart of supply and demand risk, with a line for each minimum that converged."""
    names = {
        rank: f"minimum {rank} (J = {each.minimum.statistic:.2f})"
        for rank, each in minima.items()
        if each.converged
    }
    panels = tuple(
        Panel(
            f"{shock.capitalize()} risk",
            "variance",
            pd.DataFrame({name: minima[n].shock_variances[shock] for n, name in names.items()}),
        )
        for shock in SHOCKS
    )
    return Chart(
        "risks_by_minimum",
        "Supply and demand risk under each split that the data accept",
        "The conditional variances of both shocks, with a line for each GMM minimum.",
        panels,
        note="Each line belongs to a local minimum of the GMM objective that passes Hansen's "
        f"overidentification test at {LEVEL:.0%}. Trust what the lines have in common.",
    )


def minima_sentences(risks: MacroRisks, minima: Minima) -> Iterator[str]:
    """Sentences on the split into supply and demand. The first holds for all the minima."""
    quarters = risks.shocks.index
    shares = np.transpose([each.minimum.demand_shares for each in minima.values()])
    growth, inflation = (_span([f"{x:.0%}" for x in np.sort(row)]) for row in shares)
    fitted = [each for each in minima.values() if each.converged or each is risks]
    supply, demand = (
        " or ".join(sorted({str(each.shock_variances[shock].idxmax()) for each in fitted}))
        for shock in SHOCKS
    )
    condition = ", depending on which GMM minimum splits them" if len(minima) > 1 else ""
    yield (
        f"From {quarters[0]} to {quarters[-1]}, demand shocks account for {growth} of the "
        f"variance of growth surprises and {inflation} of that of inflation surprises{condition}. "
        f"Supply risk peaked in {supply} and demand risk in {demand}."
    )
    if len(minima) > 1:
        in_use = risks.minimum.demand_shares
        yield (
            f"Identification is weak: the data accept {len(minima)} local minima of the GMM "
            "objective, each a different split into supply and demand. The paper's tables and "
            f"figures below use the one with J = {risks.minimum.statistic:.2f}, at which those "
            f"shares are {in_use[0]:.0%} and {in_use[1]:.0%}. The setting gmm_minimum picks "
            "another."
        )
    if risks.minimum.p_value <= LEVEL:
        yield f"The overidentification test rejects these shocks (p = {risks.minimum.p_value:.3f})."
    for rank, each in minima.items():
        if not each.converged and each is not risks:
            yield f"The risks of minimum {rank} did not converge, and enter no range."


def _span(ordered: Sequence[str]) -> str:
    return ordered[0] if ordered[0] == ordered[-1] else f"{ordered[0]} to {ordered[-1]}"


def _histories(risks: MacroRisks) -> dict[str, pd.Series]:
    return {
        **{f"{name} risk": values for name, values in risks.shock_variances.items()},
        **{f"{name.replace('_', ' ')} risk": risks.risk_variances[name] for name in risks.moving},
        "correlation of growth and inflation": risks.correlation,
    }


def _percentile(history: pd.Series) -> float:
    """A history that never moves, but for rounding, is at its median."""
    if np.ptp(history) < 1e-6 * history.abs().max():
        return 50.0
    return 100 * float((history <= history.iloc[-1]).mean())

"""The briefing's lines on how the archived outlooks have fared."""

import pandas as pd

from macroterm.exhibits import Findings, Omission, Table
from macroterm.report.names import counted, day_name
from macroterm.report.results import Outlook

TITLE = "The forecasts as issued"
FEW_MONTHS = 36  # of outcomes
RIVALS = {"forecast": "as issued", "random_walk": "no change", "forward": "forward rates"}


def issued_findings(outlook: Outlook) -> Findings:
    """The errors of the rows of archive_scores.csv. Nothing is printed before the first outcome."""
    standing, omitted = outlook.standing, []
    if standing and standing.of_other_curves:
        part = f"{counted(standing.of_other_curves, 'outlook')} in the archive"
        omitted.append(Omission(part, "Of another curve. Give each curve its own `archive_dir`."))
    if standing is None or standing.scores.empty:
        return Findings(TITLE, omitted=tuple(omitted))
    rows = standing.scores
    whole, days = _errors(rows), rows["issued"]
    own, still, forward = (f"{whole[name]:.0f}" for name in RIVALS.values())
    months = (days.dt.to_period("M") + rows["horizon"].to_numpy()).nunique()
    sentences = [
        f"Of {counted(days.nunique(), 'archived outlook')} since {day_name(days.min())}, "
        f"{counted(len(rows), 'forecast')} can be scored. The root mean square error is {own} "
        f"basis points, against {still} for no change and {forward} for forward rates."
    ]
    if pd.notna(held := whole["band held, %"]):
        sentences.append(f"The 90% bands held {held:.0f}% of the outcomes.")
    if months < FEW_MONTHS:
        sentences.append(f"All this rests on {counted(months, 'month')}, which proves little.")
    if standing.late:
        late = counted(standing.late, "outlook")
        sentences.append(f"The scores include {late} archived after an outcome was known.")
    table = pd.DataFrame({key: _errors(part) for key, part in rows.groupby("horizon")}).T
    note = (
        "Root mean square errors of zero-coupon yields in basis points, over all raced maturities. "
        "Forecasts that overlap in time share their errors, so a short record proves little."
    )
    by_horizon = Table("issued", "Errors by horizon", table.rename_axis("months ahead"), note, 0)
    return Findings(TITLE, "", (" ".join(sentences),), (by_horizon,), omitted=tuple(omitted))


def _errors(rows: pd.DataFrame) -> pd.Series:
    errors = rows[list(RIVALS)].sub(rows["actual"], axis=0).dropna().rename(columns=RIVALS)
    banded = rows.dropna(subset="lower_90")
    held = banded["actual"].between(banded["lower_90"], banded["upper_90"]).mean()
    sizes = 100 * (errors**2).mean() ** 0.5
    return pd.Series({"forecasts": len(rows), **dict(sizes), "band held, %": 100 * held})

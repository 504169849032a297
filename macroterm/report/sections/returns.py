"""The briefing's table of what today's par bonds earn along the view's paths."""

from macroterm.exhibits import Findings, Table
from macroterm.report.names import counted, term
from macroterm.report.results import Outlook

TITLE = "Bond returns"
HEADINGS = {"carry_and_roll": "Carry", "expected": "Expected", "std": "Risk"}


def returns_findings(outlook: Outlook) -> Findings:
    """Carry and roll-down, expected return and risk. It is empty if the curve reaches no bond."""
    rows = outlook.view.returns
    if rows.empty:
        return Findings(TITLE)
    table = rows.set_index(["maturity", "horizon"])[list(HEADINGS)].rename(columns=HEADINGS)
    horizons = table.index.unique("horizon")
    table = table.unstack().swaplevel(axis=1).reindex(columns=horizons, level=0)
    table = table.rename(index=term).rename(columns=lambda ahead: counted(ahead, "month"), level=0)
    table = table.dropna(axis=1, how="all").rename_axis(index="Bond", columns=[None, None])
    note = "Percent on par bonds, not annualised. Carry includes roll-down, on an unchanged curve."
    if rows["expected"].notna().any():
        note += " The expected return includes convexity. Risk is a standard deviation."
    return Findings(TITLE, tables=(Table("outlook_returns", TITLE, table, note, 1, printed=True),))

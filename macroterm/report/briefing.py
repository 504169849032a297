"""The briefing: outlook.html, its gist in outlook.txt, and the opening of the full report.

To add a section, write a module in `sections/` whose function turns an `Outlook` into `Findings`,
and enter that function in `SECTIONS`.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from markupsafe import Markup

from macroterm.exhibits import Chart, Findings, Omission, Table
from macroterm.panels.recessions import RECESSIONS, Recessions
from macroterm.report.names import day_name, label, month_name, own_models
from macroterm.report.render.charts import panel_pictures, save_chart
from macroterm.report.render.html import address, shading, template
from macroterm.report.render.style import pens
from macroterm.report.render.workbook import save_workbook
from macroterm.report.results import Outlook
from macroterm.report.sections import (
    changes,
    components,
    forecast,
    issued,
    quotes,
    record,
    returns,
    scenarios,
)
from macroterm.report.sections.premia import findings as premia
from macroterm.report.sections.provenance import basis_sentence, data_sentences

Section = Callable[[Outlook], Findings]

# The sections below the forecast, in the page's order. Each prints its `summary` and its first
# chart, and folds its other charts and its tables. What it has `omitted` is listed at the end of
# the page. One without sentences prints only its first table, across half of the page.
SECTIONS: dict[str, Section] = {
    "members": quotes.members_findings,
    "returns": returns.returns_findings,
    "changes": changes.changes_findings,
    "issued": issued.issued_findings,
    "premium": premia.premium_briefing,
    "components": components.components_findings,
    "scenarios": scenarios.scenario_findings,
    "record": record.record_findings,
}
# The sections whose `gist` follows the forecast in outlook.txt.
QUOTED = ("record", "premium")
TEXT_LINES = 5


class Briefing:
    """The forecast and every section, each written once from the same results.

    `provenance` is like provenance.json, and needs only the race's panels. `recessions` are the
    ones to shade; None stands for the NBER's.
    """

    def __init__(
        self, outlook: Outlook, provenance: Mapping[str, Any], recessions: Recessions | None = None
    ) -> None:
        self.outlook, self.provenance, self.recessions = outlook, provenance, recessions
        when = month_name(outlook.origin)
        if outlook.standing and not outlook.standing.finished:
            when = day_name(outlook.standing.entry.date)
        self.title = f"Outlook for {outlook.market.yields}, {when}"
        self.opening = forecast.forecast_findings(outlook)
        self.sections = {name: write(outlook) for name, write in SECTIONS.items()}
        for exhibits in (self.tables, self.charts):
            counts = Counter(exhibit.name for exhibit in exhibits)
            if repeated := [name for name, count in counts.items() if count > 1]:
                raise ValueError(f"The briefing has two exhibits named {repeated[0]}")

    @property
    def parts(self) -> list[Findings]:
        """The opening and then the sections, in the page's order."""
        return [self.opening, *self.sections.values()]

    @property
    def tables(self) -> list[Table]:
        """Every table as data, in the page's order. No two share a name."""
        return [table for part in self.parts for table in part.tables]

    @property
    def charts(self) -> list[Chart]:
        """Every chart as data, in the page's order. No two share a name."""
        return [chart for part in self.parts for chart in part.charts]

    @property
    def omitted(self) -> list[Omission]:
        return [omission for part in self.parts for omission in part.omitted]

    def body(self) -> str:
        """The HTML that outlook.html and report.html share."""
        outlook = self.outlook
        return template("briefing.html").render(
            headline=forecast.headline(outlook),
            range=forecast.range_sentence(outlook),
            unbeaten=record.unbeaten_sentence(outlook),
            warning=forecast.warning_sentence(outlook),
            recipe=forecast.recipe_sentence(outlook),
            fans=self.opening.charts[0],
            lead=label(outlook.lead),
            colours=[pen.colour for pen in pens([outlook.lead, "forward_rate", ""]).values()],
            forecasts=quotes.forecast_grid(outlook),
            when=month_name(outlook.origin + outlook.horizon),
            odds=forecast.odds(outlook),
            halves=[part for part in self.sections.values() if part.tables and not part.summary],
            parts={name: part for name, part in self.sections.items() if part.summary},
            unprinted=[] if outlook.scenarios.asked else ["scenarios"],
            data=data_sentences(self.provenance),
            dates=basis_sentence(outlook, self.provenance),
            omitted=self.omitted,
            shading=lambda chart: shading(self.recessions, chart),
            pictures=lambda chart, **layout: [
                address("image/svg+xml", picture)
                for picture in panel_pictures(chart, own_models(), self.recessions, **layout)
            ],
        )

    def page(self, body: str) -> str:
        """The text of outlook.html, around the HTML that `body` gave."""
        return template("outlook.html").render(title=self.title, briefing=Markup(body))

    def save_workbook(self, path: Path) -> None:
        """Write outlook.xlsx. The charts that the page does not fold get native ones."""
        exhibits: list[Table | Chart] = []
        for part in self.parts:
            exhibits += [*part.tables, *part.charts]
        main = [chart.name for part in self.parts for chart in part.charts[:1]]
        save_workbook(path, self.title, self.lines().splitlines()[1:], exhibits, main)

    def save_figures(self, folder: Path) -> None:
        """Write each chart as a PNG and an SVG file."""
        shaded = RECESSIONS if self.recessions is None else self.recessions
        for chart in self.charts:
            save_chart(chart, folder / f"{chart.name}.png", own_models(), shaded, svg=True)

    def lines(self) -> str:
        """The text of outlook.txt. Where a gist is missing, lesser lines move up."""
        lines = [
            f"{self.title}.",
            *self.opening.gist,
            *(sentence for name in QUOTED for sentence in self.sections[name].gist),
            basis_sentence(self.outlook, self.provenance),
            forecast.recipe_sentence(self.outlook),
            *(f"{omission.part}: {omission.reason}" for omission in self.omitted),
        ]
        return "".join(f"{line}\n" for line in lines[:TEXT_LINES])

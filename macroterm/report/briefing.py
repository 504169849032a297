"""The briefing as HTML, and in five lines of text."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup

from macroterm.exhibits import Findings, Omission
from macroterm.panels.recessions import Recessions
from macroterm.report.names import built_in, label, listed, month_name, own_models, spoken
from macroterm.report.render.charts import panel_pictures
from macroterm.report.render.html import address, shading, template
from macroterm.report.render.style import pens
from macroterm.report.results import Outlook
from macroterm.report.sections import forecast
from macroterm.report.sections.provenance import data_sentences
from macroterm.report.sections.record import record_findings
from macroterm.settings.register import REGISTER

ORDER = ("changes", "premium", "scenarios", "record")
PREMIA_FIT = ".term_premia"  # ends the name of a failed whole-sample fit in fits.csv
CAVEATS = "Read the briefing's caveats before you quote this."


class Briefing:
    """`parts` are further sections by name. Each prints its sentences and its first chart.

    `provenance` is like provenance.json, and needs the race's panels only.
    """

    def __init__(
        self,
        outlook: Outlook,
        parts: Mapping[str, Findings],
        provenance: Mapping[str, Any],
        recessions: Recessions | None = None,
    ) -> None:
        self.outlook, self.provenance, self.recessions = outlook, provenance, recessions
        given = {**parts, "record": record_findings(outlook)}
        self.parts = {name: given[name] for name in (*ORDER, *given) if name in given}
        self.title = f"Outlook for {outlook.market.yields}, {month_name(outlook.origin)}"

    def body(self) -> str:
        """The part of the page that report.html shares."""
        outlook = self.outlook
        return template("briefing.html").render(
            headline=forecast.headline(outlook),
            range=forecast.range_sentence(outlook),
            warning=forecast.warning_sentence(outlook),
            recipe=forecast.recipe_sentence(outlook),
            fans=forecast.fan_chart(outlook),
            lead=label(outlook.lead),
            colours=[pen.colour for pen in pens([outlook.lead, "forward_rate", ""]).values()],
            forecasts=forecast.forecast_table(outlook),
            when=month_name(outlook.origin + outlook.horizon),
            odds=forecast.odds(outlook),
            parts=[part for part in self.parts.values() if part.summary or part.charts],
            data=data_sentences(self.provenance),
            dates=self._dates(),
            omitted=self._omitted(),
            shading=lambda chart: shading(self.recessions, chart),
            pictures=lambda chart, **layout: [
                address("image/svg+xml", picture)
                for picture in panel_pictures(chart, own_models(), self.recessions, **layout)
            ],
        )

    def page(self, body: str) -> str:
        return template("outlook.html").render(title=self.title, briefing=Markup(body))

    def lines(self) -> str:
        outlook, premium = self.outlook, self.parts.get("premium")
        record = self.parts["record"].summary
        lead = (forecast.headline, forecast.range_sentence, forecast.warning_sentence)
        lines = [
            f"{self.title}.",
            " ".join(filter(None, (sentence(outlook) for sentence in lead))),
            forecast.odds_line(outlook),
            *(f"{text.split('. ')[0].rstrip('.')}. {CAVEATS}" for text in record[:1]),
            *(premium.summary[:1] if premium else ()),
            self._dates(),
            forecast.recipe_sentence(outlook),
            *(f"{item.part}: {item.reason}" for item in self._omitted()),
        ]
        return "".join(f"{line}\n" for line in [*filter(None, lines)][:5])

    def _dates(self) -> str:
        """Of the data behind the last forecast. The files may reach further."""
        origin, panels = self.outlook.origin, self.provenance["panels"]
        curve = panels[f"yields_{self.provenance['race_curve']}"]
        last = max((file["last_date"] for file in curve["inputs"]), default="")
        day = f"{int(last[8:])} " if last.startswith(f"{origin}-") else ""
        used = [f"the yields of {day}{month_name(origin)}"]
        # A user's model has no entry, and may read any data.
        entries = map(built_in, forecast.members(self.outlook))
        on_macro = any(entry is None or entry.needs == "macro" for entry in entries)
        if on_macro and self.outlook.macro_until is not None:
            used.append(f"macro data up to {month_name(self.outlook.macro_until)}")
        return f"The forecast rests on {listed(used)}."

    def _omitted(self) -> list[Omission]:
        omitted = forecast.omissions(self.outlook)
        omitted += [
            Omission(f"The built-in `{name}`", "Your own model has that name.")
            for name in own_models()
            if name in REGISTER and name != "pool"
        ]
        failed = self.outlook.fits[self.outlook.fits["model"].str.endswith(PREMIA_FIT)]
        for name, note in failed[["model", "note"]].to_numpy():
            part = f"The term premium of {spoken(name.removesuffix(PREMIA_FIT))}"
            omitted.append(Omission(part, f"Its fit failed: {note}"))
        return [*omitted, *(item for part in self.parts.values() for item in part.omitted)]

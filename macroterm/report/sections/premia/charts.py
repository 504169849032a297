"""The headline premium with its band, the models side by side, outside checks and revisions."""

import pandas as pd

from macroterm.exhibits import Band, Chart, Panel
from macroterm.report.names import described, in_order, label, listed, spoken, term
from macroterm.report.premia import UNIT, PremiaResults
from macroterm.report.sections.premia.tables import HINDSIGHT

BRIEFING_MONTHS = 30 * 12
MEDIAN = "Median of the models"


def headline(premia: PremiaResults, months: int | None = None) -> Chart | None:
    """ACM's premium and band, and the survey-anchored one, over the last `months` or all.

    Without a reliable ACM it shows the median and the range; None if no model counts for those.
    """
    maturity = premia.maturities[0]
    shown = slice(-months if months else None, None)
    ranged, model = premia.ranged(maturity)[shown], premia.headline_model
    if model is None and ranged.empty:
        return None
    if model is None:
        series, bands = pd.DataFrame({MEDIAN: ranged.median(axis=1)}), _spread(ranged)
    else:
        series = premia.table(maturity)[[model, *filter(None, [premia.companion])]][shown]
        lower, upper = (premia.table(maturity, e)[model][shown] for e in ("lower_90", "upper_90"))
        bands = (Band("90% band", lower, upper),) if lower.notna().any() else ()
    title = f"{term(maturity)} term premium"
    return Chart(
        "premia_headline",
        f"The {title}",
        f"A line chart of the {title} ({label(series.columns[0])}), with its band.",
        (Panel(title, UNIT, series, bands=bands, horizontal_lines=(0,)),),
    )


def by_model(premia: PremiaResults, warning: str) -> Chart | None:
    """Each model's premium and the range, with `warning` in the note; None if there is no line.

    Unreliable fits are not drawn, since their scale would flatten the other lines.
    """
    panels = []
    for maturity in premia.maturities:
        if not (lines := premia.reliable(maturity)).empty:
            monthly = lines.interpolate(limit=2, limit_area="inside")  # if quarterly
            panels.append(_panel(premia, maturity, monthly))
    if not panels:
        return None
    terms = listed(map(term, premia.maturities))
    alt = f"Line charts of each model's {terms} term premium, and their range."
    note = " ".join(filter(None, [HINDSIGHT, warning]))
    if premia.warnings:
        note += f" Not drawn, since the fit is unreliable: {listed(map(label, premia.warnings))}."
    return Chart("premia", "Term premia by model", alt, tuple(panels), note=note)


def beside_published(premia: PremiaResults) -> Chart | None:
    """Our premium and range beside the published premia; None if there are none."""
    panels, names = [], set()
    for maturity in premia.maturities:
        if not (others := premia.others(maturity)).empty:
            panels.append(_panel(premia, maturity, others.join(_our_line(premia, maturity))))
            names.update(others)
    if not panels:
        return None
    shown = in_order(names)
    return Chart(
        "premia_published",
        "The models beside published term premia",
        f"Line charts of the {listed(map(label, shown))} term premia against the models' range.",
        tuple(panels),
        note=" ".join(f"{label(name)}: {described(name)}" for name in shown),
    )


def beside_survey(premia: PremiaResults) -> Chart | None:
    """Our 10-year premium and range beside the survey's; None without either."""
    survey = premia.survey()
    if survey.empty or 120 not in premia.maturities:
        return None
    lines = pd.DataFrame({"Survey, once a year": survey}).join(_our_line(premia, 120), how="right")
    return Chart(
        "premia_survey",
        "The models beside the survey's premium",
        "A line chart of the 10-year yield less the bill rate that forecasters expect, against the "
        "models' range.",
        (_panel(premia, 120, lines.loc[survey.index[0] :]),),
        note="The survey's premium is February's 10-year yield less the mean 3-month bill rate "
        "that the Philadelphia Fed's Survey of Professional Forecasters expects over ten years "
        "(BILL10). Only the survey-anchored model sees it.",
    )


def revisions(maturity: int, then: pd.DataFrame, today: pd.DataFrame) -> Chart:
    """A panel a model of its premium `then` and `today`. Both are origins by models."""
    panels = tuple(
        Panel(
            label(model),
            UNIT,
            pd.DataFrame({"Today's estimate": today[model], "Estimate at the time": then[model]}),
            horizontal_lines=(0,),
        )
        for model in then
    )
    return Chart(
        "premia_by_origin",
        f"The {term(maturity)} premium as estimated at the time, and today",
        "For each model, a line chart of the premium from the fit at each origin and from today's.",
        panels,
        columns=2,
        note="The gap between the lines is how much later data have rewritten history.",
    )


def shadow_rates(premia: PremiaResults) -> Chart | None:
    """The shadow rate beside a short yield; None if no model has one."""
    if premia.shadow_rates.empty:
        return None
    rates = premia.shadow_rates.pivot(index="month", columns="model", values="shadow_rate")
    quoted = premia.yields.dropna(axis=1, how="all").columns
    short = min(quoted, key=lambda maturity: abs(maturity - 3))
    lines = rates.reindex(premia.yields.index).join(
        premia.yields[short].rename(f"{term(short)} yield")
    )
    flagged = premia.shadow_rates[premia.shadow_rates["warning"] != ""].drop_duplicates("model")
    caveats = "".join(
        f" The fit of {spoken(model)} is unreliable: {why}."
        for model, why in flagged[["model", "warning"]].to_numpy()
    )
    return Chart(
        "shadow_rate",
        "The shadow rate",
        f"A line chart of the shadow rate and the {term(short)} yield.",
        (Panel("Shadow rate", "percent", lines, horizontal_lines=(0,)),),
        note="It is the short rate that longer yields imply if there were no lower bound. How far "
        f"it falls below the bound depends strongly on the bound and on the sample.{caveats}",
    )


def _our_line(premia: PremiaResults, maturity: int) -> pd.DataFrame:
    table = premia.table(maturity)
    if premia.headline_model in table:
        return table[[premia.headline_model]]
    return pd.DataFrame({MEDIAN: premia.ranged(maturity).median(axis=1)})


def _panel(premia: PremiaResults, maturity: int, lines: pd.DataFrame) -> Panel:
    counted = premia.table(maturity).drop(columns=list(premia.kept_out(maturity)))
    bands = _spread(counted.reindex(lines.index))
    return Panel(f"{term(maturity)} term premium", UNIT, lines, bands=bands, horizontal_lines=(0,))


def _spread(models: pd.DataFrame) -> tuple[Band, ...]:
    if models.shape[1] < 2:
        return ()
    return (Band("Range of the models", models.min(axis=1), models.max(axis=1)),)

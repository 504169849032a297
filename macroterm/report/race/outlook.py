"""Where the models expect yields to go from the last month, and how sure they may be."""

import pandas as pd

from macroterm.evaluation.bands import LEVELS, outlook
from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Table
from macroterm.panels.calendar import months
from macroterm.report.names import counted, in_order, label, listed, month_name, spoken, term
from macroterm.report.race.results import RaceResults, by_model, headed_by_term
from macroterm.report.race.scores import mean_ratio

UNIT = "percent a year"
BANDS = (
    "A band is the forecast plus or minus the 68% or 90% quantile of the model's own past "
    "absolute errors at that horizon and maturity."
)


def outlook_findings(race: RaceResults) -> Findings:
    everything = outlook(race.forecasts, race.settings.bands)
    rows = everything[everything["target"] == "yield"]
    ahead = rows[rows["horizon"] == race.horizon]
    today = race.yields.loc[rows["origin"].iloc[0]]
    lead = "combination" if "combination" in set(ahead["model"]) else "random_walk"
    tables = [_forecast_table(ahead, today, race)]
    if race.readings:
        tables.append(_readings_table(race))
    tables += [_coverage_table(rows), _negative_table(race)]
    note = f"Forecasts and bands in {UNIT}; coverage as a share of coverage_n past outcomes."
    tables.append(Table("outlook", "Every forecast from the last month", everything, note))
    return Findings(
        title="Outlook",
        citation="",
        summary=(
            _forecast_sentence(ahead, today, lead, race),
            *_spread_sentence(ahead, race),
            *_coverage_sentence(ahead[ahead["model"] == lead], lead, race.horizon),
            _negative_sentence(race),
        ),
        tables=tuple(tables),
        charts=(_paths_chart(rows, lead, race), _curves_chart(ahead, today, race.horizon)),
        omitted=_omissions(rows, race),
    )


def _forecast_sentence(ahead: pd.DataFrame, today: pd.Series, lead: str, race: RaceResults) -> str:
    own = ahead[ahead["model"] == lead].set_index("maturity")
    clauses = []
    for maturity in [end for end in _ends(race) if end in own.index]:
        row = own.loc[maturity]
        band = f"; 68% band {row['lower_68']:.1f}% to {row['upper_68']:.1f}%"
        clauses.append(
            f"the {term(maturity)} yield at {row['forecast']:.2f}% "
            f"({today[maturity]:.2f}% now{band * pd.notna(row['lower_68'])})"
        )
    if not clauses:
        return "There is no forecast of the headline yields from the last month."
    subject = (
        "the equal-weight combination of the models" if lead == "combination" else spoken(lead)
    )
    sentence = f"For {month_name(today.name + race.horizon)}, {subject} puts {listed(clauses)}."
    return sentence + _record(lead, race)


def _record(lead: str, race: RaceResults) -> str:
    """The forecast that leads the page need not be a good one, and the reader should know."""
    scores = race.scores("yield")
    own = scores[(scores["model"] == lead) & (scores["horizon"] == race.horizon)]
    if lead == "random_walk" or own["relative_msfe"].isna().all():
        return ""
    ratio = mean_ratio(own).iloc[0, 0]
    return f" Its past mean squared error at this horizon is {ratio:.2f} times the random walk's."


def _spread_sentence(ahead: pd.DataFrame, race: RaceResults) -> list[str]:
    spread = ahead.groupby("maturity")["forecast"].agg(["min", "max"]).reindex(_ends(race))
    ranges = [
        f"from {low:.1f}% to {high:.1f}% for the {term(maturity)} yield"
        for maturity, low, high in spread.itertuples()
        if low < high
    ]
    opening = f"Forecasts {counted(race.horizon, 'month')} ahead, the benchmarks' included, run"
    return [f"{opening} {listed(ranges)}."] if ranges else []


def _ends(race: RaceResults) -> list[int]:
    """The longest and the shortest of the headline maturities."""
    return sorted({race.maturities[0], race.maturities[-1]}, reverse=True)


def _coverage_sentence(rows: pd.DataFrame, lead: str, horizon: int) -> list[str]:
    if not rows["coverage_n"].any():
        return []
    return [
        f"In the past, {spoken(lead)}'s 68% and 90% bands held "
        f"{rows['coverage_68'].mean():.0%} and {rows['coverage_90'].mean():.0%} of the outcomes "
        f"{counted(horizon, 'month')} ahead (out of sample, averaged over maturities, "
        f"up to {counted(rows['coverage_n'].max(), 'origin')})."
    ]


def _negative_sentence(race: RaceResults) -> str:
    values = race.yield_forecasts["forecast"]
    counts = f"{(values < 0).sum():,} of the race's {len(values):,} yield forecasts are negative"
    if race.lower_bound is None:
        return f"No lower bound is imposed, and {counts}."
    at_bound = (values == race.lower_bound).sum()
    return f"{counts}; {at_bound:,} lie on the lower bound of {race.lower_bound:g}%."


def _omissions(rows: pd.DataFrame, race: RaceResults) -> tuple[Omission, ...]:
    omitted = []
    if absent := set(race.yield_forecasts["model"]) - set(rows["model"]):
        names = listed(map(label, in_order(absent)))
        omitted.append(Omission(names, "no forecast from the last month; see the fits"))
    if rows["lower_68"].isna().any():
        needed = race.settings.bands.min_errors
        omitted.append(Omission("Some bands", f"a band needs {needed} known errors"))
    return tuple(omitted)


def _forecast_table(ahead: pd.DataFrame, today: pd.Series, race: RaceResults) -> Table:
    table = by_model(ahead, "forecast")
    table = pd.concat([today[table.columns].to_frame(f"Yields in {today.name}").T, table])
    return Table(
        "outlook_curves",
        f"Yields forecast for {month_name(today.name + race.horizon)}",
        headed_by_term(table.rename_axis(index="Model")),
        "Continuously compounded percent a year.",
        digits=2,
    )


def _coverage_table(rows: pd.DataFrame) -> Table:
    means = rows.groupby(["model", "horizon"], as_index=False).mean(numeric_only=True)
    parts = {
        f"{level}% band": 100 * by_model(means, f"coverage_{level}", "horizon") for level in LEVELS
    }
    return Table(
        "outlook_coverage",
        "How often the bands held, out of sample",
        pd.concat(parts, axis=1).rename_axis(columns=[None, "months ahead"]),
        "Percent of outcomes inside the band drawn at their origin from the errors known by then, "
        f"averaged over maturities. {BANDS}",
        digits=0,
    )


def _negative_table(race: RaceResults) -> Table:
    values = race.yield_forecasts.groupby("model")["forecast"]
    columns = {"Forecasts": values.size(), "Negative": values.agg(lambda v: (v < 0).sum())}
    if race.lower_bound is not None:
        columns["On the bound"] = values.agg(lambda v: (v == race.lower_bound).sum())
    table = pd.DataFrame(columns).astype(int).assign(Lowest=values.min())
    return Table(
        "outlook_negative",
        "Negative yield forecasts",
        table.loc[in_order(table.index)].rename_axis(index="Model"),
        f"Over all origins, horizons and maturities; the lowest in {UNIT}.",
        digits=2,
    )


def _readings_table(race: RaceResults) -> Table:
    rows = [(r.label, r.month, r.value, r.unit, round(r.percentile)) for r in race.readings]
    table = pd.DataFrame(rows, columns=["Measure", "Month", "Value", "Unit", "Percentile"])
    spans = [r.percentile_range or (r.percentile,) * 2 for r in race.readings]
    table[["Lowest percentile", "Highest percentile"]] = [list(map(round, x)) for x in spans]
    note = (
        "The percentile is the value's rank in its own history. Its lowest and highest values are "
        "over all the splits into supply and demand that the data accept."
    )
    return Table("outlook_risks", "Latest macro risks", table.set_index("Measure"), note, digits=2)


def _bands(rows: pd.DataFrame) -> tuple[Band, ...]:
    return tuple(
        Band(f"{level}% band", rows[f"lower_{level}"], rows[f"upper_{level}"])
        for level in LEVELS
        if rows[f"lower_{level}"].count() > 1
    )


def _paths_chart(rows: pd.DataFrame, lead: str, race: RaceResults) -> Chart:
    origin, longest = rows["origin"].iloc[0], int(rows["horizon"].max())
    values = ["forecast", *(f"{side}_{level}" for side in ("lower", "upper") for level in LEVELS)]
    calendar, panels = months(origin, origin + longest), []
    for maturity in race.maturities:
        paths = {}
        for model in (lead, "forward_rate"):
            own = rows[(rows["model"] == model) & (rows["maturity"] == maturity)]
            path = own.set_index("horizon")[values].reindex(range(longest + 1))
            path.loc[0] = race.yields.loc[origin, maturity]
            paths[model] = path.interpolate(limit_area="inside").set_axis(calendar)
        lines = {model: path["forecast"] for model, path in paths.items()}
        series = pd.DataFrame(lines | {"Observed": race.yields.loc[origin - 59 : origin, maturity]})
        panels.append(Panel(f"{term(maturity)} yield", UNIT, series, bands=_bands(paths[lead])))
    return Chart(
        "outlook_paths",
        f"Yields and their forecasts from {month_name(origin)}",
        f"Line charts of the {listed(map(term, race.maturities))} yields over five years to "
        f"{origin}, continued for {longest} months by {spoken(lead)} with its bands "
        "and by the forward rate.",
        tuple(panels),
        columns=len(panels) if len(panels) < 4 else 2,
        note=f"Straight lines join the horizons that were forecast. {BANDS}",
    )


def _curves_chart(ahead: pd.DataFrame, today: pd.Series, horizon: int) -> Chart:
    maturities = sorted(ahead["maturity"].unique())
    panels = []
    for model in in_order(ahead["model"]):
        own = ahead[ahead["model"] == model].set_index("maturity").sort_index()
        series = pd.DataFrame({model: own["forecast"], f"Curve in {today.name}": today[maturities]})
        panels.append(Panel(model, UNIT, series, x_label="Maturity in months", bands=_bands(own)))
    return Chart(
        "outlook_curves",
        f"Each model's curve for {month_name(today.name + horizon)}",
        f"One chart a model of the yield curve it expects in {today.name + horizon}, with 68% and "
        f"90% bands, beside the curve of {today.name}.",
        tuple(panels),
        columns=4,
        note=BANDS,
    )

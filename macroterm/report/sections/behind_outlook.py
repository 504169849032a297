"""The full report's section on every model's last forecast, and on how well the bands held."""

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel, Table
from macroterm.outlook.bands import LEVELS
from macroterm.report.names import (
    capitalised,
    counted,
    in_order,
    label,
    listed,
    month_name,
    spoken,
    term,
)
from macroterm.report.results import RaceResults
from macroterm.report.sections.forecast import UNIT, bands_of, ends, fan_chart, warning_sentence
from macroterm.report.sections.race.scores import by_model, headed_by_term
from macroterm.scoring.losses import score
from macroterm.settings.register import FORECASTERS

BANDS = (
    "A band comes from the model's own past errors at that horizon and maturity, rescaled to the "
    "volatility of its origin."
)
CRPS = (
    "The continuous ranked probability score (CRPS) is the mean absolute error of a whole "
    "distribution: it is small when the distribution is both narrow and in the right place."
)
EVENTS = {
    "short_lower": "The {short} yield is lower than now",
    "inverted": "The {long} yield is below the {short}",
    "long_moves": "The {long} yield has moved by more than a point",
    "long_rises": "It has risen by more than a point",
    "long_falls": "It has fallen by more than a point",
}


def outlook_findings(race: RaceResults) -> Findings:
    """The spread of the models' forecasts, the probabilities, and the bands' scores."""
    rows = race.latest
    ahead = rows[rows["horizon"] == race.horizon]
    today = race.yields.loc[race.origin]
    tables = [_forecast_table(ahead, today, race)]
    if race.readings:
        tables.append(_readings_table(race))
    tables += [_probability_table(race), _band_score_table(race)]
    tables += [_coverage_table(rows), _negative_table(race)]
    note = f"Forecasts and bands in {UNIT}; coverage as a share of coverage_n past outcomes."
    everything = race.uncertainty.latest
    warnings = {"pool": warning_sentence(race)} | race.warnings
    everything = everything.assign(warning=everything["model"].map(warnings).fillna(""))
    tables.append(Table("outlook", "Every forecast from the last month", everything, note))
    return Findings(
        title="Behind the outlook",
        summary=(
            *_spread_sentence(ahead, race),
            *_crps_sentence(race),
            _negative_sentence(race),
        ),
        tables=tuple(table for table in tables if not table.frame.empty),
        charts=(
            *_calibration_chart(race),
            fan_chart(race),
            _curves_chart(ahead, today, race.horizon),
        ),
        omitted=_omissions(rows, race),
    )


def _spread_sentence(ahead: pd.DataFrame, race: RaceResults) -> list[str]:
    spread = ahead.groupby("maturity")["forecast"].agg(["min", "max"]).reindex(ends(race))
    ranges = [
        f"from {low:.1f}% to {high:.1f}% for the {term(maturity)} yield"
        for maturity, low, high in spread.itertuples()
        if low < high
    ]
    opening = f"Forecasts {counted(race.horizon, 'month')} ahead, the benchmarks' included, run"
    warnings = [f"Distrust {spoken(name)}: {why}." for name, why in race.warnings.items()]
    return [f"{opening} {listed(ranges)}.", *warnings] if ranges else warnings


def _negative_sentence(race: RaceResults) -> str:
    values = race.yield_forecasts["forecast"]
    counts = f"{(values < 0).sum():,} of the race's {len(values):,} yield forecasts are negative"
    if race.recipe.lower_bound is None:
        return f"The models in the race have no floor, and {counts}."
    at_bound = (values == race.recipe.lower_bound).sum()
    return f"{counts}; {at_bound:,} lie on the lower bound of {race.recipe.lower_bound:g}%."


def _left_out_models(race: RaceResults) -> list[str]:
    raced = set(race.forecasts["model"].unique())
    return in_order(name for name in race.left_out if name in FORECASTERS and name not in raced)


def _omissions(rows: pd.DataFrame, race: RaceResults) -> tuple[Omission, ...]:
    omitted = [Omission(label(name), race.left_out[name]) for name in _left_out_models(race)]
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
    if race.recipe.lower_bound is not None:
        columns["On the bound"] = values.agg(lambda v: (v == race.recipe.lower_bound).sum())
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


def _curves_chart(ahead: pd.DataFrame, today: pd.Series, horizon: int) -> Chart:
    maturities = sorted(ahead["maturity"].unique())
    panels = []
    for model in in_order(ahead["model"]):
        own = ahead[ahead["model"] == model].set_index("maturity").sort_index()
        series = pd.DataFrame({model: own["forecast"], f"Curve in {today.name}": today[maturities]})
        panels.append(Panel(model, UNIT, series, x_label="Maturity in months", bands=bands_of(own)))
    return Chart(
        "outlook_curves",
        f"Each model's curve for {month_name(today.name + horizon)}",
        f"One chart a model of the yield curve it expects in {today.name + horizon}, with 68% and "
        f"90% bands, beside the curve of {today.name}.",
        tuple(panels),
        columns=4,
        note=BANDS,
    )


def _crps_sentence(race: RaceResults) -> list[str]:
    scores = race.uncertainty.scores
    ratios = scores.groupby("model")["relative_crps"].agg(score)
    if race.lead not in ratios:
        return []
    sentence = (
        f"{capitalised(spoken(race.lead))}'s distributions have {ratios[race.lead]:.2f} times the "
        "CRPS of a random walk with a constant variance."
    )
    if race.lead != "random_walk" and "random_walk" in ratios:
        sentence += (
            f" The random walk with bands that follow volatility has {ratios['random_walk']:.2f}."
        )
    return [f"{sentence} {CRPS}"]


def _band_score_table(race: RaceResults) -> Table:
    pairs = race.uncertainty.scores.groupby(["model", "horizon"])
    columns = {"CRPS over the yardstick's": pairs["relative_crps"].agg(score)}
    columns |= {f"Held by the {n}% band": pairs[f"coverage_{n}"].mean() for n in LEVELS}
    means = pd.DataFrame(columns).reset_index()
    parts = {name: by_model(means, name, "horizon") for name in columns}
    return Table(
        "outlook_band_scores",
        "Scores of the predictive distributions",
        pd.concat(parts, names=["Measure"]).rename_axis(columns="Months ahead"),
        f"Out of sample, and averaged over maturities. {CRPS} The yardstick is the random walk "
        "with normal errors of constant variance. band_scores.csv has each maturity.",
        digits=2,
    )


def _probability_table(race: RaceResults) -> Table:
    rows = race.uncertainty.probabilities
    table = 100 * rows.pivot(index="event", columns="horizon", values="probability")
    ends = {"short": term(race.maturities[0]), "long": term(race.maturities[-1])}
    names = {event: text.format(**ends) for event, text in EVENTS.items() if event in table.index}
    return Table(
        "outlook_probabilities",
        "Probabilities at each horizon",
        table.loc[list(names)].rename(names).rename_axis(index="Event", columns="Months ahead"),
        f"In percent of {spoken(race.lead)}'s joint draws, which are in draws.parquet.",
        digits=0,
    )


def _calibration_chart(race: RaceResults) -> list[Chart]:
    held = race.uncertainty.calibration
    if held.empty:
        return []
    shown = held[sorted({held.columns[0], race.horizon, held.columns[-1]} & set(held.columns))]
    panels = tuple(
        Panel(
            f"{counted(horizon, 'month')} ahead",
            "percent of outcomes held",
            pd.DataFrame({race.lead: shares, "Perfect calibration": shares.index.to_series()}),
            x_label="Percent that the band should hold",
        )
        for horizon, shares in shown.items()
    )
    return [
        Chart(
            "outlook_calibration",
            f"Did {spoken(race.lead)}'s bands hold what they should?",
            "Lines of the share of outcomes inside each central band against the band's level, "
            f"{listed(map(str, shown.columns))} months ahead.",
            panels,
            columns=len(panels),
            note="Over all maturities, each band drawn from what was known at its origin. Above "
            "the diagonal a band was too wide, and below it too narrow.",
        )
    ]

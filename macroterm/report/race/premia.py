"""The models' 5- and 10-year term premia side by side, and beside the published ones."""

from dataclasses import replace

import pandas as pd

from macroterm.exhibits import Band, Chart, Findings, Omission, Panel, Table
from macroterm.report.names import counted, described, in_order, label, listed, month_name, term
from macroterm.report.race.results import RaceResults

MATURITIES = (60, 120)
PUBLISHED_COLUMNS = {"published acm": "ACMTP{years:02}", "published kim_wright": "THREEFYTP{years}"}
LOWEST, HIGHEST = "Lowest of the models", "Highest of the models"
UNIT = "percentage points"
HINDSIGHT = (
    "Each model is fitted once to the whole sample, so its past premia use hindsight; "
    "the models also differ in the short rate they average and in how they treat convexity."
)


def premia_findings(race: RaceResults) -> Findings:
    omitted = []
    if absent := [
        label(name) for name in PUBLISHED_COLUMNS if name.split()[1] not in race.published
    ]:
        reason = (
            "The bundled data lack them. The live preset downloads and shows them, as does any "
            "config that sets `evaluation.published_premia`."
        )
        omitted.append(Omission(f"The published {listed(absent)} premia", reason))
    ours = {maturity: _of_models(race.premia, maturity) for maturity in MATURITIES}
    for maturity in [maturity for maturity, table in ours.items() if table.empty]:
        reason = "no model in the race gives one; see `race.models` and `race.maturities`"
        omitted.append(Omission(f"The {term(maturity)} premium", reason))
        del ours[maturity]
    if not ours:
        return Findings("Term premia", "", (), omitted=tuple(omitted))
    theirs = {maturity: _published(race, maturity) for maturity in ours}
    return Findings(
        title="Term premia",
        citation="",
        summary=tuple(_sentence(m, ours[m], theirs[m]) for m in sorted(ours, reverse=True)),
        tables=(
            _latest_table(ours, theirs),
            *(_history_table(m, ours[m], theirs[m]) for m in ours),
        ),
        charts=_charts(ours, theirs),
        omitted=tuple(omitted),
    )


def _of_models(premia: pd.DataFrame, maturity: int) -> pd.DataFrame:
    """Months by models."""
    rows = premia[premia["maturity"] == maturity]
    table = rows.pivot(index="month", columns="model", values="term_premium")
    return table[in_order(table.columns)]


def _published(race: RaceResults, maturity: int) -> pd.DataFrame:
    series = {}
    for key, panel in race.published.items():
        name = f"published {key}"
        column = PUBLISHED_COLUMNS[name].format(years=maturity // 12)
        if column in panel:
            series[name] = panel[column].reindex(race.yields.index)
    return pd.DataFrame(series, race.yields.index).dropna(axis=1, how="all")


def _current(ours: pd.DataFrame) -> pd.Series:
    """The last values, a quarterly model's being up to three months old."""
    return ours.loc[ours.index[-1] - 3 :].ffill().iloc[-1].dropna()


def _sentence(maturity: int, ours: pd.DataFrame, theirs: pd.DataFrame) -> str:
    now = _current(ours)
    opening = f"In {month_name(ours.index[-1])} the {term(maturity)} term premium"
    if len(now) == 1:
        sentence = f"{opening} is {now.iloc[0]:.2f} {UNIT} ({label(now.index[0])})."
    else:
        sentence = (
            f"{opening} lies between {now.min():.2f} ({label(now.idxmin())}) and {now.max():.2f} "
            f"{UNIT} ({label(now.idxmax())}); the median of {counted(len(now), 'model')} is "
            f"{now.median():.2f}."
        )
    others = [
        f"{label(name)} gives {_last(series)[0]:.2f} for {month_name(_last(series)[1])}"
        for name, series in theirs.items()
    ]
    return f"{sentence} {listed(others)}." if others else sentence


def _latest_table(ours: dict[int, pd.DataFrame], theirs: dict[int, pd.DataFrame]) -> Table:
    parts = {}
    for maturity, models in ours.items():
        now = _current(models)
        rows = {name: _last(series) for name, series in models.join(theirs[maturity]).items()}
        rows |= {LOWEST: (now.min(), models.index[-1]), HIGHEST: (now.max(), models.index[-1])}
        parts[term(maturity)] = pd.DataFrame(rows.values(), list(rows), ["Premium", "Month"])
    table = pd.concat(parts, axis=1)
    last = [name for name in (LOWEST, HIGHEST, *PUBLISHED_COLUMNS) if name in table.index]
    return Table(
        "premia_latest",
        "Latest term premia",
        table.loc[[*in_order(table.index.drop(last)), *last]].rename_axis(index="Model"),
        f"In {UNIT}: the yield less the average expected short rate over the bond's life.",
        digits=2,
    )


def _last(series: pd.Series) -> tuple[float, pd.Period]:
    return series.dropna().iloc[-1], series.last_valid_index()


def _history_table(maturity: int, ours: pd.DataFrame, theirs: pd.DataFrame) -> Table:
    both = ours.join(theirs, how="outer")
    moments = {"Months": both.count(), "Mean": both.mean(), "Std. dev.": both.std()}
    parts = {"": pd.DataFrame(moments), "Correlation with": both.corr()}
    return Table(
        f"premia_history_{maturity}",
        f"History of the {term(maturity)} term premium",
        pd.concat(parts, axis=1).rename_axis(index="Model", columns=[None, None]),
        f"In {UNIT}. Each correlation uses the months that both series have. {HINDSIGHT}",
        digits=2,
    )


def _charts(ours: dict[int, pd.DataFrame], theirs: dict[int, pd.DataFrame]) -> tuple[Chart, ...]:
    by_model, beside = [], []
    for maturity in sorted(ours, reverse=True):
        monthly = ours[maturity].reindex(theirs[maturity].index)
        models = monthly.interpolate(limit=2, limit_area="inside")  # a model may be quarterly
        spread = Band("Range of the models", models.min(axis=1), models.max(axis=1))
        title = f"{term(maturity)} term premium"
        by_model.append(Panel(title, UNIT, models, bands=(spread,), horizontal_lines=(0,)))
        if not theirs[maturity].empty:
            lines = theirs[maturity].assign(**{"Median of the models": models.median(axis=1)})
            beside.append(replace(by_model[-1], series=lines))
    alt = f"Line charts of each model's {listed(map(term, ours))} term premium, and their range."
    charts = [Chart("premia", "Term premia by model", alt, tuple(by_model), note=HINDSIGHT)]
    if beside:
        shown = in_order(name for table in theirs.values() for name in table)
        charts.append(
            Chart(
                "premia_published",
                "The models beside published term premia",
                f"Line charts of the {listed(map(label, shown))} term premia against the median "
                "and the range of the models.",
                tuple(beside),
                note=" ".join(f"{label(name)}: {described(name)}" for name in shown),
            )
        )
    return tuple(charts)

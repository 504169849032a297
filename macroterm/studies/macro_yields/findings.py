"""The study's parts as one record, in the paper's order."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Table
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.race.hindsight import restart_caveat, with_caveat
from macroterm.race.rows import Recursion, fit_rows, joined
from macroterm.scoring.bootstrap import with_bootstrap_reality_check
from macroterm.scoring.table import evaluate
from macroterm.settings.evaluation import ForecastTests
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields.bootstrap import Draw
from macroterm.studies.macro_yields.claims import forecast_claims
from macroterm.studies.macro_yields.coefficients import coefficient_tables
from macroterm.studies.macro_yields.in_sample import InSample
from macroterm.studies.macro_yields.out_of_sample import accuracy_tables, rolling_errors
from macroterm.studies.macro_yields.variants import MAIN, variants
from macroterm.studies.parts import merged

BLOCK_MONTHS = 12  # Appendix C


def summarise(
    in_sample: InSample,
    recursions: Sequence[Recursion],
    draws: Sequence[Draw],
    study: MacroYieldsStudy,
    seed: int,
) -> Findings:
    """The whole study's findings, from its in-sample part, forecasts and bootstrap draws."""
    main = in_sample.models[MAIN]
    names = list(variants(study))
    records = {"in-sample fits": in_sample.fits}
    forecasts = evaluation = None
    if recursions:
        recursion = joined(recursions)
        forecasts, records["forecast origins"] = recursion.forecasts, recursion.fits
        evaluation = evaluate(forecasts, ForecastTests(draws=study.reality_check_draws), seed)
    if forecasts is not None and evaluation is not None and not evaluation.empty:
        as_in_paper = with_bootstrap_reality_check(
            evaluation, forecasts, BLOCK_MONTHS, study.reality_check_draws, seed
        )
        out_of_sample = [
            accuracy_tables(as_in_paper, names),
            rolling_errors(forecasts),
            forecast_claims(as_in_paper, study),
        ]
        if caveat := restart_caveat(records["forecast origins"]):
            out_of_sample = [_with_caveat(merged(out_of_sample), caveat)]
        if study.first_origin is None:
            why = (
                f"They begin in {forecasts['origin'].min()}, to save time; the paper's begin in "
                "1990-01. Set `macro_yields.first_origin` for more."
            )
            out_of_sample.append(Findings(omitted=(Omission("Earlier forecast origins", why),)))
    else:
        why = "The sample ends before any forecast's outcome. Set an earlier `first_origin`."
        out_of_sample = [Findings(omitted=(Omission("The out-of-sample tables and figures", why),))]
    for loadings in sorted({draw.loadings for draw in draws}):
        statuses = [draw.status for draw in draws if draw.loadings == loadings]
        origins = [main.data.index[-1]] * len(statuses)
        records[f"bootstrap draws, {loadings}"] = fit_rows(
            f"bootstrap.{loadings}", origins, statuses
        )

    whole = merged(
        [
            in_sample.part,
            *out_of_sample,
            coefficient_tables(in_sample.models, draws),
            _series_used(main),
            _convergence(records, names),
        ]
    )
    return replace(
        whole,
        title="Unspanned macro factors in the yield curve",
        citation="Coroneo, Giannone and Modugno (2014), Finance and Economics Discussion Series "
        "2014-57, Federal Reserve Board",
        tables=tuple(sorted(whole.tables, key=_place)),
        charts=tuple(sorted(whole.charts, key=_place)),
        forecasts=forecasts,
        fits=pd.concat(records.values(), ignore_index=True),
        evaluation=evaluation,
        term_premia=in_sample.term_premia,
        estimates={f"fit_{name}": fit for name, fit in in_sample.models.items()},
    )


def _with_caveat(part: Findings, caveat: str) -> Findings:
    return replace(
        part,
        summary=tuple(f"{sentence} {caveat}" for sentence in part.summary),
        tables=tuple(with_caveat(table, caveat) for table in part.tables),
        charts=tuple(with_caveat(chart, caveat) for chart in part.charts),
    )


def _place(exhibit: Table | Chart) -> float:
    number = exhibit.name.rpartition("_")[2]
    return int(number) if number.isdigit() else np.inf


def _series_used(fit: MacroYieldsFit) -> Findings:
    series = fit.settings.used_series
    frame = pd.DataFrame(
        {
            "transformation": [str(how) for how in series.values()],
            "months missing": fit.data[list(series)].isna().sum(),
        }
    ).rename_axis("series")
    note = (
        f"{fit.data.index[0]} to {fit.data.index[-1]}. A month is missing if it is unpublished or "
        "screened by `data.outliers`; the smoother passes through it."
    )
    return Findings(tables=(Table("table_7", "The macro series", frame, note),))


def _convergence(records: dict[str, pd.DataFrame], models: Sequence[str]) -> Findings:
    """Counts of the factor models' fits; the benchmarks have nothing to converge."""
    counts = {}
    for kind, rows in records.items():
        rows = rows[rows["model"].isin(models)] if kind == "forecast origins" else rows
        counts[kind] = {
            "fits": len(rows),
            "failed": (~rows["converged"]).sum(),
            "on a bound": rows["on_bound"].sum(),
            "explosive": (rows["warning"] != "").sum(),
        }
    frame = pd.DataFrame(counts).T.rename_axis("exercise")
    total = frame.sum()
    return Findings(
        summary=(
            f"{total['fits'] - total['failed']:,} of {total['fits']:,} estimations converged; "
            f"{total['on a bound']:,} ended with a variance or a persistence on its bound.",
        ),
        tables=(Table("convergence", "Estimations", frame, "A failed fit enters no table."),),
    )

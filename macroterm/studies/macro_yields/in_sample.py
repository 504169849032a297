"""Sections 3 and 4 and their appendices: everything that comes from fits to the whole sample."""

from dataclasses import dataclass

import pandas as pd

from macroterm.errors import InputError
from macroterm.exhibits import Findings, Omission
from macroterm.models.benchmarks.factors import ln_components, ln_factor
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.panels.known import Known
from macroterm.settings.benchmarks import BenchmarkModel
from macroterm.settings.studies.macro_yields import MacroYieldsStudy
from macroterm.studies.macro_yields import factors, premia, selection
from macroterm.studies.macro_yields.coefficients import point_estimates
from macroterm.studies.macro_yields.estimates import Estimates
from macroterm.studies.macro_yields.unspanning import unspanning_tests
from macroterm.studies.macro_yields.variants import (
    MAIN,
    ONLY_YIELDS,
    Models,
    data_for,
    readings,
    variants,
)
from macroterm.studies.parts import as_variant, merged


@dataclass(frozen=True)
class InSample:
    """The in-sample findings. `models` has the main model under both loadings, and only-yields."""

    part: Findings
    models: dict[str, MacroYieldsFit]
    fits: pd.DataFrame
    term_premia: pd.DataFrame


def examine(known: Known, study: MacroYieldsStudy, benchmarks: BenchmarkModel) -> InSample:
    """Every variant's fit to `known`, and the tables and figures that follow from those."""
    proxy = factors.proxies(known, study)
    models = variants(study)
    estimates = Estimates(data_for(known, models.values()))
    fits = {name: fit for name in models if (fit := estimates.get(name, models[name]))}
    if MAIN not in fits:
        raise InputError(
            f"The macro-yields model has no estimate ({estimates.records()['note'][0]}). Raise "
            "`macro_yields.model.max_iterations` or `variance_floor`, ask for fewer "
            "`macro_factors`, or take series that repeat others out of `series`."
        )
    omitted = [Omission(name, "Its fit did not converge.") for name in models if name not in fits]
    try:
        ln = ln_factor(known, benchmarks)
        large_panel = ln_components(known, benchmarks).assign(LN=ln)
    except InputError as error:
        ln = large_panel = None
        omitted.append(Omission("Table 13 and the Ludvigson-Ng factor", str(error)))

    splits = premia.yield_premia(fits, known)

    def exercises(fits: factors.Fits) -> list[Findings]:
        return [
            premia.fit_returns(fits, known, ln),
            factors.compare_with_proxies(fits, proxy),
            factors.explain_variance(fits),
            factors.compare_with_components(fits, large_panel),
            factors.compare_with_start(fits),
        ]

    def under(reading: str, stand_ins: Models) -> Findings:
        own = {role: fit for role in stand_ins if (fit := estimates.get(role, stand_ins[role]))}
        if MAIN not in own:
            return Findings()
        parts = exercises(own)
        if stand_ins[MAIN].estimator == "early_em":  # to a maximum, these would double the job
            parts += [
                selection.select_factors(estimates, stand_ins, study.max_factors, f"{reading}."),
                unspanning_tests(estimates, own, f"{reading}."),
            ]
        figures = {key: value for key, value in merged(parts).figures.items() if "@" not in key}
        return Findings(figures=as_variant(reading, figures | point_estimates(own[MAIN])))

    part = merged(
        [
            *exercises(fits),
            selection.select_factors(estimates, models, study.max_factors),
            selection.estimate_decay(estimates, models),
            premia.describe_yield_premia(splits, proxy["production"]),
            unspanning_tests(estimates, fits),
            *(under(*reading) for reading in readings(study).items()),
            Findings(omitted=tuple(omitted)),
        ]
    )
    return InSample(
        part,
        {name: fit for name, fit in fits.items() if name.startswith((MAIN, ONLY_YIELDS))},
        estimates.records(),
        pd.concat([split.long(name) for name, split in splits.items()], ignore_index=True),
    )

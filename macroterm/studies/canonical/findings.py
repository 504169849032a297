"""The whole study: every fit, and the exercises whose fits converged."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from macroterm.exhibits import Chart, Findings, Omission, Panel
from macroterm.fitted.premia import term_premia
from macroterm.models.canonical.estimate import ESTIMATORS, CanonicalFit, fit
from macroterm.panels.known import Known
from macroterm.race.rows import fit_rows
from macroterm.settings.studies.canonical import CanonicalStudy
from macroterm.studies.canonical import responses
from macroterm.studies.canonical.claims import claim_figures
from macroterm.studies.canonical.expectations import campbell_shiller
from macroterm.studies.canonical.families import Fits, estimates_table, families, fit_families
from macroterm.studies.canonical.filtering import filtering_diagnostics, parameter_ratios
from macroterm.studies.canonical.lags import lag_structure
from macroterm.studies.parts import merged

TITLE = "The canonical macro-finance model against its factor-VAR"
CITATION = (
    "Joslin, Le and Singleton (2011), Why Gaussian Macro-Finance Term Structure Models Are "
    "(Nearly) Unconstrained Factor-VARs"
)


@dataclass(frozen=True)
class _Exercise:
    name: str
    needs: tuple[str, ...]  # fits, as family.estimator
    run: Callable[[], Findings]


def study(known: Known, settings: CanonicalStudy, seed: int) -> Findings:
    """The paper's tables and figures on `known`, with the fits and the race models' premia."""
    fits = fit_families(known, settings, seed)
    named = {f"{family}.{kind}": each for family in fits for kind, each in fits[family].items()}
    racers = {
        "canonical": _racer(known, settings, fits, True, seed),
        "canonical_unspanned": _racer(known, settings, fits, False, seed),
    }
    parts = [*_paper_parts(known, fits, named), Findings(tables=(estimates_table(fits),))]
    premia = _term_premia(racers)
    if premia is not None:
        parts.append(Findings(charts=(_premium_chart(premia),)))
    named |= racers
    for name, each in named.items():
        parts.append(Findings(fits=fit_rows(name, [known.origin], [each.model.status])))
    models = {name: each.model for name, each in named.items()}
    parts.append(Findings(term_premia=premia, estimates={"models": models}))
    return merged(parts, TITLE, CITATION)


def _racer(
    known: Known, settings: CanonicalStudy, fits: Fits, spanned: bool, seed: int
) -> CanonicalFit:
    """The race's model. With the default settings it is one of the families, and fitted already."""
    for name, model in families(settings).items():
        if model == settings.model and spanned == (name != "unspanned"):
            return fits[name]["TSn"]
    return fit(known, settings.model, "TSn", spanned, seed)


def _paper_parts(known: Known, fits: Fits, named: dict[str, CanonicalFit]) -> list[Findings]:
    if "GM3_g_pi" not in fits:
        reason = "they need exactly two `macro_factors`, growth and inflation, and six maturities"
        return [Findings(omitted=(Omission("The paper's tables and figures", reason),))]
    three, lagged, main = fits["GM3_g_pi"], fits["GM4_g_pi_lags"], ("GM3_g_pi.TS",)
    all_four = tuple(f"GM3_g_pi.{kind}" for kind in ESTIMATORS)
    exercises = (
        _Exercise("Figure 1", main, lambda: responses.level_response(three)),
        _Exercise("Figure 2", main, lambda: filtering_diagnostics(three["TS"])),
        _Exercise("Table 1", all_four, lambda: parameter_ratios(three)),
        _Exercise("Figures 3 and 4", main, lambda: responses.rotations(three["TS"])),
        _Exercise(
            "Figure 5", ("GY4.TS", "GM4_g_pi.TS"), lambda: campbell_shiller(known.yields, fits)
        ),
        _Exercise("Table 2", (), lambda: lag_structure(fits)),
        _Exercise(
            "Figure 6", ("GM4_g_pi_lags.TS",), lambda: responses.higher_order_responses(lagged)
        ),
    )
    parts = []
    for exercise in exercises:
        failed = [name for name in exercise.needs if not named[name].model.status.converged]
        omission = Omission(exercise.name, f"the fit of {', '.join(failed)} did not converge")
        parts.append(Findings(omitted=(omission,)) if failed else exercise.run())
    return [*parts, Findings(figures=claim_figures(fits, merged(parts).figures))]


def _term_premia(racers: dict[str, CanonicalFit]) -> pd.DataFrame | None:
    rows = [
        term_premia(fitted.as_model(), fitted.model.maturities.tolist()).long(name)
        for name, fitted in racers.items()
        if fitted.model.status.converged
    ]
    return pd.concat(rows, ignore_index=True) if rows else None


def _premium_chart(premia: pd.DataFrame) -> Chart:
    longest = premia["maturity"].max()
    rows = premia[premia["maturity"] == longest]
    rows = rows.assign(own=rows["term_premium"] - rows["pricing_error"].fillna(0))
    series = rows.pivot(index="month", columns="model", values="own")
    return Chart(
        "term_premium",
        "Term premium with spanned and with unspanned macro factors",
        f"The term premium of the {longest}-month yield over time, in both forms of the model.",
        (Panel(f"{longest}-month yield", "percent", series, horizontal_lines=(0,)),),
        note="The model's yield less its expected short rates, as in equation 22. From one fit to "
        "the whole sample, with exact state portfolios.",
    )

"""Bond risk premia in sample: Figures 2 and 3, and Table 3."""

from collections.abc import Mapping

import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel, Table
from macroterm.fitted.forecast import return_premia
from macroterm.fitted.premia import TermPremia, rolling_over, term_premia
from macroterm.models.benchmarks.factors import cp_factor, expected_returns
from macroterm.models.interface import HOLDING
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_returns
from macroterm.studies.macro_yields.variants import (
    BONDS,
    MAIN,
    MODEL_TITLES,
    ONLY_YIELDS,
    figures_of,
)
from macroterm.studies.parts import as_variant

_R2_NOTE = (
    "One less the mean squared error over the variance of the 12-month excess return. Smoothed "
    "factors use later months' data, as the paper's seem to; filtered ones do not, though the "
    "parameters of both come from the whole sample."
)


def yield_premia(fits: Mapping[str, MacroYieldsFit], known: Known) -> dict[str, TermPremia]:
    """Each fit's premia over the expected one-year yields (equation 9), by its name."""
    models = {name: rolling_over(fit.as_model(known.yields), HOLDING) for name, fit in fits.items()}
    return {name: term_premia(model, BONDS) for name, model in models.items()}


def describe_yield_premia(premia: Mapping[str, TermPremia], production: pd.Series) -> Findings:
    """Figure 2 and a table of the 5-year premium, beside `production` growth."""
    bond = BONDS[-1]
    premium = pd.DataFrame({name: split.term_premium[bond] for name, split in premia.items()})
    expected = premia[MAIN].expected_short_rate[bond]
    frame = pd.DataFrame(
        {
            "mean": premium.mean(),
            "standard deviation": premium.std(),
            "correlation with production growth": premium.corrwith(production),
            "correlation with the main model's": premium.corrwith(premium[MAIN]),
        }
    ).rename_axis("model")
    parts = pd.DataFrame(
        {"yield": expected + premium[MAIN], "expectations": expected, "premium": premium[MAIN]}
    )
    compared = [name for name in premium if name.startswith((MAIN, ONLY_YIELDS))]
    chart = Chart(
        "figure_2",
        "The risk premium in the 5-year yield",
        "The 5-year yield split into expected one-year yields and a premium; that premium beside "
        "production growth; and beside the only-yields model's.",
        (
            Panel("The yield and its two parts", "percent", parts),
            Panel(
                "The premium and the business cycle",
                "percent",
                parts[["premium"]],
                right=production.to_frame("production growth"),
                right_unit="percent a year",
            ),
            Panel("The premium by model", "percent", premium[compared], horizontal_lines=(0,)),
        ),
    )
    named = frame.iloc[:, 2:].set_axis(["production", "main"], axis=1)
    return Findings(
        tables=(Table("yield_premium", "The 5-year yield risk premium, percent", frame, digits=2),),
        charts=(chart,),
        figures=figures_of(named, "premium.{}.{}"),
    )


def fit_returns(fits: Mapping[str, MacroYieldsFit], known: Known, ln: pd.Series | None) -> Findings:
    """Table 3 and Figure 3. `ln` is the Ludvigson-Ng factor, if the panel supports it."""
    realised, cp = excess_returns(known.yields, BONDS), cp_factor(known)
    expected = {}
    for name, fit in fits.items():
        expected[name] = return_premia(fit.as_model(known.yields), BONDS)
        if name.startswith((MAIN, ONLY_YIELDS)):
            expected[f"{name}_filtered"] = return_premia(
                fit.filtered().as_model(known.yields), BONDS
            )
    regressions = {"cochrane_piazzesi": [cp]}
    if ln is not None:
        regressions |= {"ludvigson_ng": [ln], "cp_ln": [cp, ln]}
    expected |= {name: expected_returns(known, on, BONDS) for name, on in regressions.items()}

    r2 = pd.DataFrame({name: explained(realised, fitted) for name, fitted in expected.items()})
    r2 = r2.T.rename_axis(index="model", columns="maturity")
    spreads = {
        name: fitted.where(realised.notna()).var() / realised.where(fitted.notna()).var()
        for name, fitted in expected.items()
    }
    variance_ratios = figures_of(pd.DataFrame(spreads).T, "r2.{}.{}")
    panels = tuple(
        Panel(
            title,
            "percent",
            pd.DataFrame(
                {"realised": realised.mean(axis=1), "expected": expected[name].mean(axis=1)}
            ),
        )
        for name, title in MODEL_TITLES.items()
        if name in expected
    )
    chart = Chart(
        "figure_3",
        "Average excess return on 2- to 5-year bonds, realised and expected",
        "Realised 12-month excess returns beside each model's in-sample expectation.",
        panels,
        columns=2,
        note="Dated at purchase.",
    )
    short = r2[BONDS[0]]
    without = (
        f", against {short[ONLY_YIELDS]:.0%} without macro data" if ONLY_YIELDS in short else ""
    )
    lead = (
        f"In sample the model explains {short[MAIN]:.0%} of the variance of the 2-year bond's "
        f"excess return{without}."
    )
    return Findings(
        summary=(lead,),
        gist=(lead,),
        tables=(Table("table_3", "In-sample R-squared of excess returns", r2, _R2_NOTE, 2),),
        charts=(chart,),
        figures=figures_of(r2, "r2.{}.{}") | as_variant("variance_ratio", variance_ratios),
    )


def explained(realised: pd.DataFrame, expected: pd.DataFrame) -> pd.Series:
    errors = realised - expected
    return 1 - (errors**2).mean() / realised.where(errors.notna()).var(ddof=0)

"""The paper's sample and base Monte Carlo, and the reasons that the scorecard gives."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from macroterm.evaluation.scorecard import scorecard
from macroterm.models.inflation_factor.prices import known_rates
from macroterm.models.inflation_factor.scores import estimate
from macroterm.numerics.random import stream
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Outliers, Sample
from macroterm.settings.inflation_factor import InflationFactorModel, InflationFactorStudy
from macroterm.settings.sources import SOURCES
from macroterm.sources.recognise import read_source
from macroterm.studies.inflation_factor import monte_carlo
from macroterm.studies.inflation_factor.application import run_application
from macroterm.studies.inflation_factor.description import statistics_part
from macroterm.studies.inflation_factor.designs import DESIGNS, LOADINGS, simulate
from macroterm.studies.inflation_factor.findings import findings_of
from macroterm.studies.inflation_factor.out_of_sample import fixed_part
from macroterm.studies.inflation_factor.regressions import regressions_part, subsets_part
from macroterm.studies.inflation_factor.variables import SHORT_NAMES, extract, variables_of
from macroterm.studies.parts import Part

PUBLISHED = Path(__file__).parents[3] / "config/published/inflation_factor.yaml"
SETTINGS = InflationFactorStudy(macro_end="2007-12", test_draws=100)


@pytest.fixture(scope="module")
def known(real_data):
    yields = read_source(
        SOURCES["gsw"], real_data / "data/feds200628.csv", extrapolate=True
    ).monthly
    macro = read_source(SOURCES["fred_md_2016"], real_data / "data/2016-02.csv").monthly
    sample = Sample(end="2008-12", macro_lag=0, outliers=Outliers(threshold=None))
    return known_at(None, yields, MacroPanel(macro), sample)


@pytest.fixture(scope="module")
def monthly(known):
    return run_application(known, SETTINGS, seed=1)


@pytest.fixture(scope="module")
def annual(known):
    """The rates and the factors of 12-month changes."""
    model = InflationFactorModel(growth_months=12)
    rates = known_rates(known, model).loc[: SETTINGS.macro_end]
    return rates, {method: extract(rates, model, method) for method in SHORT_NAMES}


def card_of(parts):
    figures = {name: value for part in parts for name, value in part.figures.items()}
    return scorecard("inflation_factor", PUBLISHED, figures).set_index("id")


def with_unit_mean_square(factor):
    size = (factor.level**2).mean()
    return replace(factor, level=factor.level / size**0.5, variance=factor.variance / size)


def with_square_root(factor):
    return replace(factor, variance=factor.variance**0.5)


def test_agrees_with_an_independent_computation(real_data, monthly, monkeypatch):
    monkeypatch.setattr(monte_carlo, "DESIGNS", DESIGNS[:1])
    findings = findings_of(monthly, monte_carlo.run_paths(range(1000), seed=1))
    card = scorecard("inflation_factor", PUBLISHED, findings.figures).set_index("id")
    targets = pd.read_csv(real_data / "reference/targets.csv", index_col="id")
    for name, target in targets.filter(like="inflation_factor.", axis=0).iterrows():
        assert card.loc[name, "published"] == target["published"], name
        assert abs(card.loc[name, "ours"] - target["independent"]) <= target["tolerance"], name
    with_cp_alone = card[card.index.str.contains(r"\.M1\.(?!spa)")]
    assert (with_cp_alone["verdict"] == "replicates").all()
    assert findings.fits["converged"].all()


@pytest.mark.parametrize(
    ("reason", "changes"),
    [
        ("agrees with 12-month changes,", {}),
        ("agrees with 12-month changes and the factor scaled", {"kalman": with_unit_mean_square}),
        ("agrees with 12-month changes and the square root", {"factor_analysis": with_square_root}),
    ],
)
def test_the_change_that_a_reason_names_removes_the_difference(
    known, monthly, annual, reason, changes
):
    factors = annual[1] | {method: change(annual[1][method]) for method, change in changes.items()}
    variables = variables_of(known, factors, SETTINGS)
    changed = card_of(
        [
            statistics_part(variables),
            regressions_part(variables, SETTINGS.newey_west_lags),
            subsets_part(variables),
            fixed_part(variables, SETTINGS, seed=1),
        ]
    )
    explained = changed[card_of(monthly.parts)["reason"].str.contains(reason)]
    assert len(explained) and "differs" not in set(explained["verdict"])
    for name in ("ac1.level_ik", "ac1.variance_ik", "M2.mse.120", "M3.mse.120", "M6.mse.120"):
        assert changed.loc[f"inflation_factor.{name}", "verdict"] == "replicates"


def test_appendix_a_has_the_loadings_of_annual_changes(annual):
    rates, factors = annual
    level = with_unit_mean_square(factors["kalman"]).level
    consumer_prices = rates.loc[:, "CPIAUCSL":].mul(level, axis=0).mean()
    np.testing.assert_allclose(consumer_prices, 100 * LOADINGS[5:19], rtol=0.05)


@pytest.mark.parametrize("design", DESIGNS[:2], ids=lambda design: design.name)
def test_an_unscaled_truth_gives_the_rivals_their_published_volatility_errors(design):
    errors = {method: [] for method in monte_carlo.METHODS}
    for number in range(300):
        path = simulate(design, stream(1, f"inflation_factor.{design.name}", number))
        for method, found in estimate(path.panel, monte_carlo.METHODS).items():
            error = found.garch.variance**0.5 - path.volatility
            errors[method].append(np.sqrt(np.mean(error**2)))
    prefix = "mc" if design == DESIGNS[0] else f"mc.{design.name}"
    figures = {f"{prefix}.{name}.volatility_rmse": np.mean(own) for name, own in errors.items()}
    card = card_of([Part(figures=figures)]).dropna(subset="ours")
    assert (card["verdict"] == "differs").tolist() == [False] * 4 + [True]
    assert card["ours"].iloc[-1] == pytest.approx(0.11, abs=0.01)  # the filter

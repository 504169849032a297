import numpy as np
import pandas as pd
import pytest

from macroterm.models.canonical.estimate import fit
from macroterm.models.canonical.inference import parameter_table
from macroterm.panels.known import known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.settings.studies.canonical import CanonicalModel

ROOTS = ["root[1]", "root[2]", "root[3]"]


@pytest.mark.slow
def test_90_percent_intervals_for_the_roots_cover_the_truth(economy, settings):
    """In the model's own world: three portfolios exact, and equal errors on all the others."""
    rng, maturities = np.random.default_rng(0), settings.maturities
    weights = np.eye(len(maturities))[[0, 3, 7]]
    exact = CanonicalModel(
        maturities=maturities, macro_factors={}, yield_factors=3, weights=weights.tolist(), starts=1
    )
    index = pd.period_range("1980-01", periods=300, freq="M")
    intercepts, loadings = economy.curve(maturities)
    covered = []
    for _ in range(100):
        path = rng.normal(size=(len(index), 3)) @ economy.shocks.T
        for t in range(1, len(path)):
            path[t] += economy.feedback @ path[t - 1]
        noise = rng.normal(0, economy.error_sd, (len(index), len(maturities))) * ~weights.any(0)
        yields = pd.DataFrame(intercepts + (path + economy.mean) @ loadings.T + noise, index)
        yields.columns = maturities
        fitted = fit(known_at(None, yields, MacroPanel(yields[[]]), Sample()), exact)
        rows = parameter_table(fitted.model, fitted.data).loc[ROOTS]
        covered.append(
            (rows["estimate"] - list(economy.eigenvalues)).abs() < 1.645 * rows["std_error"]
        )
    assert pd.DataFrame(covered).mean().between(0.8, 0.97).all()


@pytest.mark.parametrize("kind", ["TS", "TSn", "FV"])
def test_the_errors_of_the_feedback_are_near_those_of_least_squares(known, settings, kind):
    ours, plain = (
        parameter_table(each.model, each.data)["std_error"].filter(like="feedback")
        for each in (fit(known, settings, kind), fit(known, settings, "FVn"))
    )
    factors = fit(known, settings, "FVn").data.factors
    design = np.column_stack([np.ones(len(factors) - 1), factors[:-1]])
    squares = np.linalg.lstsq(design, factors[1:])[1]
    textbook = np.outer(squares / len(design), np.diag(np.linalg.inv(design.T @ design))[1:])
    np.testing.assert_allclose(plain, np.sqrt(textbook).ravel(), rtol=1e-3)
    np.testing.assert_allclose(ours, plain, rtol=0.2)

import numpy as np
import pandas as pd
import pytest
from arch.univariate import FIGARCH

from macroterm.studies.inflation_factor import designs, monte_carlo
from macroterm.studies.inflation_factor.claims import simulation_claims
from macroterm.studies.inflation_factor.designs import DESIGNS, Design, simulate
from macroterm.studies.inflation_factor.kernels import two_regime_variances
from macroterm.studies.inflation_factor.monte_carlo import run_paths
from macroterm.studies.inflation_factor.monte_carlo_tables import monte_carlo_part


@pytest.fixture(scope="module")
def rows():
    return run_paths(range(40), seed=1)


@pytest.mark.parametrize("kind", [{}, {"garch_noise": True}, {"two_regimes": True}])
def test_designs_have_the_stated_moments(kind):
    path = simulate(Design("long", "", 0, months=200_000, **kind), np.random.default_rng(0))
    assert path.factor.var() == pytest.approx(1, abs=0.04)
    assert (path.factor / path.volatility).var() == pytest.approx(1, abs=0.01)
    correlations = [np.corrcoef(series, path.factor)[0, 1] for series in path.panel.T]
    np.testing.assert_allclose(correlations, designs.STANDARDISED_LOADINGS, atol=0.025)
    squares = pd.Series(path.panel[:, 0] - designs.LOADINGS[0] * path.factor) ** 2
    assert (squares.autocorr() > 0.03) == ("garch_noise" in kind)


def test_after_falls_the_variance_is_the_figarch_of_arch():
    shocks = -np.abs(np.random.default_rng(0).standard_normal(300))
    ours = two_regime_variances(shocks, 0.12, 0.3, designs.figarch_weights())
    theirs, bounds = np.empty(300), np.tile([0.0, 1e9], (300, 1))
    parameters = np.array([0.12, 0.0, 0.4, 0.3])
    FIGARCH().compute_variance(parameters, shocks * ours**0.5, theirs, 0.0, bounds)
    np.testing.assert_allclose(ours[30:], theirs[30:], rtol=1e-10)


def test_batches_change_no_number(rows):
    batches = [run_paths(numbers, seed=1) for numbers in (range(3, 5), range(3))]
    split, whole = monte_carlo_part(pd.concat(batches)), monte_carlo_part(rows[rows["path"] < 5])
    assert split.figures == whole.figures
    assert split.fits.equals(whole.fits)
    assert run_paths([0], seed=2)["factor_rmse"][0] != rows["factor_rmse"][0]


def test_the_filter_ranks_first_on_the_factor_in_every_design(rows):
    assert rows["converged"].all()
    for table in monte_carlo_part(rows).tables:
        errors = table.frame.xs(("RMSE, factor", "mean"), level=[1, 2])
        assert (errors.idxmin(axis=1) == "Iterated Kalman").all()


def test_a_failed_path_is_counted_and_enters_no_table(rows, monkeypatch):
    def failing(panel, methods):
        raise np.linalg.LinAlgError("no eigenvalues")

    monkeypatch.setattr(monte_carlo, "estimate", failing)
    spoilt = rows.copy()
    spoilt.loc[spoilt["method"].eq("average") & spoilt["path"].eq(0), "converged"] = False
    part = monte_carlo_part(pd.concat([spoilt, run_paths([40], seed=1)]))
    assert part.figures == monte_carlo_part(rows[rows["path"] > 0]).figures
    assert sum("2 of 41 paths" in omission.part for omission in part.omitted) == len(DESIGNS)
    assert (part.fits["note"] == "no eigenvalues").sum() == 25


def test_standard_errors_match_the_spread_between_runs(rows):
    runs = [monte_carlo_part(rows[rows["path"] % 8 == k]).tables[0].frame for k in range(8)]
    means, errors = (np.array([run.xs(name, level=2) for run in runs]) for name in ("mean", "s.e."))
    assert np.median(means.std(axis=0, ddof=1) / errors.mean(axis=0)) == pytest.approx(1, abs=0.4)


def test_variants_leave_the_main_figures_and_a_claim_takes_its_worst_design(rows):
    main = monte_carlo_part(rows[rows["path"] < 4]).figures
    varied = monte_carlo_part(run_paths(range(4), seed=1, variants=True)).figures
    assert {key: value for key, value in varied.items() if "@" not in key} == main
    assert "mc.kalman.volatility_rmse@true_loadings" in varied
    beaten = main | {"mc.15_years.average.factor_rmse": main["mc.15_years.kalman.factor_rmse"] / 2}
    assert simulation_claims(beaten)["claim.factor_rmse"] == pytest.approx(2)

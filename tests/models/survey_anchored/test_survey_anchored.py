"""The survey-anchored model against statsmodels, a known truth, and two published series."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.linalg import block_diag
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from macroterm import api
from macroterm.errors import InputError, ShortSample
from macroterm.models.survey_anchored import estimation, system
from macroterm.models.survey_anchored.model import SurveyAnchored, observations
from macroterm.models.survey_anchored.settings import SurveyAnchoredSettings
from macroterm.numerics.derivatives import jacobian
from macroterm.panels.calendar import months
from macroterm.race.premia import estimate_premia
from macroterm.settings.data import DataSettings
from macroterm.sources.fetching.locate import Locator
from macroterm.sources.surveys import build_surveys

SETTINGS = SurveyAnchoredSettings()
INDEX = months("1983-01", "2012-06")
TREND_STD, A, B = np.array([0.12, 0.06, 0.15]), -0.1, 0.5
FEEDBACK = np.array([[0.85, 0.1, 0, 0], [0, 0.9, 0.03, 0], [0, 0, 0.8, 0], [0.02, 0, 0, 0.7]])
ROOT = np.array([[0.25, 0, 0, 0], [0.15, 0.2, 0, 0], [0.05, 0.1, 0.15, 0], [0, 0, 0, 0.6]])
TRANSITION = block_diag(np.eye(3), FEEDBACK)
YIELDS = np.array([[1, 1, 0, 1, 0, 0, 0], [1, 1, B, 0, 1, 0, 0], [1, 1, 1, 0, 0, 1, 0]])
PRICES = np.array([0, 1, 0, 0, 0, 0, 1])
QUESTIONS = [
    ("bill_rate", 1, 120),
    ("bill_rate", 5, 7),
    ("inflation", 1, 120),
    ("inflation", 2, 13),
    ("short_rate", 0, 2),
]
# Beyond the least noise of 0.1: far inflation, far rates, inflation, near inflation, near rates.
NOISE = np.array([0.1, 0.2, 2.0, 0.15, 0.05])
TRUTH = np.concatenate([TREND_STD, FEEDBACK.ravel(), ROOT[np.tril_indices(4)], [A, B], NOISE])
SURVEY_STD = np.hypot(0.1, NOISE[[1, 4, 0, 3, 4]])


def mean_over(row, ahead):
    return np.mean([row @ np.linalg.matrix_power(TRANSITION, h) for h in ahead], axis=0)


ASKED = np.array(
    [
        mean_over(PRICES if variable == "inflation" else YIELDS[0], range(first, last + 1))
        for variable, first, last in QUESTIONS
    ]
)
SPREADS = np.array([-0.12, -0.12, 0, 0, 0])


def simulated(seed):
    """Data from the model at TRUTH, and the states behind them."""
    rng, states = np.random.default_rng(seed), [np.array([2.0, 3, 1, 0, 0, 0, 0])]
    for shock in rng.normal(size=(len(INDEX) - 1, 7)) @ block_diag(np.diag(TREND_STD), ROOT).T:
        states.append(TRANSITION @ states[-1] + shock)
    states = np.array(states)
    yields = states @ YIELDS.T + [0, A, 0] + rng.normal(0, [0.1, 0.02, 0.02], (len(INDEX), 3))
    inflation = states @ PRICES + rng.normal(0, np.hypot(0.1, 2), len(INDEX))
    prices = pd.DataFrame({"CPIAUCSL": np.exp(inflation.cumsum() / 1200)}, INDEX - 1)
    answers = states @ ASKED.T + SPREADS + rng.normal(0, SURVEY_STD, (len(INDEX), 5))
    surveys = pd.DataFrame(
        [
            (INDEX[month], *question, value)
            for month in range(1, len(INDEX), 3)
            for question, value in zip(QUESTIONS, answers[month], strict=True)
        ],
        columns=["date", "variable", "first", "last", "value"],
    )
    curve = pd.DataFrame(yields, INDEX, [3, 24, 120])
    return api.known(curve, prices, units="percent", surveys=surveys), states


@pytest.fixture(scope="module")
def known():
    return simulated(0)[0]


@pytest.fixture(scope="module")
def fit(known):
    return api.fit_model("survey_anchored", known)


def test_the_likelihood_is_that_of_statsmodels(known):
    answers = known.surveys.pivot(index="month", columns=["variable", "first", "last"])["value"]
    inflation = 1200 * np.log(known.macro.levels).diff().shift(1).reindex(INDEX)
    values = np.hstack([known.yields, inflation, answers[QUESTIONS].reindex(INDEX)])
    peer = KalmanFilter(9, 7, tolerance=0)
    peer.bind(np.ascontiguousarray(values))
    peer["design"] = np.vstack([YIELDS, PRICES, ASKED])
    peer["obs_intercept"] = np.r_[0, A, 0, 0, SPREADS]
    peer["obs_cov"] = np.diag(np.r_[0.1, 0.02, 0.02, np.hypot(0.1, 2), SURVEY_STD] ** 2)
    peer["transition"], peer["selection"] = TRANSITION, np.eye(7)
    peer["state_cov"] = block_diag(np.diag(TREND_STD**2), ROOT @ ROOT.T)
    peer.initialize_known(np.r_[[values[0, 0] / 2] * 2, np.zeros(5)], 10 * np.eye(7))
    ours = system.loglik(TRUTH, observations(known, SETTINGS))[0]
    assert ours == pytest.approx(peer.loglike(), abs=1e-7)


@pytest.mark.parametrize("scale", [1, 0.987 / 0.9])  # the second has a root near the bound
def test_the_gradient_is_that_of_differences(known, scale):
    data, vector = observations(known, SETTINGS), TRUTH.copy()
    vector[system.FEEDBACK] *= scale
    expected = jacobian(lambda at: estimation._point(at, data).value, vector, step=1e-7)
    assert estimation._point(vector, data).gradient == pytest.approx(expected, rel=1e-4, abs=1e-2)


def test_simulated_trends_and_premia_come_back_within_their_bands():
    trends, held = np.array([[1, 1, 0, 0, 0, 0, 0], [0, 1, 0, 0, 0, 0, 0]]), []
    for seed in range(6):
        known, states = simulated(seed)
        fit = api.fit_model("survey_anchored", known)
        assert fit.status.converged
        found = fit.estimates.parts(known.yields, [120]).trends.iloc[:, 1:].to_numpy()
        near = np.abs(found - states @ trends.T) < fit.estimates._margins(lambda _: trends)
        split = fit.term_premia([120], draws=1)
        premium = known.yields[120] - states @ mean_over(YIELDS[0], range(0, 120, 3))
        held.append([*near.T, premium.between(split.lower_90[120], split.upper_90[120])])
    assert np.mean(held, axis=(0, 2)) == pytest.approx(0.9, abs=0.07)


def test_the_parameters_come_back_within_their_errors(fit):
    truth = system.labelled(TRUTH, fit.estimates.data)
    distances = ((fit.params - truth) / fit.std_errors).dropna()
    assert len(distances) > 30 and 0.5 < np.sqrt((distances**2).mean()) < 2


def test_bands_are_wider_for_the_doubt_about_the_parameters(fit):
    certain = replace(fit.estimates)
    vars(certain)["_errors"] = np.zeros((1, len(TRUTH)))
    with_doubt, without = (
        each.as_model().premium_margins([24, 120]) for each in (fit.estimates, certain)
    )
    assert (with_doubt > without).all()


def test_at_the_truth_the_parts_are_the_true_expectations(known, fit):
    exact = replace(fit.estimates, vector=TRUTH)
    parts, state = exact.parts(known.yields, [1, 24, 120, 360]), exact.as_model().states[-1]
    rows = parts.components.set_index(["month", "maturity"])
    assert np.allclose(rows.sum(axis=1).unstack(), known.yields[[24, 120]], atol=1e-12)
    inflation = mean_over(PRICES, range(1, 121)) @ state
    rates = mean_over(YIELDS[0], range(0, 120, 3)) @ state
    assert rows.iloc[-1, :2].tolist() == pytest.approx([rates - inflation, inflation])
    path = parts.policy_path.set_index("horizon")
    assert path.at[12, "expected_short_rate"] == pytest.approx(mean_over(YIELDS[0], [12]) @ state)
    assert path.at[120, "expected_short_rate"] == pytest.approx(parts.trends.iat[-1, 1], abs=1e-3)
    assert path.at[0, "forward"] == pytest.approx(known.yields.iat[-1, 0])
    assert exact.parts(known.yields, [360]).components.empty


def test_tips_split_the_premium_only_where_they_are_quoted(known, fit):
    tips = pd.DataFrame({120: [np.nan, 1.5]}, INDEX[-2:])
    rows = fit.estimates.parts(known.yields, [24, 120]).with_real_yields(tips).components
    [row] = rows.dropna().itertuples()
    assert (row.month, row.maturity) == (INDEX[-1], 120)
    assert row.expected_real_rate + row.real_premium == pytest.approx(1.5)
    breakeven = known.yields.iat[-1, 2] - 1.5
    assert row.expected_inflation + row.inflation_premium == pytest.approx(breakeven)


def test_a_fit_does_not_hang_on_earlier_calls(known, fit):
    model = SurveyAnchored(SETTINGS)
    for origin in ("2011-12", "2012-01", "2012-06"):
        last = model.estimate(known.at(origin))
    assert last.sample.yields.index[-1] == pd.Period("2011-12")
    assert np.array_equal(last.as_model().states, fit.factors)


def test_a_new_kind_of_question_and_one_that_is_only_shown_move_nothing(known, fit):
    new = known.surveys[-1:].assign(variable="short_rate", first=25, last=36, value=9.0)
    shown = known.surveys[-1:].assign(first=3, value=9.0, fitted=False)
    wider = replace(known, surveys=pd.concat([known.surveys, new, shown]))
    assert api.fit_model("survey_anchored", wider).factors.equals(fit.factors)


def test_too_few_surveys_are_refused(known):
    with pytest.raises(InputError, match="needs surveys"):
        api.fit_model("survey_anchored", replace(known, surveys=None))
    for late in (known.surveys[-20:], known.surveys[:0]):
        with pytest.raises(ShortSample, match="8 surveys"):
            api.fit_model("survey_anchored", replace(known, surveys=late))


def test_it_lies_near_kim_wright_and_damico_kim_wei(real_data):
    folder = real_data / "data"
    inputs = Locator(DataSettings(), str(folder), offline=True).inputs("surveys", "spf")
    surveys = build_surveys(inputs, {})[0].rename(columns={"month": "date"})
    macro, _ = api.read_macro(folder / "2026-05-md.csv")
    known = api.known(api.read_yields(folder / "feds200628.csv"), macro, surveys=surveys)
    ours = SurveyAnchored(SETTINGS).parts(known, [120]).components.set_index("month").loc["1992":]
    kim_wright = api.read_macro(folder / "THREEFYTP10.csv")[0]["THREEFYTP10"]
    theirs = pd.read_csv(real_data / "reference/dkw_month_ends.csv")
    inflation = theirs["exp.inflation.10"].set_axis(pd.PeriodIndex(theirs["date"], freq="M"))
    assert ((ours["term_premium"] - kim_wright) ** 2).mean() < 0.5**2
    assert ((ours["expected_inflation"] - inflation) ** 2).mean() < 0.35**2


def test_the_races_parts_add_up_to_the_yield_and_to_its_own_premium(known):
    found = estimate_premia("survey_anchored", SurveyAnchored(SETTINGS), known, [120])
    parts = found.parts.components.set_index("month")
    total = parts["expected_real_rate"] + parts["expected_inflation"] + parts["term_premium"]
    np.testing.assert_allclose(total, known.yields[120][total.index], atol=0.1)  # errors of 0.02
    np.testing.assert_allclose(parts["term_premium"], found.rows["term_premium"])

import numpy as np
import pandas as pd
import pytest
from arch.bootstrap import SPA

from macroterm.errors import InputError
from macroterm.records import decode, encode
from macroterm.scoring.bootstrap import with_bootstrap_reality_check
from macroterm.scoring.contests import contests
from macroterm.scoring.losses import cumulative_gains, subperiods
from macroterm.scoring.table import evaluate
from macroterm.settings.evaluation import ForecastTests

TESTS = ForecastTests(draws=200, nested={"good": "random_walk"})
NOISE = np.random.default_rng(0).normal(size=(3, 240))


def forecasts_with(horizon=3, **errors):
    """A frame whose outcomes are all zero, so that each forecast is minus its error."""
    frames = [
        pd.DataFrame({"origin": pd.period_range("1990-01", periods=len(e), freq="M")}).assign(
            model=model, horizon=horizon, target="yield", maturity=60, forecast=-e, actual=0.0
        )
        for model, e in errors.items()
    ]
    return pd.concat(frames, ignore_index=True)


def by_model(**errors):
    return evaluate(forecasts_with(**errors), TESTS).set_index("model")


def test_every_test_tells_a_good_model_from_a_poor_one():
    table = by_model(random_walk=NOISE[0], forward_rate=2 * NOISE[0], good=0.5 * NOISE[0])
    assert table["relative_msfe"].tolist() == pytest.approx([1, 4, 0.25])
    assert table["relative_msfe_forward"].tolist() == pytest.approx([0.25, 1, 1 / 16])
    assert (table.filter(regex="^p_").drop(columns="p_mcs").loc["good"] < 0.01).all()
    assert (table.loc["forward_rate", ["p_reality_check", "p_diebold_mariano"]] > 0.99).all()
    assert table["p_mcs"].tolist() == pytest.approx([0, 0, 1], abs=0.011)
    assert table["nested_model"].tolist() == ["", "", "random_walk"]


def test_models_meet_on_common_origins_only():
    walk, gapped = NOISE[0].copy(), NOISE[0].copy()
    walk[:40], gapped[:40] = 100, np.nan
    table = by_model(random_walk=walk, gapped=gapped)
    assert table["n"].tolist() == [200, 200]
    assert table.loc["gapped", "relative_msfe"] == 1
    assert table.loc["gapped", "first_origin"] == pd.Period("1993-05")


def test_gaps_are_named_and_each_model_is_also_scored_on_its_own_origins():
    early = np.r_[np.full(40, 4.0), np.ones(200)]
    gapped = np.r_[np.full(40, np.nan), np.ones(200)]
    table = by_model(random_walk=np.full(240, 2.0), early=early, gapped=gapped)
    assert table["note"].str.contains("40 of 240.*gapped").all()
    assert table["n_own"].tolist() == [240, 240, 200]
    assert table["relative_msfe"].tolist() == [1, 0.25, 0.25]
    assert table["relative_msfe_own"].tolist() == pytest.approx([1, 3.5 / 4, 0.25])
    assert table["rmse_own"].tolist() == pytest.approx([2, 3.5**0.5, 1])


def test_a_model_that_mostly_failed_costs_the_others_no_origins():
    table = by_model(random_walk=NOISE[0], other=NOISE[1], rare=NOISE[2, :30])
    assert table["n"].tolist() == [240, 240, 0]
    assert table["n_own"].tolist() == [240, 240, 30]
    assert table.loc["rare", "relative_msfe_own"] == pytest.approx(
        (NOISE[2, :30] ** 2).sum() / (NOISE[0, :30] ** 2).sum()
    )
    assert "left out" in table.loc["rare", "note"]
    pd.testing.assert_frame_equal(decode(pd.DataFrame, encode(table)), table)


@pytest.mark.parametrize(
    ("errors", "note"),
    [
        ({"random_walk": NOISE[0]}, "no other model"),
        ({"random_walk": NOISE[0, :5], "other": NOISE[1, :5]}, "5 common origins"),
    ],
)
def test_what_cannot_be_tested_keeps_its_rmse_and_says_why(errors, note):
    table = by_model(**errors)
    assert table["rmse"].notna().all()
    assert table.filter(regex="^p_").isna().all(axis=None)
    assert table["note"].str.contains(note).all()


@pytest.mark.parametrize("rounding", [0, 1e-15])
def test_identical_models_tie(rounding):
    table = by_model(random_walk=NOISE[0], twin=NOISE[0] * (1 - rounding))
    columns = ["relative_msfe", "p_reality_check", "p_diebold_mariano", "p_spa", "p_mcs"]
    columns += ["p_reality_check_all", "p_joint"]
    assert (table.loc["twin", columns] == 1).all()


def test_without_its_benchmark_a_contest_still_has_a_confidence_set():
    table = by_model(one=NOISE[0], other=3 * NOISE[1])
    assert table["p_mcs"].tolist() == pytest.approx([1, 0], abs=0.011)
    assert table["relative_msfe"].isna().all()


def test_dates_and_row_order_change_nothing():
    forecasts = forecasts_with(random_walk=NOISE[0], other=NOISE[1])
    dated = forecasts.assign(origin=forecasts["origin"].dt.end_time).sample(frac=1, random_state=0)
    tables = [evaluate(f, TESTS).set_index("model").sort_index() for f in (forecasts, dated)]
    pd.testing.assert_frame_equal(*tables)


def test_repeated_forecasts_are_refused():
    forecasts = forecasts_with(random_walk=NOISE[0])
    with pytest.raises(InputError, match="two forecasts"):
        evaluate(pd.concat([forecasts, forecasts]))


def test_subperiods_and_cumulative_gains_find_a_change_of_fortune():
    switching = np.repeat([0.5, 2.0], 120)
    (contest,) = contests(forecasts_with(random_walk=np.ones(240), other=switching))
    periods = subperiods(contest, ["2000-01", "2030-01"]).query("model == 'other'")
    assert periods["relative_msfe"].tolist() == [0.25, 4]
    assert cumulative_gains(contest)["other"].idxmax() == pd.Period("1999-12")


@pytest.mark.parametrize(
    ("horizon", "block", "needed"), [(1, None, 36), (12, 1, 48), (24, None, 96), (1, 15, 60)]
)
def test_a_p_value_needs_enough_origins_for_the_overlap(horizon, block, needed):
    def table(count):
        errors = {"random_walk": NOISE[0, :count], "good": NOISE[1, :count] / 2}
        settings = ForecastTests(draws=50, block_months=block, nested=TESTS.nested)
        return evaluate(forecasts_with(horizon, **errors), settings).set_index("model")

    short, enough = table(needed - 1), table(needed)
    assert short.filter(regex="^p_").isna().all(axis=None)
    assert short["note"].str.contains(f"{needed - 1} common origins, .* need {needed}").all()
    assert (enough.filter(regex="^p_(?!.*forward)").loc["good"] > 0).all()


def test_a_papers_table_keeps_the_bootstrap_p_value():
    forecasts = forecasts_with(random_walk=NOISE[0], other=0.95 * NOISE[1])
    table = with_bootstrap_reality_check(evaluate(forecasts, TESTS), forecasts, 12, 2000, seed=1)
    theirs = SPA(NOISE[0] ** 2, (0.95 * NOISE[1]) ** 2, 12, 2000, studentize=False, seed=1)
    theirs.compute()
    assert np.isnan(table["p_reality_check"][0])
    assert table["p_reality_check"][1] == pytest.approx(theirs.pvalues["upper"], abs=0.03)


def test_a_sample_under_two_blocks_gets_no_bootstrap_p_value():
    forecasts = forecasts_with(random_walk=NOISE[0], other=0.5 * NOISE[1])
    table = with_bootstrap_reality_check(evaluate(forecasts, TESTS), forecasts, 121, 200, seed=1)
    assert table["p_reality_check"].isna().all()


def test_models_without_a_common_origin_are_not_compared():
    early = np.arange(240) < 120
    first, second = np.where(early, 1.0, np.nan), np.where(early, np.nan, 2.0)
    table = by_model(random_walk=first, other=second)
    assert table.filter(regex="^p_|^relative_msfe$").loc["other"].isna().all()

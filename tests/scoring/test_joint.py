import numpy as np
import pandas as pd
import pytest

from macroterm.scoring.joint import joint_test
from macroterm.scoring.table import evaluate


def race(ratio=0.87, origins=240, horizons=(1, 3), maturities=range(12, 121, 12)):
    """Independent errors in every pair; the pool's are smaller by `ratio` in mean square."""
    generator, months = (
        np.random.default_rng(0),
        pd.period_range("1990-01", periods=origins, freq="M"),
    )
    return pd.concat(
        pd.DataFrame({"origin": months, "forecast": scale * generator.normal(size=origins)}).assign(
            model=model, target="yield", horizon=horizon, maturity=maturity, actual=0.0
        )
        for model, scale in (("random_walk", 1), ("pool", ratio**0.5))
        for horizon in horizons
        for maturity in maturities
    ).reset_index(drop=True)


def test_it_finds_a_gain_that_few_single_pairs_show():
    forecasts = race()
    test, rows = joint_test(forecasts), evaluate(forecasts).query("model == 'pool'")
    assert (rows["p_diebold_mariano"] < 0.05).mean() < 0.4
    assert test.p_value < 0.01
    assert (test.pairs, test.origins, test.note) == (20, 240, "")
    assert test.score == pytest.approx(rows["relative_msfe"].prod() ** (1 / 20))
    assert rows["p_joint"].tolist() == pytest.approx([test.p_value] * 20)


def test_of_one_pair_it_is_the_diebold_mariano_test():
    row = evaluate(race(horizons=[3], maturities=[12])).iloc[1]
    assert row["p_joint"] == pytest.approx(row["p_diebold_mariano"])


def test_a_pair_with_large_errors_counts_no_more_than_another():
    forecasts = race(ratio=1)
    scaled = forecasts.assign(forecast=forecasts["forecast"] * forecasts["maturity"] ** 2)
    assert joint_test(scaled).p_value == pytest.approx(joint_test(forecasts).p_value)


def test_another_models_gaps_change_nothing():
    forecasts = race(ratio=1)
    late = forecasts[(forecasts["model"] == "pool") & (forecasts["origin"] >= "1995-01")]
    table = evaluate(pd.concat([forecasts, late.assign(model="late")])).query("model == 'pool'")
    assert set(table["n"]) == {180}
    assert table["p_joint"].tolist() == pytest.approx([joint_test(forecasts).p_value] * 20)


def test_it_says_what_it_could_not_test():
    some = joint_test(race(origins=60, horizons=(1, 24)))
    assert (
        some.p_value == joint_test(race(origins=60, horizons=(1, 24)).query("horizon == 1")).p_value
    )
    assert "10 of 20 pairs" in some.note
    for test in (joint_test(race(origins=20)), joint_test(race(), "absent")):
        assert np.isnan(test.p_value)
        assert test.note.startswith("no joint test")

import pytest

from benchmarks.size_and_power import DESIGNS, Design, rejection_rates

BY_NAME = {design.name: design for design in DESIGNS}


def assert_right_size(rates):
    assert rates.drop("confidence set").between(0.005, 0.08).all(), rates
    assert 0.06 <= rates["confidence set"] <= 0.14, rates


@pytest.mark.parametrize(("name", "horizon"), [("120 origins", 12), ("fewest origins", 24)])
def test_true_hypotheses_are_rejected_at_the_stated_level(name, horizon):
    """The papers' bootstrap drops a good model in half of these samples or more."""
    assert_right_size(rejection_rates(BY_NAME[name], horizon, samples=2000))


@pytest.mark.slow
@pytest.mark.parametrize("horizon", [1, 12, 24])
@pytest.mark.parametrize("name", ["430 origins", "22 models, 430 origins", "fewest origins"])
def test_the_level_holds_at_every_horizon(name, horizon):
    assert_right_size(rejection_rates(BY_NAME[name], horizon, samples=2000))


def test_every_test_finds_a_much_better_model_more_often_than_not():
    assert (rejection_rates(Design("power", 430, ratio=0.8), horizon=3, samples=50) > 0.5).all()

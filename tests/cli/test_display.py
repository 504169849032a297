import pytest

from macroterm.cli.display import Pace

PLAN = {"cores": 2, "jobs": [[job, "fit_model", 100, 100] for job in range(6)]}


def test_the_time_left_follows_the_speed_of_the_finished_jobs():
    now = 0
    pace = Pace(PLAN, lambda: now)
    assert pace.estimate() == (0, 300)
    for job in (0, 1):
        pace.note("started", job)
    now = 200  # twice as slow as expected
    assert pace.stage == "Fit model"
    for job in (0, 1):
        pace.note("finished", job)
    assert pace.estimate() == (pytest.approx(1 / 3), pytest.approx(400, rel=0.05))


def test_many_cores_do_not_shorten_a_chain():
    plan = {"cores": 64, "jobs": [[0, "fit", 10, 15], [1, "publish", 5, 5]]}
    assert Pace(plan).estimate() == (0, 15)

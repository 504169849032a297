import pytest

from macroterm.cli.display import START_UP, Progress


def test_the_time_left_follows_the_speed_of_the_finished_jobs():
    now = 0
    progress = Progress(lambda: now)
    progress.note("seconds", {"fit_model": 100 - START_UP})
    progress.note("counts", {"fit_model": 6, "total": 6})
    for job in (0, 1):
        progress.note("started", [job, "fit_model"])
    assert progress.estimate() == (0, 300)
    now = 200  # twice as slow as expected
    assert progress.stage() == "Fit model"
    for job in (0, 1):
        progress.note("finished", job)
    assert progress.estimate() == (pytest.approx(1 / 3), pytest.approx(400, rel=0.05))

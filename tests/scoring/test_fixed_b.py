import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from macroterm.scoring.fixed_b import clark_west, cosine_terms, diebold_mariano, stars

RIVAL, MODEL = np.random.default_rng(3).normal(size=(2, 80)) * [[1.2], [1.0]]


def test_it_is_the_t_test_on_the_slow_part_of_the_gains():
    """Smooth by regression on the cosines; seven smoothed points are then an ordinary sample."""

    def cosines(count):
        return np.cos(np.pi * np.outer((np.arange(count) + 0.5) / count, np.arange(7)))

    slow = sm.OLS(RIVAL**2 - MODEL**2, cosines(80)).fit().params
    expected = stats.ttest_1samp(cosines(7) @ slow, 0, alternative="greater")
    assert diebold_mariano(RIVAL, MODEL, 6) == pytest.approx(expected.pvalue)


def test_longer_horizons_and_shorter_samples_have_fewer_degrees_of_freedom():
    assert [cosine_terms(430, horizon) for horizon in (1, 12, 24)] == [22, 17, 8]
    assert [cosine_terms(120, horizon) for horizon in (1, 12, 24)] == [9, 5, 2]


def test_clark_west_is_the_forecast_encompassing_test():
    """A rival that beats the model is still rejected if the model adds something to it."""
    shock, signal = np.random.default_rng(0).normal(size=(2, 400))
    small, overdone = shock + signal, shock - 2 * signal
    assert diebold_mariano(small, overdone, 1) > 0.99
    assert clark_west(small, overdone, 1) < 0.01


def test_columns_are_tested_one_by_one():
    both = diebold_mariano(RIVAL[:, None], np.column_stack([MODEL, RIVAL]), 3)
    assert both == pytest.approx([diebold_mariano(RIVAL, MODEL, 3), 1])


def test_stars():
    assert [stars(p) for p in (0.2, 0.07, 0.03, 0.001, np.nan)] == ["", "*", "**", "***", ""]

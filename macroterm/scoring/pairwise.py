"""Tests of one forecast against another, with overlapping horizons.

They are one-sided: a small p-value says that the model is more accurate than its rival. Errors
have origins on their first axis, and further axes give as many tests.
"""

from scipy.special import stdtr

from macroterm.arrays import Array
from macroterm.scoring.cosines import projections, t_statistics


def diebold_mariano(rival_errors: Array, errors: Array, horizon: int) -> Array:
    """P-values of Diebold and Mariano's (1995) test on squared errors."""
    return positive_mean_test(rival_errors**2 - errors**2, horizon)


def clark_west(nested_errors: Array, errors: Array, horizon: int) -> Array:
    """P-values of Clark and West's (2007) test of a model against a smaller one that it nests.

    Under the null the larger model only adds estimation noise, which is credited back to it.
    """
    noise = (nested_errors - errors) ** 2
    return positive_mean_test(nested_errors**2 - errors**2 + noise, horizon)


def positive_mean_test(gains: Array, horizon: int) -> Array:
    """P-values of "the mean gain is at most zero", by the fixed-b t-test."""
    projected = projections(gains, horizon)
    return stdtr(len(projected) - 1, -t_statistics(projected))


def stars(p_value: float) -> str:
    """One, two or three stars below 10%, 5% and 1%; none for a missing p-value."""
    return "*" * sum(bool(p_value < level) for level in (0.10, 0.05, 0.01))

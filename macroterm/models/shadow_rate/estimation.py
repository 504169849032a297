"""Maximum likelihood: starting values, the climb, and standard errors."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from macroterm.arrays import Array
from macroterm.fitted.status import FitStatus
from macroterm.models.shadow_rate.coordinates import (
    HIGHEST_ROOT,
    Place,
    at_coordinates,
    coordinates,
    free_moves,
)
from macroterm.models.shadow_rate.forwards import Forwards
from macroterm.models.shadow_rate.likelihood import Filtered
from macroterm.models.shadow_rate.pricing import Parameters, priced_curve
from macroterm.numerics.derivatives import delta_method
from macroterm.numerics.optimise.quasi_newton import Point, ascend
from macroterm.numerics.var import fit_var

TOLERANCE = 1e-6  # of the log-likelihood; 1e-4 left a forecast open by over 0.001 points
CREEP, CREEP_STEPS = 1e-4, 25  # a gain, over so many steps, that ends a search on the bound
SAME_PEAK = 1e-2  # of the log-likelihood
SLOW_ROOT = 0.997
FAST_ROOTS = (0.96, 0.985, 0.92)  # tried in turn, until a search converges at the highest point
LEAST_ERROR = 1e-4  # a hundredth of a basis point


@dataclass(frozen=True)
class Maximum:
    """Where a search ended. Its two estimates of minus the inverse Hessian serve the next one."""

    parameters: Parameters
    status: FitStatus
    learnt_metric: Array | None = None
    safe_metric: Array | None = None


def maximise(
    forwards: Forwards, bound: float, max_steps: int, earlier: Maximum | None = None
) -> Maximum:
    """The maximum likelihood estimate, from that of an `earlier` sample or from regressions.

    Where the two roots meet, two factors load alike and the likelihood has a trench, which a search
    crosses only by luck. Either side has a peak, so a search starts from each order of the roots.
    """
    if earlier and (warm := _climb(forwards, bound, max_steps, earlier)).status.converged:
        return warm
    attempts = []
    for fast in FAST_ROOTS:
        for roots in ([SLOW_ROOT, fast], [fast, SLOW_ROOT]):
            start = Maximum(starting_values(forwards, np.array(roots)), FitStatus(False))
            attempts.append(_climb(forwards, bound, max_steps, start))
        heights = [attempt.status.loglik or -np.inf for attempt in attempts]
        for attempt, height in zip(attempts, heights, strict=True):
            if attempt.status.converged and height > max(heights) - SAME_PEAK:
                return attempt
    return attempts[np.argmax(heights)]


def starting_values(forwards: Forwards, roots: Array) -> Parameters:
    """Without the bound, regressions give each month's factors, and the factors give the VAR."""
    level, nothing = float(np.nanmean(forwards.rates)), np.zeros((3, 3))
    start = Parameters(nothing[0], nothing, roots, nothing, level, 1.0)
    loadings = priced_curve(start, 0.0, int(forwards.ahead.max())).loadings[forwards.ahead]
    factors = (forwards.rates - level) @ np.linalg.pinv(loadings).T
    errors = forwards.rates - level - factors @ loadings.T
    spent = 3 / len(loadings)  # share of the degrees of freedom
    var = fit_var(factors)
    return replace(
        start,
        intercept=var.intercept,
        feedback=var.feedback,
        volatility=np.linalg.cholesky(var.covariance + 1e-10 * np.eye(3)),
        error_deviation=max(float(np.sqrt(np.nanmean(errors**2) / (1 - spent))), 0.01),
    )


def standard_errors(parameters: Parameters, forwards: Forwards, bound: float) -> Array:
    """Standard errors (22,) of `Parameters.values`, from the likelihood's curvature."""

    # Thirty times `delta_method`'s own steps, which the filter's rounding can swamp.
    top, moves = coordinates(parameters), 30 * free_moves(parameters)

    def gradient(step: Array) -> Array:
        point = _evaluate(forwards, bound, top + moves @ step)
        return point.gradient @ moves if point else np.full(len(step), np.nan)

    start = np.zeros(moves.shape[1])
    errors = delta_method(gradient, start, lambda step: at_coordinates(top + moves @ step).values)
    if parameters.roots[1] > HIGHEST_ROOT:  # the data cannot tell the level from the intercepts
        unknown = replace(parameters, intercept=np.full(3, np.nan), level=np.nan)
        errors[np.isnan(unknown.values)] = np.nan
    return errors


def _climb(forwards: Forwards, bound: float, max_steps: int, start: Maximum) -> Maximum:
    evaluate = partial(_evaluate, forwards, bound)
    first = evaluate(coordinates(start.parameters))
    if first is None:
        return Maximum(start.parameters, FitStatus(False, note="the likelihood is not finite"))
    safe = start.safe_metric

    def safe_metric(vector: Array) -> Array:
        nonlocal safe
        if start.safe_metric is None:  # it costs as much as a whole warm search
            safe = _inverse_information(forwards, bound, vector)
        assert safe is not None
        return safe

    with np.errstate(all="ignore"):  # gradients overflow in the trench
        ascent = ascend(evaluate, first, safe_metric, TOLERANCE, max_steps, start.learnt_metric)
    end, values = at_coordinates(ascent.point), ascent.detail.values
    # Toward a root of one the likelihood rises for ever, by amounts that no forecast feels.
    creeping = len(values) > CREEP_STEPS and values[-1] - values[-1 - CREEP_STEPS] < CREEP
    converged = ascent.converged or bool(creeping and end.roots.max() > HIGHEST_ROOT)
    note = "" if converged else "the search for the maximum did not converge"
    status = FitStatus(converged, ascent.iterations, ascent.value, note)
    return Maximum(end, status, ascent.detail.metric, safe)


def _evaluate(forwards: Forwards, bound: float, vector: Array) -> Point[Array] | None:
    with np.errstate(all="ignore"):
        place = Place(vector)
        parameters = place.parameters
        if parameters.roots.min() <= 0 or parameters.error_deviation < LEAST_ERROR:
            return None
        filtered = Filtered(parameters, forwards, bound)
        gradient = place.gradient(filtered.gradient())
    finite = np.isfinite(filtered.loglik) and np.isfinite(gradient).all()
    return Point(vector, filtered.loglik, gradient, vector) if finite else None


def _inverse_information(forwards: Forwards, bound: float, vector: Array) -> Array:
    """The inverse (22, 22) of the scores' outer product, with a ridge where the data say little."""
    step = 1e-7
    points = vector + step * np.eye(len(vector) + 1, len(vector))
    with np.errstate(all="ignore"):
        densities = np.array(
            [Filtered(Place(p).parameters, forwards, bound).by_month for p in points]
        )
    scores = np.nan_to_num(densities[:-1] - densities[-1]) / step
    information = scores @ scores.T
    return np.linalg.inv(information + np.diag(1e-10 * np.diag(information) + 1e-2))

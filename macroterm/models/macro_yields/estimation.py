"""Maximum likelihood: EM steps while they gain much, then quasi-Newton steps in EM's metric."""

from dataclasses import dataclass, replace

import numpy as np

from macroterm.arrays import Array
from macroterm.models.macro_yields.coordinates import Coordinates
from macroterm.models.macro_yields.expectation import Expectation, Smoother
from macroterm.models.macro_yields.maximisation import maximise
from macroterm.models.macro_yields.parameters import Parameters, Restrictions
from macroterm.numerics.optimise.quasi_newton import Point, ascend

# EM hands over once a step gains fewer log-likelihood points than this.
HANDOVER_GAIN = 1.0
# A start on a bound is moved this far inside, in the optimiser's coordinates.
START_MARGIN = 0.05
# Where EM is customarily stopped: a step gains less than this share of the log-likelihood.
CUSTOMARY_TOLERANCE = 1e-4
# The first of two stages has this many times the variance floor.
RAISED_FLOOR = 10


@dataclass(frozen=True)
class Estimate:
    """Where a search ended. `logliks` has the start and each step; `metric` serves a warm start."""

    expectation: Expectation
    logliks: Array
    converged: bool
    metric: Array | None = None


def estimate(
    smoother: Smoother,
    start: Parameters,
    restrictions: Restrictions,
    tolerance: float,
    max_steps: int,
    metric: Array | None = None,
) -> Estimate:
    """The maximum from `start`. With the `metric` of a neighbouring problem, EM is skipped."""
    coordinates = Coordinates(start, restrictions)
    expectation = smoother(coordinates.parameters(coordinates.vector(start, START_MARGIN)))
    logliks = [expectation.loglik]
    while metric is None and len(logliks) <= max_steps:
        proposal = maximise(expectation, restrictions)
        updated = smoother(coordinates.parameters(coordinates.vector(proposal, START_MARGIN)))
        gain = updated.loglik - expectation.loglik
        if gain > 0:
            expectation = updated
            logliks.append(updated.loglik)
        if not gain > HANDOVER_GAIN:
            break

    def point_at(vector: Array, found: Expectation) -> Point[Expectation]:
        return Point(vector, found.loglik, coordinates.score(vector, found), found)

    def evaluate(vector: Array) -> Point[Expectation] | None:
        try:
            with np.errstate(over="raise", invalid="raise"):
                return point_at(vector, smoother(coordinates.parameters(vector)))
        except (np.linalg.LinAlgError, FloatingPointError):  # a trial step went much too far
            return None

    top = ascend(
        evaluate,
        point_at(coordinates.vector(expectation.parameters), expectation),
        coordinates.em_metric,
        tolerance,
        max_steps + 1 - len(logliks),
        metric,
    )
    ascent = top.detail
    return Estimate(ascent.last, np.array(logliks + ascent.values), top.converged, ascent.metric)


def in_stages(
    smoother: Smoother,
    start: Parameters,
    restrictions: Restrictions,
    tolerance: float,
    max_steps: int,
) -> Estimate:
    """The maximum after a first climb under a raised floor, so that no variance collapses early."""
    raised = replace(restrictions, variance_floor=RAISED_FLOOR * restrictions.variance_floor)
    settled = estimate(smoother, start, raised, tolerance, max_steps).expectation.parameters
    return estimate(smoother, settled, restrictions, tolerance, max_steps)


def stop_early(
    smoother: Smoother, start: Parameters, restrictions: Restrictions, max_steps: int
) -> Estimate:
    """Plain EM up to its first small step, which is usually on a plateau far below the maximum."""
    expectation = smoother(start)
    logliks, gain = [expectation.loglik], np.inf
    while gain >= CUSTOMARY_TOLERANCE * abs(expectation.loglik) and len(logliks) <= max_steps:
        expectation = smoother(maximise(expectation, restrictions))
        gain = expectation.loglik - logliks[-1]
        logliks.append(expectation.loglik)
    # A fall beyond rounding is a fault, not a small step.
    stopped = -1e-6 < gain < CUSTOMARY_TOLERANCE * abs(expectation.loglik)
    return Estimate(expectation, np.array(logliks), bool(stopped))

"""The prices of risk by maximum likelihood, in the stages of the paper's section III."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import chdtri

from macroterm.arrays import Array, BoolArray
from macroterm.models.favar.kernels import regressed
from macroterm.models.favar.likelihood import Likelihood, Trial
from macroterm.models.favar.roots import search_roots
from macroterm.numerics.optimise.marquardt import minimise

TOLERANCE = 1e-4  # log-likelihood points that a Gauss-Newton step may still promise
SIGNIFICANCE = 0.05
MAX_ITERATIONS = 200
_SAME_PEAK = 1e-3  # log-likelihood points
# A refit that needs more has left the neighbourhood in which the entry looked weak.
_REFIT_ITERATIONS = 15
_REFUSED_REFITS = 4  # after so many, pruning ends with the zeros that it has


@dataclass(frozen=True)
class Stage:
    """One maximisation. `free` (K, K) marks the entries of lambda_1 that it estimated."""

    trial: Trial
    free: BoolArray
    converged: bool
    iterations: int


@dataclass(frozen=True)
class Stages:
    """The three maximisations: with lambda_1 at zero, wholly free, and without its weak entries."""

    constant: Stage
    unpruned: Stage
    pruned: Stage

    @property
    def converged(self) -> bool:
        return self.unpruned.converged and self.pruned.converged

    @property
    def iterations(self) -> int:
        return self.unpruned.iterations + self.pruned.iterations


def estimate_prices(likelihood: Likelihood, prune: float, earlier: Array | None = None) -> Stages:
    """The prices of risk at each stage. The last sets up to a share `prune` of lambda_1 to zero.

    `earlier` (K, K) is lambda_1 from a slightly shorter sample. Its zeros are kept for as long as a
    likelihood ratio test accepts them.
    """
    size = len(likelihood.state_means)
    with np.errstate(all="ignore"):  # a trial step may overflow, and is then refused
        nothing = np.zeros((size, size))
        constant = Stage(likelihood.trial(nothing), nothing != 0, True, 0)
        unpruned = _free_all(likelihood)
        pruned = replace(unpruned, iterations=0)
        if prune and unpruned.converged:
            kept = None if earlier is None else _keep_zeros(likelihood, unpruned, earlier)
            pruned = kept or _prune(likelihood, pruned, int(prune * size**2 + 1e-9))
    return Stages(constant, unpruned, pruned)


def maximise(likelihood: Likelihood, start: Array, free: BoolArray, max_iterations: int) -> Stage:
    """The maximum over lambda_0 and the `free` entries of lambda_1, from lambda_1 = `start`."""

    def evaluate(values: Array) -> Trial:
        sensitivities = np.zeros(free.shape)
        sensitivities[free] = values
        return likelihood.trial(sensitivities)

    found = minimise(
        evaluate,
        lambda trial: _profile_jacobian(likelihood, trial, free),
        start[free],
        TOLERANCE,
        max_iterations,
    )
    return Stage(found.detail, free, found.converged, found.iterations)


def inverse_information(jacobian: Array) -> Array:
    """(J'J)^-1 without forming J'J, whose condition is beyond double precision at times."""
    scale = np.maximum(np.linalg.norm(jacobian, axis=0), np.finfo(float).tiny)
    _, singular, right = np.linalg.svd(jacobian / scale, full_matrices=False)
    root = right / scale / np.maximum(singular, 1e-12)[:, None]
    return root.T @ root


def _profile_jacobian(likelihood: Likelihood, trial: Trial, free: BoolArray) -> Array:
    """The residuals' Jacobian by the free entries of lambda_1, with lambda_0 at its best."""
    jacobian = likelihood.jacobian(trial).reshape(-1, *trial.prices.shape)
    return regressed(jacobian[:, :, 1:][:, free], jacobian[:, :, 0])[1]


def _free_all(likelihood: Likelihood) -> Stage:
    """The best maximum from three sets of roots: the VAR's, spread ones and the best so far."""
    size = len(likelihood.state_means)
    starts = [np.linalg.eigvals(likelihood.feedback), 1 - np.geomspace(0.002, 0.4, size)]
    stages: list[Stage] = []
    for roots in [*starts, None]:
        if roots is None:
            lowest = min(stages, key=lambda stage: stage.trial.loss)
            roots = np.linalg.eigvals(likelihood.risk_neutral(lowest.trial.prices).feedback)
        rough = search_roots(likelihood, roots, TOLERANCE / 10)
        stage = maximise(likelihood, rough.detail, np.ones((size, size), bool), MAX_ITERATIONS)
        # Where the prices are huge, rounding decides their own test, and that of the roots holds.
        confirmed = rough.converged and abs(rough.value - stage.trial.loss) < _SAME_PEAK
        steps = rough.iterations + stage.iterations
        stage = replace(stage, converged=stage.converged or confirmed, iterations=steps)
        stages.append(stage)
        # Within one point of the ceiling, no other optimum can matter.
        if stage.converged and stage.trial.loss < 1:
            break
    best = min(stages, key=lambda stage: (not stage.converged, stage.trial.loss))
    return replace(best, iterations=sum(stage.iterations for stage in stages))


def _prune(likelihood: Likelihood, stage: Stage, count: int) -> Stage:
    """Drop the entry with the largest relative standard error, refit, and repeat.

    The paper drops them all at once. Entries that are weak because they stand in for each other
    then go together, which can cost hundreds of log-likelihood points.
    """
    critical = chdtri(1, SIGNIFICANCE)
    iterations, tried = 0, ~stage.free
    while (~stage.free).sum() < count and (tried & stage.free).sum() < _REFUSED_REFITS:
        values = stage.trial.prices[:, 1:][stage.free]
        covariance = inverse_information(_profile_jacobian(likelihood, stage.trial, stage.free))
        wald = np.where(tried[stage.free], np.inf, values**2 / np.diag(covariance))
        weakest = int(wald.argmin())
        if not wald[weakest] < critical:
            break
        entry = np.flatnonzero(stage.free)[weakest]
        free, start = stage.free.copy(), np.zeros(tried.shape)
        free.flat[entry], tried.flat[entry] = False, True
        # The others start where the quadratic approximation puts them.
        shift = covariance[weakest] * values[weakest] / covariance[weakest, weakest]
        start[stage.free] = values - shift
        refit = maximise(likelihood, start, free, _REFIT_ITERATIONS)
        iterations += refit.iterations
        if refit.converged and 2 * (refit.trial.loss - stage.trial.loss) < critical:
            stage = refit
    return replace(stage, iterations=iterations)


def _keep_zeros(likelihood: Likelihood, unpruned: Stage, earlier: Array) -> Stage | None:
    zeros = int((earlier == 0).sum())
    if not zeros:
        return replace(unpruned, iterations=0)
    stage = maximise(likelihood, earlier, earlier != 0, _REFIT_ITERATIONS)
    accepted = 2 * (stage.trial.loss - unpruned.trial.loss) < chdtri(zeros, SIGNIFICANCE)
    return stage if stage.converged and accepted else None

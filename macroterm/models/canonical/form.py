"""The canonical form (section 2.1, appendix A): from a few parameters to every yield.

Bonds are priced on N latent states X. The paper's X has a diagonal feedback, whose loadings
become collinear as two eigenvalues meet. Here the feedback is bidiagonal, the short rate is the
first state and the drift enters the last. The loadings are then divided differences of the
paper's: they span the same curves, and stay independent at equal eigenvalues and unit roots.

The spanning condition (4) is held the other way round, as P^N = delta_0 + delta_1 Z. That is
linear in the yields, and stays finite when yields hardly load on a macro factor.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.numerics.affine import MONTHLY_TO_PERCENT, AffineModel, Maturities, YieldMap, price
from macroterm.numerics.affine_kernels import back_substitute, recurse

COUPLING = 1 / 24  # the superdiagonal: any value gives the same model, this one a good scale
LARGEST_EIGENVALUE = 1.2  # estimates a little above one are usual with four factors
ON_BOUND = 1e-5
APART = 1e-3


@dataclass(frozen=True)
class RiskNeutral:
    """Risk-neutral dynamics of the latent states X = `offset` + `mixing` Z."""

    latent: AffineModel
    offset: Array  # (N,)
    mixing: Array  # (N, S)

    @property
    def eigenvalues(self) -> Array:
        """The eigenvalues (N,) of I + K_1^Q, largest first: one plus the paper's lambda^Q."""
        return np.sort(np.diag(self.latent.feedback))[::-1]

    @property
    def drift(self) -> float:
        """k_inf of Joslin, Singleton and Zhu, in percent a year each month."""
        with np.errstate(divide="ignore"):
            return float(self.latent.intercept[-1] * np.prod(COUPLING / (1 - self.eigenvalues[1:])))

    @property
    def long_run_rate(self) -> float:
        """r_inf, in percent a year. It does not exist (NaN) with a root of one or more."""
        largest = self.eigenvalues[0]
        return self.drift / (1 - largest) if largest < 1 else np.nan

    def curve(self, maturities: Maturities) -> YieldMap:
        """Yields at any maturities, as functions of Z."""
        latent = price(self.latent, maturities)
        return YieldMap(latent.at(self.offset), latent.loadings @ self.mixing)

    def bounds_hit(self) -> str:
        """A note on the eigenvalues that are on a bound, or ""."""
        edges = (0, LARGEST_EIGENVALUE)
        hit = [edge for edge in edges if (np.abs(self.eigenvalues - edge) < ON_BOUND).any()]
        return "; ".join(f"a risk-neutral eigenvalue is on its bound of {edge}" for edge in hit)


@dataclass(frozen=True)
class FormGradient:
    """Derivatives of a scalar by the like-named arguments of `CanonicalForm` and its methods."""

    angles: Array
    slopes: Array
    covariance: Array
    drift: float
    levels: Array


def eigenvalues_at(angles: Array) -> Array:
    """The eigenvalues (N,) at `angles`. A bound is a turning point, so needs no constraint."""
    return LARGEST_EIGENVALUE * np.sin(angles) ** 2


def angles_of(eigenvalues: Array) -> Array:
    """The search's coordinates (N,) for these eigenvalues: the inverse of `eigenvalues_at`."""
    return np.arcsin(np.sqrt(eigenvalues / LARGEST_EIGENVALUE))


def symmetry_breaking(angles: Array) -> list[Array]:
    """Moves of the angles that part equal eigenvalues, or take one off its bound.

    By symmetry the likelihood has no slope along them, whether or not it is at a maximum.
    """
    eigenvalues = eigenvalues_at(angles)
    order = np.argsort(eigenvalues)
    gaps = np.diff([0, *eigenvalues[order], LARGEST_EIGENVALUE])
    rises = np.diag(np.copysign(1, np.sin(2 * angles)))[order]
    return list(np.diff(rises, axis=0, prepend=0, append=0)[gaps <= APART])


class CanonicalForm:
    """Pricing at given eigenvalues, `slopes` delta_1 (N, S) and `covariance` Sigma (S, S).

    `weights` is W^N (N, J). The intercepts are linear in the two remaining parameters, the latent
    `drift` and the `levels` delta_0 (N,), so those are arguments of the methods.
    """

    def __init__(
        self, angles: Array, slopes: Array, covariance: Array, weights: Array, maturities: IntArray
    ) -> None:
        self.angles, self.covariance = angles, covariance
        self.weights, self.maturities = weights, maturities
        count = len(angles)
        self._axes, coupling, self._alive = _layout(count, tuple(maturities.tolist()))
        self._feedback = coupling + self._axes * eigenvalues_at(angles)
        # n B_X for n = 0, 1, ... depends on the eigenvalues alone, so the gradient can reuse it.
        self._sums = np.zeros((len(self._alive), count))
        self._per_drift = self._recurse(self._axes[-1], 0 * coupling)
        self._latent_loadings = self._sums[maturities] / maturities[:, None]  # B_X, in A9
        self._inverse = np.linalg.inv(weights @ self._latent_loadings)
        self._mixing = self._inverse @ slopes
        self._latent_covariance = self._mixing @ covariance @ self._mixing.T
        self._monthly_covariance = self._latent_covariance / MONTHLY_TO_PERCENT
        self._convexity = self._recurse(np.zeros(count), self._monthly_covariance)
        self._on_portfolios = self._latent_loadings @ self._inverse
        self.loadings = self._latent_loadings @ self._mixing  # of the yields on Z, (J, S)

    def intercepts(self, drift: float, levels: Array) -> Array:
        """The yields' intercepts (J,) of equation A46, in percent a year."""
        latent = self._convexity + drift * self._per_drift
        return latent + self._on_portfolios @ (levels - self.weights @ latent)

    def nearest(self, target: Array, free: int) -> tuple[float, Array]:
        """The drift and levels, all but the last `free` zero, that best fit intercepts `target`."""
        levels = np.zeros(len(self.angles))
        fixed = len(levels) - free
        per_drift = self._per_drift - self._on_portfolios @ (self.weights @ self._per_drift)
        design = np.concatenate([per_drift[None], self._on_portfolios[:, fixed:].T])
        best = np.linalg.solve(design @ design.T, design @ (target - self.intercepts(0.0, levels)))
        levels[fixed:] = best[1:]
        return float(best[0]), levels

    def risk_neutral(self, drift: float, levels: Array) -> RiskNeutral:
        """The latent states' risk-neutral dynamics, which price any maturity."""
        first, last = self._axes[[0, -1]]
        latent = AffineModel(drift * last, self._feedback, self._latent_covariance, 0.0, first)
        return RiskNeutral(latent, self._offset(drift, levels), self._mixing)

    def gradient(
        self, drift: float, levels: Array, by_intercepts: Array, by_loadings: Array
    ) -> FormGradient:
        """A scalar's derivatives by the parameters, from those by the yields' coefficients."""
        by_levels = by_intercepts @ self._on_portfolios
        by_latent = by_intercepts - by_levels @ self.weights
        # The latent covariance depends on the latent loadings, so intercepts go back first.
        sums, maturities = self._sums, self.maturities
        by_month = self._alive @ (by_latent / maturities)
        by_covariance = (sums.T * by_month) @ sums * (-0.5 / MONTHLY_TO_PERCENT)
        by_mixing = self._latent_loadings.T @ by_loadings
        by_mixing += 2 * by_covariance @ self._mixing @ self.covariance
        by_slopes = self._inverse.T @ by_mixing
        by_latent_loadings = by_latent[:, None] * self._offset(drift, levels)
        by_latent_loadings += (by_loadings - self.weights.T @ by_slopes) @ self._mixing.T
        tilts = drift * self._axes[-1] - sums @ self._monthly_covariance
        by_sums = np.zeros(sums.shape)
        by_sums[maturities] = by_latent_loadings / maturities[:, None]
        by_eigenvalues = self._by_roots(by_month[:, None] * tilts) + self._by_roots(by_sums)
        return FormGradient(
            angles=by_eigenvalues * LARGEST_EIGENVALUE * np.sin(2 * self.angles),
            slopes=by_slopes,
            covariance=self._mixing.T @ by_covariance @ self._mixing,
            drift=(by_month @ sums)[-1],
            levels=by_levels,
        )

    def _recurse(self, intercept: Array, covariance: Array) -> Array:
        """The latent model's yield intercepts. It is `affine.price` without its checks."""
        totals = np.zeros(len(self._sums))
        recurse(intercept, self._feedback, covariance, self._axes[0], totals, self._sums)
        return totals[self.maturities] / self.maturities

    def _by_roots(self, by_sums: Array) -> Array:
        """A scalar's derivatives by the eigenvalues, from its direct ones by each n B_X."""
        back_substitute(self._feedback, by_sums)
        return (self._sums[:-1].T @ by_sums[1:]).diagonal()

    def _offset(self, drift: float, levels: Array) -> Array:
        latent = self._convexity + drift * self._per_drift
        return self._inverse @ (levels - self.weights @ latent)


@cache
def _layout(count: int, maturities: tuple[int, ...]) -> tuple[Array, Array, Array]:
    """The identity, the feedback's superdiagonal, and (months, J) ones while a bond lives."""
    alive = np.arange(max(maturities) + 1)[:, None] < np.array(maturities)
    return np.eye(count), COUPLING * np.eye(count, k=1), alive.astype(float)

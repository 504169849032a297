"""A fitted model, whichever of the four estimators made it, and its rotations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError
from macroterm.fitted.model import AffineCurve, between
from macroterm.fitted.status import FitStatus, with_root
from macroterm.models.canonical.form import RiskNeutral
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.var import Var


@dataclass(frozen=True)
class FactorModel:
    """Equations 6 (or 23) and 7 (or 8) for the risk factors Z = (M, P^L), yields in percent."""

    names: tuple[str, ...]  # of the S risk factors
    maturities: IntArray  # (J,)
    weights: Array  # the state's portfolios, (L, J)
    dynamics: Var  # K_0^P, I + K_1^P and Sigma
    curve: YieldMap  # the yields at `maturities`, as functions of Z
    error_sd: float  # sigma_y
    filtered: bool  # all yields have errors; otherwise the state's portfolios have none
    risk_neutral: RiskNeutral | None  # None for a factor-VAR
    status: FitStatus

    @property
    def macro_count(self) -> int:
        return len(self.names) - len(self.weights)

    def as_curve(self) -> AffineCurve:
        """The map from Z to yields. A factor-VAR's covers only the fitted maturities."""
        own = self.maturities.tolist()
        if self.risk_neutral:
            return AffineCurve(self.risk_neutral.curve, between(own[0], own[-1]))

        def rows(maturities: Sequence[int]) -> YieldMap:
            chosen = [own.index(maturity) for maturity in maturities]
            return YieldMap(self.curve.intercepts[chosen], self.curve.loadings[chosen])

        return AffineCurve(rows, own)

    def rotated(self, weights: Array, names: tuple[str, ...]) -> "FactorModel":
        """The same distribution with other portfolios (L, J) in the state (appendix C)."""
        if not self.filtered:
            raise InputError("Other exact portfolios make another model: estimate it afresh.")
        shift = np.concatenate([np.zeros(self.macro_count), weights @ self.curve.intercepts])
        turn = np.vstack([np.eye(self.macro_count, len(self.names)), weights @ self.curve.loadings])
        back, lags = np.linalg.inv(turn), self.dynamics.lags
        feedback = turn @ self.dynamics.feedback @ np.kron(np.eye(lags), back)
        dynamics = Var(
            shift + turn @ self.dynamics.intercept - feedback @ np.tile(shift, lags),
            feedback,
            turn @ self.dynamics.covariance @ turn.T,
        )
        curve = YieldMap(self.curve.at(-back @ shift), self.curve.loadings @ back)
        pricing = self.risk_neutral
        if pricing:
            mixing = pricing.mixing @ back
            pricing = RiskNeutral(pricing.latent, pricing.offset - mixing @ shift, mixing)
        return replace(
            self, names=names, weights=weights, dynamics=dynamics, curve=curve, risk_neutral=pricing
        )

    def spanning(self, weights: Array) -> tuple[Array, Array]:
        """gamma_0 (M,) and gamma_1 (M, N) of equation 4, for N portfolios `weights` (N, J)."""
        slopes = weights @ self.curve.loadings
        if len(weights) != len(self.names) or np.linalg.matrix_rank(slopes) < len(slopes):
            raise InputError(f"These portfolios do not span the {len(self.names)} risk factors.")
        gamma = np.linalg.inv(slopes)[: self.macro_count]
        return -gamma @ weights @ self.curve.intercepts, gamma


def status_of(
    loglik: float,
    dynamics: Var,
    risk_neutral: RiskNeutral | None,
    converged: bool = True,
    iterations: int = 0,
) -> FitStatus:
    """How an estimation went, with any bound or explosive root in its note."""
    root, bounds = dynamics.largest_root, risk_neutral.bounds_hit() if risk_neutral else ""
    notes = [
        "" if converged else "the search stopped short of a maximum",
        bounds,
        f"the historical dynamics are explosive (root {root:.4f})" if root >= 1 else "",
    ]
    note = "; ".join(filter(None, notes))
    status = FitStatus(converged, iterations, float(loglik), note, on_bound=bool(bounds))
    return with_root(status, root)

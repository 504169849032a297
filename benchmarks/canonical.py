"""The canonical model against the paper's formulas under scipy's BFGS, on the bundled data.

The baseline has the diagonal form, closed-form loadings in numpy and finite-difference gradients.
It starts once, from OLS, and its filter is statsmodels' compiled one. Ours searches from four
starts. Answers are compared by their log-likelihoods.
"""

from functools import partial

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from statsmodels.tsa.statespace.kalman_filter import KalmanFilter

from benchmarks.harness import Comparison, timed
from macroterm.arrays import Array
from macroterm.models.canonical.estimate import fit
from macroterm.models.canonical.forecaster import Canonical, CanonicalUnspanned
from macroterm.models.canonical.observations import Observations, observe, pricing_weights
from macroterm.models.interface import Request
from macroterm.numerics.regression import ols
from macroterm.numerics.var import fit_var
from macroterm.panels.known import Known, known_at
from macroterm.race.loop import forecast_together
from macroterm.race.origins import origins_of_batch
from macroterm.settings.base import Sample
from macroterm.settings.studies.canonical import CanonicalModel
from macroterm.sources.build import bundled_panels

TOLERANCE = 0.05
SAMPLED_ORIGINS = 2  # of each forecaster; the baseline's time is scaled up to all of them
FIRST_EIGENVALUES = (0.998, 0.96, 0.9, 0.6)
LOG_TWO_PI = np.log(2 * np.pi)


def run() -> list[Comparison]:
    known = known_at(None, *bundled_panels(), Sample(start="1972-01"))
    paper = known.at(pd.Period("2003-12", "M"))
    return [_exact(paper), _filtered(paper), _race(known)]


class _Plain:
    """A point is the eigenvalues, k_inf, the free rows of (delta_0, delta_1) and Sigma's factor."""

    def __init__(self, data: Observations, spanned: bool = True) -> None:
        self.data, self.factors, self.var = data, data.factors, fit_var(data.factors)
        self.size, self.fixed = len(data.names), len(data.weights)
        self.count = self.size if spanned else self.fixed
        self.weights, self.lower = pricing_weights(data, self.count), np.tril_indices(self.size)
        shocks = self.var.residuals(self.factors)
        self.shocks = shocks[np.isfinite(shocks).all(axis=1)]
        if not spanned:
            self.factors[:, : -self.fixed] = np.nan_to_num(self.factors[:, : -self.fixed])
        self.delta = ols(data.yields @ self.weights.T, self.factors).coefficients.T
        root = np.linalg.cholesky(self.var.covariance)[self.lower]
        self.start = np.r_[
            FIRST_EIGENVALUES[: self.count], 0.02, self.delta[self.fixed :].ravel(), root
        ]

    def curve(self, point: Array) -> tuple[Array, Array, Array]:
        """Intercepts, loadings and Sigma."""
        roots, drift, cut = point[: self.count], point[self.count], -len(self.lower[0])
        delta, root = self.delta.copy(), np.zeros((self.size, self.size))
        delta[self.fixed :] = point[self.count + 1 : cut].reshape(-1, self.size + 1)
        root[self.lower] = point[cut:]
        at = self.data.maturities
        sums = (1 - roots ** np.arange(at[-1] + 1)[:, None]) / (1 - roots)
        latent = sums[at] / at[:, None]
        inverse = np.linalg.inv(self.weights @ latent)
        convexity = ((sums @ inverse @ delta[:, 1:] @ root) ** 2).sum(axis=1) / 2400
        level = np.cumsum(drift * sums[:, 0] - convexity)[at - 1] / at
        intercepts = level + latent @ inverse @ (delta[:, 0] - self.weights @ level)
        return intercepts, latent @ inverse @ delta[:, 1:], root @ root.T

    def exact_loss(self, point: Array) -> float:
        intercepts, loadings, covariance = self.curve(point)
        errors = (self.data.yields - intercepts - self.factors @ loadings.T)[1:]
        errors = errors[np.isfinite(errors).all(axis=1)]
        count = len(errors) * (errors.shape[1] - self.fixed)
        loss = count * (LOG_TWO_PI + np.log(np.sum(errors**2) / count) + 1)
        loss += len(self.shocks) * (self.size * LOG_TWO_PI + np.linalg.slogdet(covariance)[1])
        loss += np.sum(self.shocks @ np.linalg.inv(covariance) * self.shocks)
        jacobian = np.linalg.slogdet(self.data.weights @ self.data.weights.T)[1]
        return float(loss - len(errors) * jacobian) / 2

    def fit_exact(self) -> tuple[float, Array]:
        with np.errstate(all="ignore"):
            found = minimize(self.exact_loss, self.start, method="BFGS", jac="3-point")
        return -found.fun, found.x

    def fit_filtered(self) -> float:
        size, macro = self.size, self.size - self.fixed
        observations = np.hstack([self.data.macro, self.data.yields]).copy(order="C")
        space = KalmanFilter(observations.shape[1], size, selection=np.eye(size))
        space.bind(observations)
        space.initialize_known(self.factors[0], 100 * np.eye(size))
        space.loglikelihood_burn = 1
        cuts = np.cumsum([1, size, size**2])

        def loss(point: Array) -> float:
            log_sd, space["state_intercept"], feedback, rest = np.split(point, cuts)
            intercepts, loadings, space["state_cov"] = self.curve(rest)
            space["transition"] = feedback.reshape(size, size)
            space["obs_intercept"] = np.r_[np.zeros(macro), intercepts]
            space["design"] = np.vstack([np.eye(macro, size), loadings])
            noise = np.full(len(loadings), np.exp(2 * log_sd[0]))
            space["obs_cov"] = np.diag(np.r_[np.zeros(macro), noise])
            return float(np.nan_to_num(-space.loglike(), nan=np.inf))

        spread = ols(self.data.yields, self.factors).residuals.std()
        var = self.var
        start = np.r_[np.log(spread), var.intercept, var.feedback.ravel(), self.fit_exact()[1]]
        with np.errstate(all="ignore"):
            return float(-minimize(loss, start, method="BFGS", options={"gtol": 0.1}).fun)


def _exact(known: Known) -> Comparison:
    settings = CanonicalModel()
    our_seconds, ours = timed(lambda: fit(known, settings).model.status.loglik or np.nan, 3)
    seconds, theirs = timed(lambda: _Plain(observe(known, settings)).fit_exact()[0], 1, False)
    task = "GM4(g, pi) with exact portfolios, 384 months, from cold"
    baseline = "scipy BFGS, numerical gradient"
    return Comparison(task, baseline, our_seconds, seconds, abs(ours - theirs), TOLERANCE)


def _filtered(known: Known) -> Comparison:
    settings = CanonicalModel(yield_factors=1)
    our_seconds, ours = timed(lambda: fit(known, settings, "TS").model.status.loglik or np.nan, 1)
    seconds, theirs = timed(lambda: _Plain(observe(known, settings)).fit_filtered(), 1, False)
    task = "GM3(g, pi) by the Kalman filter, 384 months, from cold"
    baseline = "scipy BFGS, numerical gradient, statsmodels' filter"
    return Comparison(task, baseline, our_seconds, seconds, abs(ours - theirs), TOLERANCE)


def _race(known: Known) -> Comparison:
    settings, origins = CanonicalModel(), origins_of_batch(known, "1990-01")
    request = Request((1, 3, 6, 12, 24), (3, 6, 12, 24, 36, 60, 84, 120))
    sampled = np.linspace(0, len(origins) - 1, SAMPLED_ORIGINS + 2).astype(int)[1:-1]
    our_seconds, differences = 0.0, []
    for kind in (Canonical, CanonicalUnspanned):
        make = partial(kind, settings)
        spent, ours = timed(
            partial(forecast_together, {"": make}, known, origins, request), 1, False
        )
        our_seconds += spent
        for row in sampled:
            plain = _Plain(observe(known.at(origins[row]), settings, kind.spanned), kind.spanned)
            loglik, _ = plain.fit_exact()
            differences.append(abs(ours.fits["loglik"][row] - loglik))
    task = f"Both canonical forecasters at {len(origins)} origins"
    baseline = f"scipy BFGS afresh, to check {len(differences)} of the fits"
    return Comparison(task, baseline, our_seconds, None, float(np.max(differences)), TOLERANCE)

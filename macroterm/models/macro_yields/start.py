"""The two-step estimator of Appendix E, from which EM starts and at which loadings are anchored."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macroterm.arrays import Array, BoolArray
from macroterm.fitted.model import autoregressions
from macroterm.models.macro_yields.identification import nearest_rotation
from macroterm.models.macro_yields.parameters import (
    CURVE_FACTORS,
    Parameters,
    Restrictions,
    floored,
)
from macroterm.numerics import nelson_siegel
from macroterm.numerics.components import principal_components
from macroterm.numerics.var import fit_var
from macroterm.settings.studies.macro_yields import MacroYieldsModel


@dataclass(frozen=True)
class TwoStep:
    """The two-step estimate. `factors` (T, k) is NaN in months whose data do not determine it."""

    parameters: Parameters
    factors: Array


def two_step(data: Array, settings: MacroYieldsModel, like: Parameters | None = None) -> TwoStep:
    """Least squares on Nelson-Siegel factors and principal components, as if they were observed.

    `data` (T, N) has the yields, then the standardised macro series. The macro factors have unit
    variance. They are turned to resemble those of `like`, which changes no fitted value.
    """
    yields = len(settings.maturities)
    estimated = _estimated_measurement(data.shape[1], settings)
    curve = nelson_siegel.factors(
        pd.DataFrame(data[:, :yields], columns=list(settings.maturities)), settings.decay
    ).to_numpy()
    factors = np.hstack([curve, _macro_factors(data[:, yields:], curve, settings)])

    measurement = np.zeros(estimated.shape)
    measurement[:yields, 1 : 1 + CURVE_FACTORS] = nelson_siegel.loadings(
        settings.maturities, settings.decay
    )
    design = _with_constant(factors)
    measurement += _regress(data - design @ measurement.T, design, estimated)
    if like is not None:
        turn = nearest_rotation(measurement[:, 1:], like.loadings)
        measurement[:, 1:], factors = measurement[:, 1:] @ turn, factors @ turn

    noise = data - _with_constant(factors) @ measurement.T
    persistence, noise_variance = autoregressions(noise)
    var = fit_var(factors)
    dynamics = np.column_stack([var.intercept, var.feedback])
    if not settings.macro_predicts_curve:
        dynamics = _regress(factors[1:], _with_constant(factors[:-1]), _free_dynamics(settings))
    parameters = Parameters(
        measurement,
        persistence,
        np.maximum(noise_variance, settings.variance_floor),
        np.ascontiguousarray(dynamics),
        floored(var.covariance, settings.variance_floor),
        factors[np.isfinite(factors).all(axis=1).argmax()].copy(),
        settings.decay,
    )
    return TwoStep(parameters, factors)


def restrictions_of(series_count: int, settings: MacroYieldsModel) -> Restrictions:
    """Which parameters an estimation on `series_count` series may move under `settings`."""
    return Restrictions(
        np.array(settings.maturities, dtype=float),
        _estimated_measurement(series_count, settings) & (settings.loadings == "free"),
        _free_dynamics(settings),
        settings.estimate_decay,
        settings.variance_floor,
    )


def _estimated_measurement(series_count: int, settings: MacroYieldsModel) -> BoolArray:
    """The entries of a and Gamma that the model does not fix (equation 4, Appendix D)."""
    yields, macro = len(settings.maturities), 1 + CURVE_FACTORS
    mask = np.ones((series_count, macro + settings.macro_factors), dtype=bool)
    mask[:yields, :macro] = False
    mask[:yields, macro:] = settings.structure == "unrestricted"
    mask[yields:, 1:macro] = settings.structure != "block_diagonal"
    return mask


def _free_dynamics(settings: MacroYieldsModel) -> BoolArray:
    count = CURVE_FACTORS + settings.macro_factors
    mask = np.ones((count, 1 + count), dtype=bool)
    mask[:CURVE_FACTORS, 1 + CURVE_FACTORS :] = settings.macro_predicts_curve  # A_yx
    return mask


def _macro_factors(macro: Array, curve: Array, settings: MacroYieldsModel) -> Array:
    if not settings.macro_factors:
        return np.empty((len(macro), 0))
    if settings.structure != "block_diagonal":
        design = _with_constant(curve)
        everything = np.ones((macro.shape[1], design.shape[1]), dtype=bool)
        macro = macro - design @ _regress(macro, design, everything).T
    scores = principal_components(macro, settings.macro_factors).scores
    return scores / np.nanstd(scores, axis=0, ddof=1)


def _with_constant(factors: Array) -> Array:
    return np.column_stack([np.ones(len(factors)), factors])


def _regress(targets: Array, design: Array, included: BoolArray) -> Array:
    """Each column of `targets` on its `included` regressors, over its own observed months."""
    complete = np.isfinite(design).all(axis=1)
    targets, design = targets[complete], design[complete]
    observed = np.isfinite(targets)
    products = (design[:, :, None] * design[:, None, :]).reshape(len(design), -1)
    grams = (observed.T.astype(float) @ products).reshape(-1, design.shape[1], design.shape[1])
    grams = np.where(included[:, :, None] & included[:, None, :], grams, np.eye(design.shape[1]))
    slopes = np.where(observed, targets, 0).T @ design * included
    return np.linalg.solve(grams, slopes[:, :, None])[:, :, 0]

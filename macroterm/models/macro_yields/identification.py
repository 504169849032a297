"""One choice among the observationally equivalent macro factors (the paper's footnote 6)."""

import numpy as np

from macroterm.arrays import Array
from macroterm.models.macro_yields.parameters import CURVE_FACTORS, Parameters
from macroterm.numerics.regression import ols
from macroterm.settings.studies.macro_yields import MacroYieldsModel

_CURVE, _MACRO = slice(None, CURVE_FACTORS), slice(CURVE_FACTORS, None)


def nearest_rotation(loadings: Array, target: Array) -> Array:
    """The rotation or reflection (k, k) of the macro factors that takes `loadings` to `target`."""
    turn = np.eye(loadings.shape[1])
    left, _, right = np.linalg.svd(loadings[:, _MACRO].T @ target[:, _MACRO])
    turn[_MACRO, _MACRO] = left @ right
    return turn


def turned(parameters: Parameters, target: Array) -> Parameters:
    """The same model, its macro factors rotated and signed to have loadings nearest `target`."""
    turn = nearest_rotation(parameters.loadings, target)
    return parameters.in_basis(np.zeros(len(turn)), turn.T)


def normalised(
    parameters: Parameters, factors: Array, target: Array, settings: MacroYieldsModel
) -> Parameters:
    """Free estimates in the form that the two-step factors have, as far as the structure allows.

    The smoothed macro factors become uncorrelated, with each other and with the curve's, and get
    mean zero and unit variance. Where yields load on them, those loadings are made orthogonal to
    Nelson and Siegel's instead.
    """
    if not settings.macro_factors:
        return parameters
    shift, basis = np.zeros(parameters.factor_count), np.eye(parameters.factor_count)
    macro = factors[:, _MACRO]
    if settings.structure == "unspanned":
        on_curve = ols(macro, factors[:, _CURVE])
        shift[_MACRO], macro = -on_curve.coefficients[0], on_curve.residuals
        basis[_MACRO, _CURVE] = -on_curve.coefficients[1:].T
    elif settings.structure == "block_diagonal":
        shift[_MACRO] = -macro.mean(axis=0)
    else:
        of_yields = parameters.loadings[: len(settings.maturities)]
        basis[_CURVE, _MACRO] = np.linalg.pinv(of_yields[:, _CURVE]) @ of_yields[:, _MACRO]
    root = np.linalg.cholesky(np.atleast_2d(np.cov(macro.T)))
    shift[_MACRO], basis[_MACRO] = (np.linalg.solve(root, part[_MACRO]) for part in (shift, basis))
    return turned(parameters.in_basis(shift, basis), target)

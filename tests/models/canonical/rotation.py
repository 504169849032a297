"""The risk-neutral dynamics in terms of the risk factors, as an oracle for the pricing."""

import numpy as np

from macroterm.numerics.affine import AffineModel


def on_factors(pricing):
    """Equation A15: the dynamics of Z, or of P^L alone if the macro factors are unspanned."""
    latent, offset = pricing.latent, pricing.offset
    mixing = pricing.mixing[:, -len(offset) :]
    back = np.linalg.inv(mixing)
    return AffineModel(
        back @ (latent.intercept + latent.feedback @ offset - offset),
        back @ latent.feedback @ mixing,
        back @ latent.covariance @ back.T,
        float(offset[0]),
        mixing[0],
    )

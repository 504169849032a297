"""The numbers that decide the claims of the paper's abstract and conclusion."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from macroterm.studies.inflation_factor.designs import ALPHA, BETA, DESIGNS
from macroterm.studies.inflation_factor.variables import METHOD_NAMES

_LONG_BONDS = (120, 240, 360)


def simulation_claims(figures: Mapping[str, float]) -> dict[str, float]:
    """The claims' numbers by id, from the Monte Carlos' `figures`; NaN where one is missing."""
    cells = defaultdict(lambda: np.nan, figures)
    biases = [cells["mc.mean_alpha"] / ALPHA - 1, cells["mc.mean_beta"] / BETA - 1]
    claims = {"claim.bias": float(np.abs(biases).max())}
    for measure in ("factor_rmse", "volatility_rmse"):
        ratios = [
            cells[f"{design.prefix}.kalman.{measure}"] / cells[f"{design.prefix}.{rival}.{measure}"]
            for design in DESIGNS
            for rival in METHOD_NAMES.keys() - {"kalman"}
        ]
        claims[f"claim.{measure}"] = float(np.max(ratios))
    return claims


def forecast_claims(figures: Mapping[str, float]) -> dict[str, float]:
    """The claims' numbers by id: Table 9's p-values that nothing beats the rival models."""
    beaten = {"claim.beats_factor_analysis": ("M4", "M5", "M7"), "claim.beats_cp": ("M1",)}
    return {
        claim: float(
            np.max([figures.get(f"{m}.spa_mse.{n}", np.nan) for m in models for n in _LONG_BONDS])
        )
        for claim, models in beaten.items()
    }

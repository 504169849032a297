"""What a separate implementation found on the publishers' files, with the papers preset's samples.

These are not the papers' figures. Each is a value and how far from it ours may lie. Those of
macro-yields were computed with the consumption price index and EM stopped at its first small step.
"""

import pytest

TARGETS = {
    "inflation_factor": {
        "M1.slope.60": (1.53, 0.02),
        "M1.slope.120": (3.03, 0.02),
        "M1.slope.360": (8.78, 0.05),
        "M1.r2.60": (0.257, 0.003),
        "M1.r2.240": (0.299, 0.003),
        "M3.r2.60": (0.293, 0.02),
        "M3.r2.120": (0.329, 0.02),
        "M1.mse.120": (0.0092, 0.0002),
        "M1.mse.360": (0.0874, 0.001),
        "mc.kalman.factor_rmse": (0.135, 0.01),
        "mc.factor_analysis.factor_rmse": (0.137, 0.01),
        "mc.average.factor_rmse": (0.317, 0.02),
        "mc.kalman.volatility_rmse": (0.059, 0.01),
        "mc.factor_analysis.volatility_rmse": (0.056, 0.01),
        "mc.median_alpha": (0.079, 0.005),
        "mc.median_beta": (0.892, 0.01),
    },
    "macro_yields": {
        "V.3": (0.434, 0.04),
        "V.4": (0.319, 0.03),
        "V.5": (0.215, 0.03),
        "factors": (5, 0),
        "corr.production": (0.90, 0.04),
        "corr.real_rate": (0.58, 0.12),
        "r2.MY.24": (0.32, 0.06),
        "r2.MY.60": (0.25, 0.10),
        "r2.OY.24": (0.14, 0.03),
        "r2.CP.24": (0.20, 0.02),
        "r2.LN.24": (0.32, 0.04),
        "msfe.OY.h12.3": (1.08, 0.06),
        "msfe.OY.h12.60": (1.26, 0.06),
        "msfe.MY.h12.3": (0.78, 0.12),
        "msfe.MY.h12.60": (1.07, 0.15),
        "msfe.MY.h24.3": (0.74, 0.15),
    },
    "favar": {
        "share.1": (0.237, 0.02),
        "share.2": (0.136, 0.02),
        "error_sd.12": (0.395, 0.05),
        "error_sd.120": (0.764, 0.08),
        "rmse.random_walk.h6.12": (1.101, 0.01),
        "rmse.random_walk.h12.24": (1.816, 0.01),
        "relative_rmse.h6.1": (0.67, 0.06),
        "relative_rmse.h12.1": (0.74, 0.06),
        "relative_rmse.h12.12": (0.95, 0.08),
        "relative_rmse.h12.120": (1.28, 0.12),
    },
    "canonical": {
        "GM3_g_pi.sigma_bp": (37.4, 6),
        "GM3_g_pi.rmse_bp.12": (37, 3),
        "GM4_g_pi.rmse_bp.12": (14, 1.5),
        "GM4_g_pi.rmse_bp.24": (17, 1.5),
        "GM4_g_pi.rmse_bp.60": (10, 1.5),
    },
    "macro_risks": {
        "mean.growth_lag": (0.313, 0.02),
        "mean.survey": (0.797, 0.05),
        "sd.growth": (0.0078, 0.0002),
        "sd.inflation": (0.0064, 0.0002),
        "skew.inflation": (-1.50, 0.1),
        "corr": (0.098, 0.03),
    },
}


def assert_targets(study, figures, variant=None):
    """`figures` are the study's `Findings.figures`, under the main reading or a variant."""
    suffix = f"@{variant}" if variant else ""
    ours = {key: figures[key + suffix] for key in TARGETS[study]}
    assert ours == {
        key: pytest.approx(value, abs=tolerance)
        for key, (value, tolerance) in TARGETS[study].items()
    }

"""The paper's families of models, each fitted by all four estimators."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Table
from macroterm.models.canonical.estimate import ESTIMATORS, CanonicalFit, fit_each
from macroterm.panels.known import Known
from macroterm.progress import progress
from macroterm.settings.studies.canonical import CanonicalModel, CanonicalStudy

BASIS_POINTS = 100
LABELS = {
    "GM3_g": "GM3(g)",
    "GM3_g_pi": "GM3(g, pi)",
    "GM4_g_pi": "GM4(g, pi)",
    "GY4": "GY4",
    "GM4_g_pi_lags": "GM4(g, pi), VAR(p)",
}
TS, FVN = "no-arbitrage (TS)", "factor-VAR (FVn)"  # in legends

Fits = dict[str, dict[str, CanonicalFit]]  # by family, then by estimator


def families(settings: CanonicalStudy) -> dict[str, CanonicalModel]:
    """The settings of the paper's families by name, or two simple ones if they cannot be made."""
    model = settings.model.model_copy(update={"weights": None, "lags": 1})
    if len(model.macro_factors) != 2 or len(model.maturities) < 6:
        return {"spanned": model, "unspanned": model}
    growth = dict(list(model.macro_factors.items())[:1])
    changes: dict[str, dict[str, object]] = {
        "GM3_g": {"macro_factors": growth},
        "GM3_g_pi": {"yield_factors": 1},
        "GM4_g_pi": {},
        "GY4": {"macro_factors": {}, "yield_factors": 4},
        "GM4_g_pi_lags": {"lags": settings.higher_lags},
        "unspanned": {},
    }
    common = {"yield_factors": 2}
    return {name: model.model_copy(update=common | change) for name, change in changes.items()}


def fit_families(known: Known, settings: CanonicalStudy, seed: int) -> Fits:
    """The fits of each of `families`, by family and then by estimator."""
    models = families(settings)
    return {
        name: fit_each(known, model, ESTIMATORS, name != "unspanned", seed)
        for name, model in progress(list(models.items()), "canonical: families")
    }


def nearest(fitted: CanonicalFit, *maturities: int) -> list[int]:
    """The fitted maturities closest to those that the paper shows."""
    available = fitted.model.maturities
    return sorted({int(available[np.abs(available - wanted).argmin()]) for wanted in maturities})


def estimates_table(fits: Fits) -> Table:
    """Likelihoods and risk-neutral parameters of the fits that converged."""
    rows = {}
    for family, group in fits.items():
        for kind, fitted in group.items():
            model, pricing = fitted.model, fitted.model.risk_neutral
            if not model.status.converged:
                continue
            row = {
                "log-likelihood": model.status.loglik,
                "error, bp": BASIS_POINTS * model.error_sd,
            }
            row["historical root"] = model.dynamics.largest_root
            if pricing:
                row |= {"k_inf": pricing.drift, "r_inf": pricing.long_run_rate}
                row |= {f"root {n + 1}": root for n, root in enumerate(pricing.eigenvalues)}
            rows[LABELS.get(family, family), kind] = row
    return Table(
        "estimates",
        "Maximum likelihood estimates",
        pd.DataFrame(
            list(rows.values()), pd.MultiIndex.from_tuples(rows, names=["family", "estimator"])
        ),
        note="TS is the no-arbitrage model and FV its factor-VAR; with n the state's portfolios "
        "have no error. Roots 1 to 4 are the eigenvalues of the risk-neutral feedback, and the "
        "historical root is the largest of the VAR's. The drift k_inf and the long-run short rate "
        "r_inf are in percent a year; r_inf does not exist with a root of one or more. Likelihoods "
        "are comparable within a family only.",
        digits=4,
    )

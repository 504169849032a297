"""Table 2: each shock's estimates, and their spread over re-estimations on simulated paths."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.exhibits import Table
from macroterm.models.macro_risks.bege import PARAMETERS
from macroterm.models.macro_risks.bege_estimation import BegeFit, censoring
from macroterm.models.macro_risks.risks import SHOCKS, MacroRisks
from macroterm.studies.macro_risks.paths import PathFit

LEAST_PATHS = 10
_PERCENTILES = {"5th percentile": 0.05, "median": 0.5, "95th percentile": 0.95}
_NOTE = (
    "p is the good side and n the bad; a side without rho has a constant shape. Percentiles come "
    "from re-estimating on simulated paths. A path is censored if a bound of the search held its "
    "estimate back. A dagger marks a percentile that could move without that bound, and a standard "
    "error is given only where no path is censored."
)


def bege_table(risks: MacroRisks, paths: Sequence[PathFit]) -> Table:
    """Table 2, with percentiles over those of the `paths` that converged."""
    parts, marks, notes = {}, {}, [_NOTE]
    for shock, fit in risks.fits.items():
        part = pd.DataFrame({"estimate": fit.process.values.ravel()}, PARAMETERS)
        censored = pd.DataFrame({"estimate": censoring(fit) != 0}, PARAMETERS)
        if usable := _usable(paths, shock):
            draws, held = _draws(usable), np.array([censoring(each) for each in usable])
            share = (held != 0).mean(axis=0)
            part["error"] = draws.std().where(share == 0)
            for name, level in _PERCENTILES.items():
                part[name], censored[name] = draws.quantile(level), _could_move(draws, held, level)
            part["share censored"] = share
            restricted = sum(any("volatility" in b for b in each.bounds) for each in usable)
            notes.append(
                f"{len(usable)} {shock} paths converged: {held.any(axis=1).sum()} of them "
                f"censored, and {restricted} on the model's own limits for a shape's volatility."
            )
        parts[shock] = part[part["estimate"] > 0]
        marks[shock] = censored.map(lambda marked: "†" if marked else "")
        if fit.bounds:
            notes.append(f"The {shock} estimate has {' and '.join(fit.bounds)}.")
    frame = pd.concat(parts, names=["shock", "parameter"])
    return Table(
        "table_2",
        "Maximum likelihood estimates for the supply and demand shocks",
        frame,
        " ".join(notes),
        digits=4,
        marks=pd.concat(marks).reindex_like(frame).astype(object).fillna(""),
    )


def path_deviations(paths: Sequence[PathFit]) -> dict[str, float]:
    """Standard errors as the paper defines them, censored paths included, for the scorecard."""
    return {
        f"table_2.{shock}.{name}.error": float(value)
        for shock in SHOCKS
        if (usable := _usable(paths, shock))
        for name, value in _draws(usable).std().dropna().items()
    }


def _usable(paths: Sequence[PathFit], shock: str) -> list[BegeFit]:
    fits = [each.fit for each in paths if each.shock == shock and each.fit.converged]
    return fits if len(fits) >= LEAST_PATHS else []


def _draws(fits: Sequence[BegeFit]) -> pd.DataFrame:
    draws = pd.DataFrame([each.process.values.ravel() for each in fits], columns=PARAMETERS)
    for side in "pn":  # a constant shape has no persistence
        draws.loc[draws[f"sigma_{side * 2}"] == 0, f"rho_{side}"] = np.nan
    return draws


def _could_move(draws: pd.DataFrame, held: Array, level: float) -> pd.Series:
    """Whether a quantile changes when the draws held back one way all go far in that direction."""
    quantile, far = draws.quantile(level), 1e9
    up, down = ((draws + way * far * (held == way)).quantile(level) for way in (1, -1))
    return (up > quantile) | (down < quantile)

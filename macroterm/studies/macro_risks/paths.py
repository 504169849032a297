"""The parametric bootstrap behind Table 2: each shock re-estimated on simulated paths."""

from collections.abc import Sequence
from dataclasses import dataclass

from macroterm.models.macro_risks.bege_estimation import BegeFit, refit_simulated
from macroterm.models.macro_risks.risks import MacroRisks, constant_sides
from macroterm.numerics.random import stream
from macroterm.progress import progress


@dataclass(frozen=True)
class PathFit:
    shock: str
    path: int
    fit: BegeFit


def refit_paths(
    risks: MacroRisks, constant: Sequence[str], paths: Sequence[int], seed: int
) -> list[PathFit]:
    """Both shocks' refits on each numbered path. The risks in `constant` keep a constant shape."""
    refits = []
    for path in progress(paths, "macro_risks paths"):
        for shock, fit in risks.fits.items():
            observed = risks.shocks[shock].notna().to_numpy()
            rng = stream(seed, f"macro_risks.{shock}", path)
            sides = constant_sides(constant, shock)
            refits.append(PathFit(shock, path, refit_simulated(fit.process, observed, sides, rng)))
    return refits

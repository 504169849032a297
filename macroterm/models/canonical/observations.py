"""The data of one estimation: yields, macro factors and the weights of the yield portfolios.

Shapes here and in the rest of the package: T months, J maturities, M macro factors, L yield
portfolios in the state, S = M + L risk factors, and N pricing factors (S, or L if unspanned).
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from macroterm.arrays import Array, IntArray
from macroterm.errors import InputError, ShortSample
from macroterm.numerics.components import principal_components, standardised
from macroterm.panels.known import Known
from macroterm.settings.base import Transform
from macroterm.settings.studies.canonical import CanonicalModel

FEWEST_MONTHS = 60
BELLY = 24  # the middle maturity of footnote 30's curvature

Groups = tuple[tuple[str, tuple[tuple[str, Transform], ...]], ...]  # `macro_factors`, hashable


@dataclass(frozen=True)
class Observations:
    """Monthly data with NaN for gaps. Yields are in percent a year."""

    months: pd.PeriodIndex
    maturities: IntArray  # (J,)
    yields: Array  # y, (T, J)
    macro: Array  # M_t, (T, M)
    weights: Array  # the first L rows of W, (L, J)
    names: tuple[str, ...]  # of the S risk factors

    @property
    def factors(self) -> Array:
        """The observed risk factors Z^o = (M, P^L), (T, S)."""
        return np.hstack([self.macro, self.yields @ self.weights.T])

    @property
    def complete_yields(self) -> Array:
        """The rows (n, J) of `yields` without a gap."""
        return self.yields[np.isfinite(self.yields).all(axis=1)]


def observe(known: Known, settings: CanonicalModel, spanned: bool = True) -> Observations:
    """The yields, macro factors and portfolio weights that `settings` make of `known`."""
    known.require_months(FEWEST_MONTHS, "the canonical model")
    key = "yield_factors" if spanned else "unspanned_yield_factors"
    count = getattr(settings, key)
    maturities = np.array(settings.maturities)
    yields = known.curve(settings.maturities).to_numpy(dtype=float)
    complete = yields[np.isfinite(yields).all(axis=1)]
    if len(complete) < FEWEST_MONTHS:
        raise ShortSample(
            f"The sample is too short for the canonical model: it needs {FEWEST_MONTHS} months "
            f"with all of its maturities, and {known.yields.index[0]} to {known.origin} has "
            f"{len(complete)}. Set an earlier `start`, a later `first_origin` or `end`, or other "
            "`maturities`."
        )
    if len(maturities) <= count:
        raise InputError(f"`{key}` is {count}: the model needs more `maturities` than that.")
    if settings.weights is None:
        weights, label = component_weights(complete, maturities, count), "PC"
    else:
        weights, label = np.array(settings.weights[:count]), "portfolio_"
        if np.linalg.matrix_rank(weights) < count:
            raise InputError(f"`{key}` is {count}: `weights` needs that many independent rows.")
    groups = tuple((name, tuple(group.items())) for name, group in settings.macro_factors.items())
    macro = _macro_factors(known, groups)
    return Observations(
        pd.PeriodIndex(known.yields.index),
        maturities,
        yields,
        np.reshape(macro, (len(macro), len(yields))).T,
        weights,
        (*settings.macro_factors, *(f"{label}{number + 1}" for number in range(count))),
    )


def component_weights(yields: Array, maturities: IntArray, count: int) -> Array:
    """Weights (count, J) of the principal components of complete `yields`.

    As in footnotes 8 and 30, the first's weights add up to one, and the second and third are as
    volatile as the slope and the curvature. Later ones have unit length.
    """
    components = principal_components(yields, count)
    weights = components.loadings.T.copy()
    weights[0] /= weights[0].sum()
    belly = yields[:, np.abs(maturities - BELLY).argmin()]
    shapes = (yields[:, -1] - yields[:, 0], yields[:, -1] + yields[:, 0] - 2 * belly)
    for row, shape in zip(range(1, count), shapes, strict=False):
        score = components.scores[:, row]
        weights[row] *= np.copysign(shape.std() / score.std(), score @ shape)
    return weights


def complement(weights: Array) -> Array:
    """Orthonormal weights (J - L, J) of the portfolios that are orthogonal to `weights`."""
    return np.linalg.svd(weights)[2][len(weights) :]


def pricing_weights(data: Observations, count: int) -> Array:
    """W^N (count, J): the state's portfolios, then the leading components of what they leave."""
    if count == len(data.weights):
        return data.weights
    others = complement(data.weights)
    leading = principal_components(data.complete_yields @ others.T, count - len(data.weights))
    extra = leading.loadings.T @ others
    # The basis of the complement is arbitrary, and a warm start needs the same signs each month.
    return np.vstack([data.weights, extra * np.copysign(1, extra[:, :1])])


@lru_cache(12)  # the race gives a year's origins to the spanned model, then to the unspanned one
def _macro_factors(known: Known, pairs: Groups) -> list[Array]:
    groups = {name: dict(group) for name, group in pairs}
    wanted = {label: transform for group in groups.values() for label, transform in group.items()}
    # One pass serves all factors, unless two of them transform one series differently.
    table = dict(zip(wanted, known.series(wanted).to_numpy().T, strict=True)) if wanted else {}
    factors = []
    for name, group in groups.items():
        if group.items() <= wanted.items():
            values = np.column_stack([table[label] for label in group])
        else:
            values = known.series(group).to_numpy()
        for label, column in zip(group, values.T, strict=True):
            seen = column[np.isfinite(column)]
            if len(seen) < FEWEST_MONTHS // 2 or np.ptp(seen) == 0:
                raise InputError(
                    f"{label}, of the macro factor {name}, is constant or has under "
                    f"{FEWEST_MONTHS // 2} values from {known.yields.index[0]} to {known.origin}. "
                    "Take it out of `macro_factors`, or move the sample."
                )
        component = principal_components(standardised(values), 1)
        factors.append(
            standardised(component.scores)[:, 0] * np.copysign(1, component.loadings[0, 0])
        )
    return factors

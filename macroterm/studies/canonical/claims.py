"""How near the no-arbitrage model comes to its factor-VAR, as shares of what is compared."""

from collections.abc import Iterable, Mapping
from itertools import product

import numpy as np

from macroterm.fitted.premia import term_premia
from macroterm.models.canonical.estimate import CanonicalFit
from macroterm.studies.canonical.families import Fits
from macroterm.studies.canonical.responses import impulse_responses

_INFLATION, _LEVEL, _SLOPE = 1, 2, 3  # places in the state, after growth


def claim_figures(fits: Fits, figures: Mapping[str, float]) -> dict[str, float]:
    """The claims' numbers by id, from the exercises' `figures`. An unconverged fit gives none."""
    found = {}
    if ratios := [value for key, value in figures.items() if ".ratio.TS_FV." in key]:
        found["no_arbitrage"] = float(np.abs(np.array(ratios) - 1).max())
    if gap := figures.get("GM3_g_pi.pc1.filtered_gap_bp"):
        found["filtering"] = (gap / figures["GM3_g_pi.pc1.change_bp"]) ** 2
    pairs = {name: group for name, group in fits.items() if group["TS"].model.status.converged}
    to_macro = list(product((_LEVEL, _SLOPE), (0, _INFLATION)))
    for name, family, cells in (
        ("responses", "GM3_g_pi", [(_LEVEL, _INFLATION)]),
        ("more_lags", "GM4_g_pi_lags", to_macro),
        ("unspanned", "unspanned", to_macro),
    ):
        if family in pairs:
            found[name] = _response_gap(pairs[family], cells)
    if "GM4_g_pi" in pairs:
        found["term_premia"] = _premium_gap(pairs["GM4_g_pi"])
    return {f"claim.{name}": value for name, value in found.items()}


def _response_gap(group: Mapping[str, CanonicalFit], cells: Iterable[tuple[int, int]]) -> float:
    """The largest gap of TS's and FVn's responses over its peak, in `cells` of (factor, shock)."""
    model, var = (impulse_responses(group[kind].model) for kind in ("TS", "FVn"))
    gaps, peaks = np.abs(model - var).max(axis=0), np.abs(model).max(axis=0)
    return float(max(gaps[cell] / peaks[cell] for cell in cells if cell[0] < len(gaps)))


def _premium_gap(group: Mapping[str, CanonicalFit]) -> float:
    """The standard deviation of TS's longest premium less FVn's, over that of TS's."""
    longest = int(group["TS"].model.maturities[-1])
    splits = (term_premia(group[kind].as_model(), [longest]).long(kind) for kind in ("TS", "FVn"))
    # Equation 22 splits the model's own yield.
    model, var = (rows.set_index("month").eval("term_premium - pricing_error") for rows in splits)
    return float((model - var).std() / model.std())

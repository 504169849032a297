"""Which models can run on a curve and a macro table, and the settings that fit them to it."""

from dataclasses import dataclass, field
from typing import Any

from macroterm.models.acm.settings import AcmSettings
from macroterm.models.favar.states import LEAST_MONTHS
from macroterm.models.inflation_factor.model import PAPER_SERIES
from macroterm.planning.macro import MacroParts
from macroterm.planning.sample import RaceSample
from macroterm.settings.base import Transform
from macroterm.settings.config import Config
from macroterm.settings.register import FORECASTERS

USUAL = Config()
_NO_TABLE, _NO_SURVEYS = "no macro table was given", "no surveys were given"
_TO_FIVE_YEARS = (
    *("acm", "acm_corrected"),
    *("cochrane_piazzesi", "ludvigson_ng", "cp_ln", "inflation_factor"),
)
MOST_SERIES = 15  # in the macro-yields model, whose paper has 14
_YEAR_ON_YEAR: dict[Transform, Transform] = {
    **dict.fromkeys((2, 3), "change_12"),
    **dict.fromkeys((5, 6), "growth_12"),
}


@dataclass
class Lineup:
    """`settings` are by dotted key. `left_out` gives each model's reason."""

    settings: dict[str, Any] = field(default_factory=dict)
    left_out: dict[str, str] = field(default_factory=dict)

    @property
    def models(self) -> list[str]:
        return [name for name in USUAL.race.models if name not in self.left_out]

    @property
    def listed(self) -> list[str]:
        """For `race.models`. The race itself leaves out, and explains, those that lack data."""
        kept = (None, _NO_TABLE, _NO_SURVEYS)
        return [name for name in USUAL.race.models if self.left_out.get(name) in kept]

    @property
    def reasons(self) -> dict[str, str]:
        """For `race.left_out`: a sentence on each model that is not `listed`."""
        absent = {name: why for name, why in self.left_out.items() if name not in self.listed}
        return {name: f"{why[0].upper()}{why[1:]}." for name, why in absent.items()}

    def require(self, met: bool, reason: str, *models: str) -> bool:
        for model in () if met else models:
            self.left_out.setdefault(model, reason)
        return met


def lineup(sample: RaceSample, macro: MacroParts | None) -> Lineup:
    chosen = Lineup()
    on_surveys = [name for name in USUAL.race.models if FORECASTERS[name].needs_surveys]
    chosen.require(False, _NO_SURVEYS, *on_surveys)
    on_macro = [name for name in USUAL.race.models if FORECASTERS[name].needs == "macro"]
    chosen.require(macro is not None, _NO_TABLE, *on_macro)
    _fit_to_curve(chosen, sample)
    if macro:
        _fit_to_macro(chosen, macro)
    return chosen


def _fit_to_curve(chosen: Lineup, sample: RaceSample) -> None:
    """The factor models see quoted yields only, since interpolated ones add nothing to them."""
    count = len(sample.maturities)
    for key, usual, least, models in (
        ("benchmarks.factor_maturities", USUAL.benchmarks.factor_maturities, 3, ["diebold_li"]),
        ("benchmarks.var_maturities", USUAL.benchmarks.var_maturities, 2, ["yield_var"]),
        (
            "macro_yields.model.maturities",
            USUAL.macro_yields.model.maturities,
            4,
            ["only_yields", "macro_yields"],
        ),
        (
            "favar.model.maturities",
            USUAL.favar.model.maturities,
            6,
            ["favar", "favar_anchored", "macro_var"],
        ),
        (
            "canonical.model.maturities",
            USUAL.canonical.model.maturities,
            5,
            ["canonical", "canonical_unspanned"],
        ),
    ):
        maturities = [n for n in sample.within(usual) if n in sample.quoted]
        maturities = maturities if len(maturities) >= least else list(sample.maturities)
        reason = f"the curve has {count} maturities, and at least {least} are needed"
        if chosen.require(len(maturities) >= least, reason, *models) and set(models) & {
            *chosen.models
        }:
            chosen.settings[key] = maturities
    if chosen.require(sample.quoted[-1] >= 60, "the curve ends before five years", *_TO_FIVE_YEARS):
        longest = min(sample.quoted[-1], AcmSettings().longest_maturity)
        chosen.settings["models.acm.longest_maturity"] = longest
    chosen.settings["models.expectations.min_errors"] = sample.min_errors


def _fit_to_macro(chosen: Lineup, macro: MacroParts) -> None:
    count = len(macro.usable)
    chosen.settings["models.trend_cycle.prices"] = macro.prices
    for least, models in (
        (2, ["macro_yields"]),
        (USUAL.favar.model.factors + 1, ["favar", "favar_anchored"]),
        (2 * USUAL.benchmarks.components, ["ludvigson_ng", "cp_ln"]),
    ):
        reason = f"the macro table has {count} long monthly series, and at least {least} are needed"
        chosen.require(count >= least, reason, *models)
    if "macro_yields" in chosen.models:
        series = _macro_yields_series(macro)
        chosen.settings["macro_yields.model.series"] = series
        factors = min(USUAL.macro_yields.model.macro_factors, len(series) - 1)
        chosen.settings["macro_yields.model.macro_factors"] = factors
        chosen.settings["macro_yields.model.join_after"] = LEAST_MONTHS
    roles = [name for series in USUAL.canonical.model.macro_factors.values() for name in series]
    for has, reason in (
        (macro.has, "a config must say which of your series are the paper's"),
        (macro.has_early, "the paper's series are too short at the first origin"),
    ):
        chosen.require(has(roles), reason, "canonical", "canonical_unspanned")
        chosen.require(has(USUAL.favar.model.series), reason, "macro_var")
        chosen.require(sum(has([name]) for name in PAPER_SERIES) >= 3, reason, "inflation_factor")


def _macro_yields_series(macro: MacroParts) -> dict[str, Transform]:
    """The paper's series if the table has most of them, and else the table's first."""
    usual = USUAL.macro_yields.model.series
    present = {name: how for name, how in usual.items() if macro.has([name])}
    if 2 * len(present) > len(usual):
        return present
    first = list(macro.usable.items())[:MOST_SERIES]
    return {name: _YEAR_ON_YEAR.get(code, code) for name, code in first}

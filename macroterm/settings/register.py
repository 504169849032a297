"""The one register of built-in models.

The race, the config, `api.fit`, the look-ahead test, and the report's labels and colours all follow
from an entry. Entries stand in the order in which tables show them.
"""

import importlib
from dataclasses import dataclass
from typing import Any, Literal

PACKAGE = "macroterm.models"


@dataclass(frozen=True)
class Entry:
    """A model, or a series that is shown like one.

    spoken: its name within a sentence.
    forecaster: `module:Class` under `macroterm.models`; None if it is not refitted in the race.
    section: the part of the config with its settings: a study's, `benchmarks`, or one of its own
        under `models`, whose class `settings` then names like `forecaster`.
    needs, needs_surveys: the data without which it cannot run.
    combined: whether it is a default member of `combination`.
    """

    label: str
    spoken: str
    description: str
    colour: str
    line: Literal["solid", "dashed", "dotted", "bold"] = "solid"
    forecaster: str | None = None
    section: str = "benchmarks"
    settings: str | None = None
    needs: Literal["yields", "macro"] = "yields"
    needs_surveys: bool = False
    has_term_premia: bool = False
    combined: bool = False

    @property
    def target(self) -> str:
        return f"{PACKAGE}.{self.forecaster}"


def imported(name: str) -> Any:
    """The class that `name` gives as `module:Class` under `macroterm.models`."""
    module, _, kind = name.partition(":")
    return getattr(importlib.import_module(f"{PACKAGE}.{module}"), kind)


# A paper's comparison model is drawn as a lighter, dashed form of its main model.
REGISTER = {
    "pool": Entry(
        "Pool",
        "the pool",
        "The equally weighted mean of a few models, each first raised to a floor.",
        "#b5174b",
        line="bold",
    ),
    "random_walk": Entry(
        "Random walk",
        "the random walk",
        "Every yield stays where it is.",
        "#222222",
        line="dotted",
        forecaster="benchmarks.yields:RandomWalk",
    ),
    "forward_rate": Entry(
        "Forward rate",
        "the forward rate",
        "Today's forward rate, with no term premium.",
        "#7d8590",
        forecaster="benchmarks.yields:ForwardRate",
    ),
    "expectations": Entry(
        "Expectations",
        "the expectations model",
        "The forward rate, less the mean of its past errors.",
        "#a8adb5",
        line="dashed",
        forecaster="expectations.model:Expectations",
        section="expectations",
        settings="expectations.settings:ExpectationsModel",
    ),
    "trend_cycle": Entry(
        "Trend and cycle",
        "the trend and cycle model",
        "Yields return to the level that trend inflation implies (after Cieslak and Povala).",
        "#c9a400",
        forecaster="trend_cycle.model:TrendCycle",
        section="trend_cycle",
        settings="trend_cycle.settings:TrendCycleModel",
        needs="macro",
    ),
    "diebold_li": Entry(
        "Diebold-Li",
        "the Diebold-Li model",
        "Autoregressions of Nelson-Siegel level, slope and curvature.",
        "#7b52ab",
        forecaster="benchmarks.yields:DieboldLi",
        combined=True,
    ),
    "yield_var": Entry(
        "Yield VAR",
        "the yield VAR",
        "A VAR(1) in a few yields.",
        "#8c613c",
        forecaster="benchmarks.yields:YieldVar",
        combined=True,
    ),
    "only_yields": Entry(
        "Only-yields",
        "the only-yields model",
        "The macro-yields factor model without its macro data.",
        "#56b4e9",
        line="dashed",
        forecaster="macro_yields.forecaster:OnlyYields",
        section="macro_yields",
        has_term_premia=True,
        combined=True,
    ),
    "macro_yields": Entry(
        "Macro-yields",
        "the macro-yields model",
        "Yield and macro factors (Coroneo, Giannone and Modugno).",
        "#0063a6",
        forecaster="macro_yields.forecaster:MacroYields",
        section="macro_yields",
        needs="macro",
        has_term_premia=True,
        combined=True,
    ),
    "macro_yields_free": Entry(
        "Macro-yields, free",
        "the macro-yields, free model",
        "The same by exact maximum likelihood.",
        "#00325c",
        line="dotted",
    ),
    "favar": Entry(
        "FAVAR",
        "the FAVAR",
        "No-arbitrage model on the factors of a large panel (Moench).",
        "#d55e00",
        forecaster="favar.forecaster:Favar",
        section="favar",
        needs="macro",
        has_term_premia=True,
        combined=True,
    ),
    "favar_anchored": Entry(
        "Anchored FAVAR",
        "the anchored FAVAR",
        "The FAVAR's forecast plus today's gap between each yield and the FAVAR's fit of it.",
        "#8f3b00",
        line="dotted",
        forecaster="favar.forecaster:FavarAnchored",
        section="favar",
        needs="macro",
    ),
    "macro_var": Entry(
        "Macro VAR",
        "the macro VAR",
        "Moench's comparison model, on a few macro series.",
        "#f0a53c",
        line="dashed",
        forecaster="favar.forecaster:MacroVar",
        section="favar",
        needs="macro",
        combined=True,
    ),
    "canonical": Entry(
        "Canonical",
        "the canonical model",
        "Gaussian model with spanned macro (Joslin, Le and Singleton).",
        "#00805f",
        forecaster="canonical.forecaster:Canonical",
        section="canonical",
        needs="macro",
        has_term_premia=True,
        combined=True,
    ),
    "canonical_unspanned": Entry(
        "Unspanned canonical",
        "the unspanned canonical model",
        "The same with unspanned macro factors.",
        "#6cc08b",
        line="dashed",
        forecaster="canonical.forecaster:CanonicalUnspanned",
        section="canonical",
        needs="macro",
        has_term_premia=True,
        combined=True,
    ),
    "acm": Entry(
        "ACM",
        "the ACM model",
        "Five yield factors, priced by three regressions (Adrian, Crump and Moench).",
        "#8b1a1a",
        forecaster="acm.model:Acm",
        section="acm",
        settings="acm.settings:AcmSettings",
        has_term_premia=True,
    ),
    "acm_corrected": Entry(
        "ACM, corrected",
        "the corrected ACM model",
        "The same without the small-sample bias of its VAR (after Bauer, Rudebusch and Wu).",
        "#e0726a",
        line="dashed",
        forecaster="acm.model:AcmCorrected",
        section="acm",
        settings="acm.settings:AcmSettings",
        has_term_premia=True,
    ),
    "shadow_rate": Entry(
        "Shadow rate",
        "the shadow rate model",
        "Three factors, and a short rate that cannot fall below a bound (Wu and Xia).",
        "#7a5c00",
        forecaster="shadow_rate.model:ShadowRate",
        section="shadow_rate",
        settings="shadow_rate.settings:ShadowRateSettings",
        has_term_premia=True,
    ),
    "survey_anchored": Entry(
        "Survey-anchored",
        "the survey-anchored model",
        "Trends and cycles in rates and inflation, with expectations tied to surveys.",
        "#00879e",
        forecaster="survey_anchored.model:SurveyAnchored",
        section="survey_anchored",
        settings="survey_anchored.settings:SurveyAnchoredSettings",
        needs="macro",
        needs_surveys=True,
        has_term_premia=True,
    ),
    "combination": Entry(
        "Combination",
        "the combination",
        "The equally weighted mean of the papers' models and their benchmarks, with no floor.",
        "#a98fa8",
        line="dashed",
    ),
    "historical_mean": Entry(
        "Historical mean",
        "the historical mean",
        "The mean of past excess returns.",
        "#444c56",
        line="dotted",
        forecaster="benchmarks.returns:HistoricalMean",
    ),
    "cochrane_piazzesi": Entry(
        "Cochrane-Piazzesi",
        "the Cochrane-Piazzesi model",
        "Excess returns on a factor of forward rates.",
        "#1aa3a3",
        forecaster="benchmarks.returns:CochranePiazzesi",
        combined=True,
    ),
    "ludvigson_ng": Entry(
        "Ludvigson-Ng",
        "the Ludvigson-Ng model",
        "Excess returns on a factor of macro components.",
        "#8f9400",
        forecaster="benchmarks.returns:LudvigsonNg",
        needs="macro",
        combined=True,
    ),
    "cp_ln": Entry(
        "CP+LN",
        "the CP+LN model",
        "Excess returns on both of those factors.",
        "#3b3f8f",
        line="dashed",
        forecaster="benchmarks.returns:CpLn",
        needs="macro",
        combined=True,
    ),
    "inflation_factor": Entry(
        "Inflation factor",
        "the inflation factor model",
        "Excess returns on inflation and its volatility (Audrino, Corsi and Filipova).",
        "#d873b0",
        forecaster="inflation_factor.forecaster:InflationFactor",
        section="inflation_factor",
        needs="macro",
        combined=True,
    ),
    "macro_risks": Entry(
        "Macro risks",
        "the macro risks model",
        "Supply and demand risks (Bekaert, Engstrom and Ermolov).",
        "#9b3fa5",
    ),
    # The published series. `acm` is ours, and no user's model can have a space in its name.
    "published acm": Entry(
        "New York Fed's ACM",
        "the New York Fed",
        "\N{COPYRIGHT SIGN} Federal Reserve Bank of New York, subject to its Terms of Use.",
        "#1c2430",
        line="dotted",
    ),
    "kim_wright": Entry(
        "Kim-Wright",
        "the Kim-Wright model",
        "Published by the Federal Reserve Board.",
        "#2b6cff",
    ),
}
FORECASTERS = {name: entry for name, entry in REGISTER.items() if entry.forecaster}
YARDSTICKS = ("random_walk", "forward_rate", "historical_mean")
# The first release refused these names for users' models. Under any later name, a user's model
# takes the place of the built-in one.
RESERVED = (
    *YARDSTICKS,
    *(name for name, entry in REGISTER.items() if entry.combined),
    *("combination", "macro_risks"),
)

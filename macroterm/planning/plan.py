"""The whole config for a user's curve, and the choices in it as sentences."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import reduce
from pathlib import Path
from typing import Any

from macroterm.errors import first_few
from macroterm.panels.gaps import gap_notes
from macroterm.panels.macro import MacroPanel
from macroterm.planning.macro import MacroParts, macro_parts
from macroterm.planning.models import USUAL, Lineup, lineup
from macroterm.planning.sample import DEMANDS, RaceSample, race_sample
from macroterm.settings.config import STUDIES
from macroterm.settings.market import Market
from macroterm.settings.sources import CURVES, MACRO_PANELS, NO_MACRO
from macroterm.sources.tables.monthly import MonthlyTable

_CODES = {5: "growth rates", 6: "growth rates", 2: "changes", 1: "levels"}


@dataclass(frozen=True)
class OwnTable:
    """A file's `settings` for the config, and its content."""

    settings: Mapping[str, Any]
    content: MonthlyTable

    @property
    def name(self) -> str:
        """The file's name, as far as a panel can have it."""
        stem = Path(self.settings["file"]).resolve().stem
        name = "_".join(re.findall("[A-Za-z0-9]+", stem))[:40].strip("_") or "table"
        return (
            name
            if name[0].isalpha() and name.lower() not in CURVES | MACRO_PANELS
            else f"my_{name}"
        )

    @property
    def panel(self) -> MacroPanel:
        return MacroPanel(self.content.monthly, self.content.codes)


@dataclass(frozen=True)
class Plan:
    """`settings` hold only what differs from the defaults."""

    settings: dict[str, Any]
    choices: list[str]


def plan_outlook(
    curve: OwnTable,
    market: Market,
    macro: OwnTable | None = None,
    prices: str = "",
    end: str | None = None,
) -> Plan:
    """`prices` is the heading of the macro table's price index."""
    yields = curve.content.monthly.loc[:end]
    sample = race_sample(Path(curve.settings["file"]).name, yields)
    parts = macro_parts(macro.panel, prices, sample) if macro else None
    models = lineup(sample, parts)
    usual_returns = USUAL.race.return_maturities
    keys: dict[str, Any] = {
        "market.name": market.name,
        "market.united_states": bool(market.united_states),
        "data.yields": curve.name,
        "data.macro": macro.name if macro else NO_MACRO,
        "data.curves": {curve.name: dict(curve.settings)},
        "data.interpolate": [] if sample.is_dense else [curve.name],
        "race.start": str(sample.start),
        "race.first_origin": str(sample.first_origin),
        "race.end": str(sample.end) if sample.end < yields.dropna(how="all").index[-1] else None,
        "race.horizons": list(sample.horizons),
        "race.maturities": list(sample.maturities),
        "race.return_maturities": [n for n in usual_returns if n <= sample.quoted[-1]],
        "race.models": models.listed,
        "race.left_out": models.reasons,
        "evaluation.bands.min_errors": sample.min_errors,
        **models.settings,
        **{f"{study}.enabled": False for study in STUDIES},
    }
    if macro and parts:
        transforms = {"transforms": parts.guessed | macro.settings.get("transforms", {})}
        table = {**macro.settings, **(transforms if parts.guessed else {})}
        keys["data.macro_panels"] = {macro.name: table}
    choices = [
        *_about_curve(curve, sample, market),
        *(_about_macro(macro, parts) if macro and parts else ()),
        *_about_models(models),
    ]
    return Plan(_nested(keys), choices)


def _nested(keys: Mapping[str, Any]) -> dict[str, Any]:
    usual, settings = USUAL.model_dump(mode="json"), dict[str, Any]()
    for dotted, value in keys.items():
        *sections, key = dotted.split(".")
        if reduce(dict.__getitem__, sections, usual)[key] != value:
            reduce(lambda inner, name: inner.setdefault(name, {}), sections, settings)[key] = value
    return settings


def _about_curve(curve: OwnTable, sample: RaceSample, market: Market) -> list[str]:
    monthly = curve.content.monthly
    used = monthly.loc[sample.start : sample.end, list(sample.maturities)]
    lines = [
        f"{curve.settings['file']} is {curve.content.kind}, from {monthly.index[0]} to "
        f"{monthly.index[-1]}.",
        *curve.content.notes,
        *gap_notes(used, curve=True),
        f"The pages will speak of {market.yields}."
        + ("" if market.name or market.united_states else " --market NAME says whose they are."),
        f"Maturities: {first_few(sample.maturities, 12)} months"
        + ("." if sample.is_dense else "; those between the file's are interpolated."),
        f"Models are fitted from {sample.start}, and forecast from each month of "
        f"{sample.first_origin} to {sample.end}, up to {sample.horizons[-1]} months ahead.",
    ]
    if (sample.min_errors, sample.horizons[-1]) != DEMANDS[0]:
        lines.append(
            f"The history is too short to look {DEMANDS[0][1]} months ahead. Bands rest on as few "
            f"as {sample.min_errors} past errors."
        )
    return lines


def _about_macro(macro: OwnTable, parts: MacroParts) -> list[str]:
    levels = macro.content.monthly
    lines = [
        f"{macro.settings['file']} is {macro.content.kind}, from {levels.index[0]} to "
        f"{levels.index[-1]}. Its price index is {parts.prices}.",
        *macro.content.notes,
    ]
    for words in dict.fromkeys(_CODES.values()):
        if names := [name for name, code in parts.guessed.items() if _CODES[int(code)] == words]:
            lines.append(f"Used as {words}: {first_few(names, 12)}.")
    for flaw in dict.fromkeys(parts.unusable.values()):
        names = [name for name, why in parts.unusable.items() if why == flaw]
        lines.append(f"Not in macro_yields ({flaw}): {first_few(names, 12)}.")
    if late := [f"{name} (from {month})" for name, month in parts.late.items()]:
        lines.append(f"Begin late, and join each model once long enough: {first_few(late)}.")
    if stopped := [f"{name} ({month})" for name, month in parts.stopped.items()]:
        lines.append(
            "End before the curve does, and count as not yet published from then on: "
            f"{first_few(stopped)}."
        )
    if parts.prices in parts.stopped:
        lines.append(f"trend_cycle leaves the pool once {parts.prices} is a year old.")
    return lines


def _about_models(models: Lineup) -> list[str]:
    lines = [f"Models: {', '.join(models.models)}."]
    for reason in dict.fromkeys(models.left_out.values()):
        names = [name for name, why in models.left_out.items() if why == reason]
        lines.append(f"Left out, since {reason}: {', '.join(names)}.")
    return lines

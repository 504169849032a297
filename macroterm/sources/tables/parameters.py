"""A curve that is given by the parameters of Nelson and Siegel's or Svensson's formula."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from macroterm.errors import InputError, first_few
from macroterm.panels.curves import SVENSSON, svensson_yields
from macroterm.panels.gaps import spans
from macroterm.settings.tables import CurveFile
from macroterm.sources.publishers.conventions import coded
from macroterm.sources.tables.maturities import LONGEST
from macroterm.sources.tables.monthly import DatedNumbers, by_month
from macroterm.sources.tables.series import Series, numbers_of
from macroterm.sources.tables.units import in_percent, scaled_to_percent

NELSON_SIEGEL = ("BETA0", "BETA1", "BETA2", "TAU1")
_CHECKED_MATURITIES = [12, 24, 60, 120]  # a fitted curve can be wild at its ends
_SPELLINGS = {
    "BETA": r"^b[ _]?(\d)$|\b(?:beta|β)[ _]?(\d)\b",
    "TAU": r"^t[ _]?(\d)$|\b(?:tau|τ)[ _]?(\d?)\b",
    "LAMBDA": r"\b(?:lambda|λ)[ _]?(\d?)\b",
}
_IN_A_YEAR = {"days": 365.25, "months": 12, "years": 1}


def parameter_series(series: Sequence[Series]) -> dict[Series, str]:
    """The series that are parameters, each under its name in `SVENSSON` or as a LAMBDA."""
    names = {item: name for item in series if (name := _parameter(item)) and item.has_numbers}
    found = set(names.values())
    from_one = "BETA4" in found or ("BETA3" in found and not found & {"TAU2", "LAMBDA2"})
    if from_one and "BETA0" not in found:
        shifted = {f"BETA{number + 1}": f"BETA{number}" for number in range(4)}
        return {item: shifted.get(name, name) for item, name in names.items()}
    return names


def parametric_yields(
    name: str, parameters: Mapping[Series, str], series: Sequence[Series], options: CurveFile
) -> tuple[str, DatedNumbers, list[str]]:
    """The formula's name, its yields in percent at every maturity, and notes.

    `series` are all of the table's, so that those which the formula lacks can be named.
    """
    found = set(parameters.values())
    svensson = bool(found & {"BETA3", "TAU2"})
    formula = "Svensson" if svensson else "Nelson-Siegel"
    if "LAMBDA1" in found and "TAU1" not in found:
        raise InputError(
            f"{name} has a lambda, which some authors multiply by the maturity and others divide "
            "into it. Give the time of decay in years instead, under the heading tau1."
        )
    needed = SVENSSON if svensson else NELSON_SIEGEL
    if lacking := [parameter for parameter in needed if parameter not in found]:
        raise InputError(
            f"{name} has {formula} parameters, but not {first_few(lacking)}. Give all of them in "
            "one file, or name a folder that has a file for each."
        )
    dated = numbers_of({s: p for s, p in parameters.items() if p in needed}, options, small=True)
    days, notes = _whole_days(dated, svensson)
    notes += by_month(replace(dated, frame=days), options.monthly, same_day=True)[1]
    per_year = _IN_A_YEAR[options.maturity_unit or "years"]
    days = days.assign(TAU1=days["TAU1"] / per_year, TAU2=days["TAU2"] / per_year)
    yields = svensson_yields(days, range(1, LONGEST + 1))

    def where(date: pd.Timestamp, maturity: object) -> str:
        return f"{dated.where(date, 'BETA0')} and the others' yield at {maturity} months"

    curve = replace(dated, frame=yields[_CHECKED_MATURITIES], where=where)
    in_percent(curve, options.units)
    notes.append(
        f"The yields follow from {formula} parameters, with decay times in "
        f"{options.maturity_unit or 'years'}. Outside the maturities of the bonds that were "
        "fitted they are extrapolations."
    )
    if unread := [s.name for s in series if parameters.get(s) not in needed and s.has_numbers]:
        notes.append(
            f"Not read from {name}: {first_few(unread)}. If these are further terms of its curve, "
            "the yields are wrong without them: give the publisher's yields instead."
        )
    return formula, replace(curve, frame=scaled_to_percent(yields, options.units)), notes


def _parameter(item: Series) -> str | None:
    for text in item.texts:
        for group, number in coded(text).items():
            if group in ("beta", "tau"):
                return f"{group.upper()}{number}"
        found = [
            f"{name}{match[match.lastindex or 0] or 1}"
            for name, pattern in _SPELLINGS.items()
            for match in re.finditer(pattern, text.casefold())
        ]
        if len(set(found)) == 1:
            return found[0]
    return None


def _whole_days(dated: DatedNumbers, svensson: bool) -> tuple[pd.DataFrame, list[str]]:
    """The days that have every parameter, and notes. A zero or empty BETA3 means no hump."""
    days, notes = dated.frame.reindex(columns=list(SVENSSON)), []
    unmarked = days["BETA3"].isna() & ~(days["TAU2"] > 0)
    humped = days["BETA3"].notna() & (days["BETA3"] != 0)
    whole = days[list(NELSON_SIEGEL)].notna().all(axis=1)
    whole &= unmarked | (days["BETA3"] == 0) | (humped & days["TAU2"].notna())
    if not whole.any():
        raise InputError(f"{dated.name} has no date with all of the parameters. Check the files.")
    for tau, used in (("TAU1", whole), ("TAU2", whole & humped)):
        for date in days.index[used & (days[tau] <= 0)][:1]:
            raise InputError(
                f"{dated.where(date, tau)}: {days.at[date, tau]:g} is no time of decay. Correct "
                "it, or list it in `missing`."
            )
    for rows, words in (
        (~whole, "Dates that lack a parameter are left out"),
        (whole & unmarked & svensson, "Dates without BETA3 and TAU2 count as Nelson-Siegel curves"),
    ):
        if rows.any():
            notes.append(f"{words}, in {spans(days.index[rows].to_period('M').unique())}.")
    return days[whole], notes

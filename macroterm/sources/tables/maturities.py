"""Maturities as headings spell them: 3, 3m, 3 Mo, 1y, 10Y, y10, 1Y6M, SVENY05, DGS3MO."""

import re
from collections.abc import Iterable

from macroterm.errors import InputError
from macroterm.panels.gaps import listed
from macroterm.settings.tables import CurveFile
from macroterm.sources.cells.sheet import key_of

LONGEST = 360

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_MONTHS = r"(?:m|mo|mos|mon|mths?|months?|monate?|mois|mes|meses)"
_YEARS = r"(?:y|yrs?|years?|j|jahre?|ans?|años?)"
_NO_ZERO_YIELD = re.compile(r"forward|fwd|break-?even|spread|premi|change")
_DECORATION = re.compile(
    r"\(.*\)|\[.*\]|%|(?<![a-z])(?:yields?|yld|rates?|zero|spot|sr|zc)(?![a-z])|[\s_-]"
)
_BANK_OF_CANADA = re.compile(r"zc ?(\d{3,4})yr")  # in hundredths of a year
_ECB = re.compile(r"spot rate, (\d+-year \d+-month|\d+-year|\d+-month) maturity")
_SPELLINGS = (
    (re.compile(rf"(?:dgs|gs)?{_NUMBER}{_MONTHS}"), 1),
    (re.compile(rf"{_MONTHS}{_NUMBER}"), 1),
    (re.compile(rf"{_NUMBER}{_YEARS}"), 12),
    (re.compile(rf"(?:{_YEARS}|sveny|tipsy|acmy|threefy|dgs|gs){_NUMBER}"), 12),
)


def spelled_months(heading: str) -> float | None:
    """The maturity of a heading that states its unit."""
    if match := _BANK_OF_CANADA.fullmatch(heading.casefold()):
        return 12 * int(match[1]) / 100
    match = _ECB.search(heading.casefold())
    text = _plain(match[1] if match else heading)
    if both := re.fullmatch(rf"(\d+){_YEARS}(\d+){_MONTHS}", text):
        return 12 * int(both[1]) + int(both[2])
    for pattern, months in _SPELLINGS:
        if match := pattern.fullmatch(text):
            return months * float(match[1].replace(",", "."))
    return None


def stated_unit(label: str) -> str | None:
    """The unit of bare maturities, from a label such as 'Maturity (yrs)' or 'years:'."""
    match = re.fullmatch(r"(?:maturity|tenor|term)?(?:in)?(months|years|yrs)", key_of(label))
    return match[1].replace("yrs", "years") if match else None


def bare_number(heading: str) -> float | None:
    match = re.fullmatch(_NUMBER, _plain(heading))
    return float(match[1].replace(",", ".")) if match else None


def maturities_of(name: str, headings: Iterable[str], options: CurveFile) -> dict[str, int]:
    """Months by heading, for those that are a whole number of months up to 30 years."""
    headings = list(dict.fromkeys(headings))
    if options.maturities:
        return _stated(name, headings, options.maturities)
    bare = {heading: number for heading in headings if (number := bare_number(heading))}
    if not options.maturity_unit and _may_be_years(list(bare.values())):
        raise InputError(
            f"{name}: the maturities {listed(list(bare))} can be months or years. Set "
            "`maturity_unit`, or write them as 3m or 10y."
        )
    if not options.maturity_unit and _may_be_days(list(bare.values())):
        raise InputError(
            f"{name}: the maturities {listed(list(bare))} can be days or months. Give each one's "
            "months in `maturities`, or set `maturity_unit`."
        )
    unit = 12 if options.maturity_unit == "years" else 1
    months = {h: unit * bare[h] if h in bare else spelled_months(h) or 0 for h in headings}
    # The slack lets 0.08 years be one month.
    whole = {h: round(n) for h, n in months.items() if abs(n - round(n)) < 0.05}
    return {heading: count for heading, count in whole.items() if 1 <= count <= LONGEST}


def _plain(heading: str) -> str:
    """Without decoration. Brackets count as such unless they change what the column is."""
    text = heading.casefold()
    if _NO_ZERO_YIELD.search(text):
        return ""
    text = re.sub(rf"^{_NUMBER} ?[(\[]({_MONTHS}|{_YEARS}|days?|weeks?)[)\]]", r"\1\2", text)
    return _DECORATION.sub("", text)


def _may_be_days(numbers: list[float]) -> bool:
    return {30, 90} <= set(numbers) and not any(number % 30 for number in numbers if number < 360)


def _may_be_years(numbers: list[float]) -> bool:
    """Grids in months run far, or step by quarters; 5, 7 and 10 are the marks of years."""
    if not all(number.is_integer() for number in numbers):
        return True
    longest = max(numbers, default=0)
    if longest <= 3:
        return 2 in numbers
    return longest <= 50 and any(number > 2 and number % 3 for number in numbers)


def _stated(name: str, headings: list[str], stated: dict[str, int]) -> dict[str, int]:
    by_key = {key_of(heading): heading for heading in headings}
    months = {}
    for wanted, count in stated.items():
        heading = wanted if wanted in headings else by_key.get(key_of(wanted))
        if heading is None:
            raise InputError(
                f"{name} has no {wanted!r}, only {listed(headings)}. Fix `maturities`."
            )
        months[heading] = count
    return months

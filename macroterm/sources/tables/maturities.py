"""Maturities as people spell them: 3, 3m, 1Y6M, 91 days, 'Yield at 3-month constant maturity'."""

import re
from collections.abc import Collection, Iterable

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import MaturityUnit
from macroterm.sources.cells.sheet import key_of
from macroterm.sources.publishers.conventions import coded

LONGEST = 360

_NUMBER = r"(\d{1,3}(?:[.,]\d+)?)"
_DAYS = r"(?:d|days?|tage?n?|jours?|d[ií]as?)"
_WEEKS = r"(?:w|wks?|weeks?|wochen?|semaines?|semanas?)"
_MONTHS = r"(?:m|mo|mos|mon|mths?|months?|monate?n?|mois|mes|meses|[ヶかカ个個]?月|개월)"
_YEARS = r"(?:y|yrs?|years?|j|jahre?n?|ans?|años?|anos?|anni|jaar|år|lata?|лет|года?|年|년)"
_UNITS: dict[MaturityUnit, str] = {"days": _DAYS, "months": _MONTHS, "years": _YEARS}
_CAPTION = r"(?:maturit(?:y|ies|é)|tenor|term|(?:rest)?laufzeit|échéance|plazo|prazo|期限)"
_NO_ZERO_YIELD = re.compile(r"forward|fwd|break-?even|spread|premi|change")
_DECORATION = re.compile(
    r"\(.*\)|\[.*\]|%|(?<![a-z])(?:yields?|yld|rates?|zero|spot|sr|zc)(?![a-z])|[\s_-]"
)
_SPELLINGS = (
    (re.compile(rf"y?{_NUMBER}{_MONTHS}"), 1),
    (re.compile(rf"{_MONTHS}{_NUMBER}"), 1),
    (re.compile(rf"y?{_NUMBER}{_YEARS}"), 12),
    (re.compile(rf"{_YEARS}{_NUMBER}"), 12),
)
_TERM = re.compile(
    rf"(?<![\d,])(?<!\d\.)(\d{{1,5}}(?:[.,]\d+)?)[ _-]?"
    rf"(?:({_YEARS})|({_MONTHS})|({_WEEKS})|{_DAYS})(?![a-zà-я])"
)
_MONTHS_IN = {"months": 1, "years": 12, "tenths": 1.2, "hundredths": 0.12}


def spelled_months(heading: str) -> float | None:
    """The maturity in months of a heading such as 3m or a publisher's code; otherwise None."""
    text = _plain(heading)
    for groups in map(coded, (heading, text)):
        if months := sum(_MONTHS_IN.get(unit, 0) * count for unit, count in groups.items()):
            return months
    if both := re.fullmatch(rf"(\d+){_YEARS}(\d+){_MONTHS}", text):
        return 12 * int(both[1]) + int(both[2])
    for pattern, unit in _SPELLINGS:
        if match := pattern.fullmatch(text):
            return unit * _number(match[1])
    return None


def months_inside(text: str) -> float | None:
    """The maturity in months that a longer text names; None for none, or two as in a spread."""
    text = re.sub(
        rf"(\d+)[ -]?{_YEARS} ?(\d+)[ -]?{_MONTHS}(?![a-z])",
        lambda both: f"{12 * int(both[1]) + int(both[2])}m",
        text.casefold(),
    )
    found = set()
    for digits, years, months, weeks in _TERM.findall(text):
        count = _number(digits)
        in_days = _from_days(7 * count if weeks else count)
        found.add(12 * count if years else count if months else in_days)
    return found.pop() if len(found) == 1 else None


def bare_number(heading: str, digits: int = 3) -> float | None:
    """The number in a heading without a unit, of at most `digits` whole digits; else None."""
    match = re.fullmatch(rf"\d{{1,{digits}}}(?:[.,]\d+)?", _plain(heading))
    return _number(match[0]) if match else None


def names_maturities(caption: str) -> bool:
    """Whether a row or column under this caption holds maturities."""
    return bool(re.fullmatch(_CAPTION, key_of(caption)) or _captioned_unit(caption))


def stated_unit(caption: str, titles: Iterable[str] = ()) -> MaturityUnit | None:
    """The unit of bare maturities, from a caption such as 'years:' or a title's words."""
    said = {
        unit
        for title in titles
        for unit, word in _UNITS.items()
        if _captioned_unit(title) == unit
        or re.search(rf"\b{_CAPTION}\W+(?:(?:in|en) )?{word}\b", title.casefold())
    }
    return _captioned_unit(caption) or (said.pop() if len(said) == 1 else None)


def bare_months(name: str, numbers: Collection[float], unit: MaturityUnit | None) -> list[float]:
    """Bare numbers in months. Without a unit, a grid that may be years or days is refused."""
    shown = first_few([f"{number:g}" for number in dict.fromkeys(numbers)])
    if not unit and _may_be_years(numbers):
        raise InputError(
            f"{name}: the maturities {shown} can be months or years. Set `maturity_unit`, or "
            "write them as 3m or 10y."
        )
    if not unit and _may_be_days(numbers):
        raise InputError(
            f"{name}: the maturities {shown} can be days or months. Set `maturity_unit`."
        )
    if unit != "days":
        return [(12 if unit == "years" else 1) * number for number in numbers]
    if {63, 126, 252} & set(numbers):
        raise InputError(
            f"{name}: the maturities {shown} look like business days. Give each one's months in "
            "`maturities`."
        )
    return list(map(_from_days, numbers))


def in_use(months: float) -> int | None:
    """`months` as a whole number from 1 to 360, or None. 0.08 years pass as one month."""
    whole = round(months)
    return whole if abs(months - whole) < 0.05 and 1 <= whole <= LONGEST else None


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _captioned_unit(caption: str) -> MaturityUnit | None:
    """The unit that a caption names. Alone it must be plural: `month` is part of a date."""
    for unit, word in _UNITS.items():
        match = re.fullmatch(rf"({_CAPTION})?(?:in|en)?({word})", key_of(caption))
        if match and (match[1] or match[2] in (unit, "yrs")):
            return unit
    return None


def _from_days(days: float) -> float:
    """Days as months, by years of 365, 364 or 360 days or to within three days; otherwise 0."""
    for length, months in ((365, 12), (364, 12), (30, 1)):
        if days % length == 0:
            return months * days / length
    months = round(days / 30.4375)
    return months if abs(days - 30.4375 * months) <= 3 else 0


def _plain(heading: str) -> str:
    """A heading without brackets and words such as 'yield'; empty if it is of no zero yield."""
    text = heading.casefold()
    if _NO_ZERO_YIELD.search(text):
        return ""
    text = re.sub(rf"^{_NUMBER} ?[(\[]({_MONTHS}|{_YEARS}|days?|weeks?)[)\]]", r"\1\2", text)
    return _DECORATION.sub("", text)


def _may_be_days(numbers: Collection[float]) -> bool:
    """Grids in days have a month or a quarter of them, and none of the marks of months."""
    grid = set(numbers)
    weeks = bool(grid & {7, 14}) and max(grid) >= 60
    marked = weeks or bool(grid & {28, 30, 31, 90, 91, 92, 182, 364, 365, 730})
    return marked and not grid & {6, 9, 12, 18, 24, 36, 48}


def _may_be_years(numbers: Collection[float]) -> bool:
    """Grids in months run far, or step by quarters; 5, 7 and 10 are the marks of years."""
    if not all(number.is_integer() for number in numbers):
        return True
    longest = max(numbers, default=0)
    if longest <= 3:
        return 2 in numbers
    return longest <= 50 and any(number > 2 and number % 3 for number in numbers)

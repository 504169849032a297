"""Dates as people write them. The order of day and month is settled for a column as a whole."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from macroterm.errors import InputError
from macroterm.settings.tables import DateOrder
from macroterm.sources.cells.numbers import is_number
from macroterm.sources.cells.sheet import Cell, quoted, text_of

YEARS = range(1700, 2262)
SERIALS = (10_000, 80_000)  # spreadsheet days from 1927 to 2119; smaller numbers may be years
_SERIAL_ZERO = date(1899, 12, 30)

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
# The year before the first of each Japanese era, by its initial and its name.
_ERAS = {"s": 1925, "昭和": 1925, "h": 1988, "平成": 1988, "r": 2018, "令和": 2018}
_ERA_DATE = re.compile(rf"({'|'.join(_ERAS)})(\d\d?|元)[./年](\d\d?)[./月](\d\d?)日?")
_YEAR_OR_QUARTER = re.compile(r"(\d{4})(?:[ -]?Q([1-4]))?", re.IGNORECASE)
_NUMBERED_QUARTER = re.compile(r"(\d{4})[:./ -]?0?([1-4])")
_FILLER = re.compile(r"st|nd|rd|th|of|de|[年月日]|(mon|tue|wed|thu|fri|sat|sun)\w*")
_TIME = re.compile(
    r"(?:t|[ ,]+)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?$"
)


class Unordered(NamedTuple):
    """The three numbers of a date such as 01/02/2020, as written."""

    first: int
    second: int
    third: int

    def read(self, order: DateOrder) -> date | None:
        part = dict(zip(order, self, strict=True))
        return _date(full_year(part["y"]), part["m"], part["d"])


_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")


def is_date(cell: Cell) -> bool:
    parsed = _parsed(cell)
    return any(map(parsed.read, _ORDERS)) if isinstance(parsed, Unordered) else parsed is not None


def is_written_date(cell: Cell) -> bool:
    """Whether a cell is a date that cannot also be a value, as a serial number can."""
    return is_date(cell) and not is_number(cell)


def same_date(one: Cell, other: Cell) -> bool:
    """Whether two cells spell one date, or a date and its month."""
    first, second = _parsed(one), _parsed(other)
    if isinstance(first, date) and isinstance(second, date):
        return min(first, second) in (max(first, second), max(first, second).replace(day=1))
    return one == other


def is_month_name(text: str) -> bool:
    return _month_number(text.casefold()) is not None


def months_covered(cell: Cell) -> range | None:
    """The months, as 12 * year + month - 1, of a year, a quarter or an unambiguous date."""
    if match := _YEAR_OR_QUARTER.fullmatch(text_of(cell)):
        start = 12 * int(match[1]) + 3 * (int(match[2] or 1) - 1)
        return range(start, start + (3 if match[2] else 12))
    day = _parsed(cell)
    if not isinstance(day, date):
        return None
    return range(12 * day.year + day.month - 1, 12 * day.year + day.month)


def may_count_from_1960(cell: Cell, last: date) -> bool:
    """Whether serial dates up to `last` may be SAS's or Stata's, and so 60 years too early."""
    serial = re.fullmatch(r"\d{5}", text_of(cell))
    return bool(serial) and last.year + 60 <= date.today().year


def read_dates(
    cells: Sequence[Cell], stated: DateOrder | None, where: Callable[[int], str]
) -> list[date]:
    """A date for each cell. A month stands at its 1st, a quarter at the 1st of its last month.

    `where(i)` names the place of cell i in a message.
    """
    if quarters := _numbered_quarters(cells):
        return quarters
    parsed = [_parsed(cell) for cell in cells]
    for row, cell in enumerate(cells):
        if not is_date(cell):
            found = f"{quoted(cell)} is not a date" if cell != "" else "the date is missing"
            raise InputError(
                f"{where(row)}: {found}. Write it as 2020-01-31 or 2020-01, or delete the row."
            )
    unordered = {row: item for row, item in enumerate(parsed) if isinstance(item, Unordered)}
    ordered = {}
    if unordered:
        _refuse_half_converted(cells, next(iter(unordered)), where)
        ordered = _in_one_order(
            unordered, stated, lambda row: f"{where(row)}: {quoted(cells[row])}"
        )
    dates = [item if isinstance(item, date) else ordered[row] for row, item in enumerate(parsed)]
    _refuse_mangled_months(dates, where)
    return dates


def _numbered_quarters(cells: Sequence[Cell]) -> list[date]:
    """The cells as quarters if they run like 1990:4, 1991:1; otherwise an empty list."""
    dates = []
    for cell in cells:
        match = _NUMBERED_QUARTER.fullmatch(text_of(cell))
        if not (day := match and _date(int(match[1]), 3 * int(match[2]), 1)):
            return []
        dates.append(day)
    counts = {4 * day.year + day.month // 3 for day in dates}
    return dates if len(counts) > 4 and max(counts) - min(counts) < 2 * len(counts) else []


def _refuse_mangled_months(dates: list[date], where: Callable[[int], str]) -> None:
    """Refuse months that a spreadsheet has turned into days of January, or of one year."""
    early_january = all(day.month == 1 and day.day <= 12 for day in dates)
    if early_january and len(set(dates)) > 2 * len({day.year for day in dates}) > 2:
        raise InputError(
            f"{where(0)}: every date is between 1 and 12 January, so day and month have been "
            "swapped. Correct `date_order` if it is set, or import the original file again."
        )
    for row in range(len(dates) - 3):
        run = dates[row : row + 4]
        if run[0].month in (11, 2) and len({day.year for day in run}) == 1:
            run = run if run[0].month == 11 else run[::-1]
            steps = [(day.month, day.day - run[0].day) for day in run]
            if steps == [(11, 0), (12, 0), (1, 1), (2, 1)]:
                raise InputError(
                    f"{where(row)}: the months start again within {run[0].year}, as when a "
                    "spreadsheet takes Jan-24 for 24 January. Import the original file again."
                )


def _in_one_order(
    cells: dict[int, Unordered], stated: DateOrder | None, cell_at: Callable[[int], str]
) -> dict[int, date]:
    """Each row's date in the one order of day and month that fits all rows, or a refusal."""
    readings = {
        order: {row: day for row, cell in cells.items() if (day := cell.read(order))}
        for order in ([stated] if stated else _ORDERS)
    }
    whole = {order: dates for order, dates in readings.items() if len(dates) == len(cells)}
    if not whole:
        best = max(readings, key=lambda order: len(readings[order]))
        row = next(row for row in cells if row not in readings[best])
        why = "that `date_order` states" if stated else "of the other rows"
        raise InputError(
            f"{cell_at(row)} is no date in the order {best} {why}. Write all dates in one order."
        )
    if len(whole) > 1 and "ymd" in whole and not _is_sorted(list(whole["ymd"].values())):
        del whole["ymd"]
    monthly = [dates for dates in whole.values() if _is_monthly(set(dates.values()))]
    first, *others = monthly or whole.values()
    for row, day in first.items():
        for other in others:
            if other[row] != day:
                raise InputError(
                    f"{cell_at(row)} can be {day:%d %B %Y} or {other[row]:%d %B %Y}, and no other "
                    f"row tells which. Set `date_order` to {' or '.join(whole)}."
                )
    return first


def _is_monthly(dates: set[date]) -> bool:
    """Whether all dates are a 1st, and are not January's weekdays with day and month swapped."""
    if len(dates) < 2 or any(day.day != 1 for day in dates):
        return False
    first, last = min(dates), max(dates)
    skipped = set(range(first.month, last.month)) - {day.month for day in dates}
    weekends = len(skipped) > 1 and all(date(first.year, 1, n).weekday() > 4 for n in skipped)
    return first.year < last.year or not weekends


def _is_sorted(dates: list[date]) -> bool:
    return sorted(dates) in (dates, dates[::-1])


def _refuse_half_converted(cells: Sequence[Cell], row: int, where: Callable[[int], str]) -> None:
    """Refuse text among dates: a spreadsheet converted only days up to 12, and swapped them."""
    converted = [_parsed(cell) for cell in cells if not isinstance(cell, str)]
    days = {item.day for item in converted if isinstance(item, date)}
    if days and days != {1} and max(days) <= 12:
        raise InputError(
            f"{where(row)}: {quoted(cells[row])} is text among spreadsheet dates, whose day and "
            "month the spreadsheet has probably swapped. Use the original file, or import it again."
        )


@lru_cache(maxsize=2**16)
def _parsed(cell: Cell) -> date | Unordered | None:
    if isinstance(cell, date):
        return cell if cell.year in YEARS else None
    if isinstance(cell, float):
        return _from_number(cell)
    if len(cell) > 50:
        return None
    if re.fullmatch(r"\d{4}-\d\d-\d\d", cell):
        return _date(int(cell[:4]), int(cell[5:7]), int(cell[8:]))
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", cell.casefold()))
    text = _TIME.sub("", re.sub("[\u2010-\u2015]", "-", text).strip("=\"' "))
    if era := _ERA_DATE.fullmatch(text):
        return _date(_ERAS[era[1]] + int(era[2].replace("元", "1")), int(era[3]), int(era[4]))
    if re.fullmatch(r"\d{5,8}([.,]\d+)?", text):
        return _from_number(float(text.replace(",", ".")))
    if not re.fullmatch(r"\w[\w\s,./:'-]*", text) or re.fullmatch(r"[\d.]*,[\d.,]*", text):
        return None
    if re.fullmatch(r"\d\.\d+|\d+\.\d", text):  # a number, or 1990.10 that has lost its zero
        return None
    words = re.findall(r"\d+|[^\W\d_]+", text)
    return _from_words([word for word in words if not _FILLER.fullmatch(word)])


def _from_number(number: float) -> date | None:
    if SERIALS[0] <= number < SERIALS[1]:
        return _SERIAL_ZERO + timedelta(days=int(number))
    if not number.is_integer():
        return None
    digits = int(number) if number >= 10**7 else int(number) * 100 + 1
    return _date(digits // 10_000, digits // 100 % 100, digits % 100)


def _from_words(words: list[str]) -> date | Unordered | None:
    """The date that the words spell. In their shape Y is a year, N a short number, M a month."""
    shape, numbers = "", []
    for word in words:
        if word.isdecimal():
            shape += {1: "N", 2: "N", 4: "Y"}.get(len(word), "?")
            numbers.append(int(word))
        elif month := _month_number(word):
            shape += "M"
            numbers.append(month)
        else:
            shape += word if word in ("q", "m") else "?"
    match shape, numbers:
        case "YNN" | "YMN", [year, month, day]:
            return _date(year, month, day)
        case "NNY" | "NNN", [first, second, third] if len(words[2]) > 1:
            return Unordered(first, second, third)
        case ("NMY" | "NMN", [day, month, year]) | ("MNY" | "MNN", [month, day, year]):
            return _date(full_year(year), month, day)
        case ("YN" | "YM" | "YmN", [year, month]) | ("NY" | "MY", [month, year]):
            return _date(year, month, 1)
        case "MN", [month, year] if len(words[1]) == 2:
            return _date(full_year(year), month, 1)
        case ("YqN", [year, quarter]) | ("qNY" | "NqY", [quarter, year]):
            return _date(year, 3 * quarter, 1)
    return None


def _month_number(word: str) -> int | None:
    months = [month for month, names in enumerate(_MONTH_NAMES, 1) if f" {word}" in f" {names}"]
    return months[0] if len(word) >= 3 and len(months) == 1 else None


def full_year(year: int) -> int:
    """A year of two digits as the latest such year up to next year, since data are history."""
    latest = date.today().year + 1
    return year if year >= 100 else latest - (latest - year) % 100


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day) if year in YEARS else None
    except ValueError:
        return None

"""Which of a table's series make up its curve, at which maturities, and quoted how."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from macroterm.errors import InputError, first_few
from macroterm.settings.tables import CurveFile
from macroterm.sources.cells.sheet import key_of, quoted
from macroterm.sources.publishers.conventions import Rate
from macroterm.sources.tables.header import is_date_heading
from macroterm.sources.tables.maturities import (
    bare_months,
    bare_number,
    in_use,
    months_inside,
    names_maturities,
    spelled_months,
    stated_unit,
)
from macroterm.sources.tables.rates import rate_in, says_derived, says_real
from macroterm.sources.tables.series import Label, Series

_BESIDE_THE_POINT = re.compile(r"freq|format|base|unit|[ck]omment|note")
_CODED_DAYS = re.compile(r"\S+\dd(?![a-z])\S*", re.IGNORECASE)
_NOT_YIELDS = {"forward": "forward rates", "inflation": "inflation rates"}


@dataclass(frozen=True)
class CurveSeries:
    """The series of a curve, each with its maturity in `months`, and the `rate` that they name."""

    months: dict[Series, int]
    rate: Rate | None
    notes: tuple[str, ...]


def curve_series(name: str, series: Sequence[Series], options: CurveFile) -> CurveSeries:
    """The series to read: nominal spot yields, or else par or real ones, but never forwards."""
    if options.maturities:
        months = _stated(name, series, options.maturities)
    else:
        months = {
            s: whole for s, n in _found(name, series, options).items() if (whole := in_use(n))
        }
    rates = {item: _rate_of(item) for item in months}
    kept = [item for item in months if rates[item] not in _NOT_YIELDS]
    notes = []
    if months and not kept:
        first = next(iter(months))
        said = f"{first.table.name} holds {_NOT_YIELDS[rates[first] or '']}, by {_source(first)}."
        if not options.maturities:
            raise InputError(
                f"{said} Give zero-coupon or par yields. If these are such yields after all, "
                "name their headings in `maturities`."
            )
        notes.append(f"{said} They are read as yields, since `maturities` names them.")
    # What the user names is read, unless a heading stands for several kinds of rate.
    if options.maturities and len(set(months.values())) == len(months):
        kept = list(months)
    else:
        kept = _preferred(kept, rates, months)
    if kept and all(map(_is_real, kept)):
        notes.append(f"{name} says that its yields are real, that is, net of inflation.")
    _refuse_several_curves({item: months[item] for item in kept})
    ignored = [s.name for s in series if s not in kept and not is_date_heading(s.name)]
    if kept and ignored:
        notes.append(
            f"Not read from {name}, being no yield at a maturity in use: {first_few(ignored)}."
        )
    said_rates = {rates[item] for item in kept} - {None}
    rate = said_rates.pop() if len(said_rates) == 1 else None
    titled = kept[0].table.rate if kept else None
    if rate in ("spot", "par") and titled and titled not in rates.values():
        notes.append(
            f"The title of {name} speaks of {titled} rates and its headings of {rate} rates. The "
            "headings count, unless you set `quotes`."
        )
    months = {item: months[item] for item in kept}
    notes += [] if options.maturities else _doubted_maturities(name, months)
    return CurveSeries(months, rate, tuple(notes))


def told_months(item: Series) -> float | None:
    """The maturity in months that the most trusted of a series' labels names, or None."""
    said, bare = _readings(item), bare_label(item)  # a bare maturity counts before unknown codes
    trusted = (text for text in said if spelled_months(text) or not (bare and _is_code(text)))
    return next((said[text] for text in trusted), None)


def _readings(item: Series) -> dict[str, float]:
    """Each label that names a maturity, with its months, the most trusted first.

    The order is known codes and plain maturities, words, other codes, and what all columns say.
    """
    texts = _telling(item)
    found = {text: months for text in texts if (months := spelled_months(text))}
    texts.sort(key=lambda text: (text in item.table.shared_labels, _is_code(text)))
    for text in [] if says_derived(texts) else texts:
        if (months := months_inside(text)) is not None:
            found.setdefault(text, months)
    return found


def _is_code(text: str) -> bool:
    return text.isascii() and " " not in text and not re.search("(?i)day|week|month|year", text)


def _doubted_maturities(name: str, months: Mapping[Series, int]) -> list[str]:
    """Notes on labels that give another maturity than was taken, and on days in unknown codes."""
    overruled, guessed = [], []
    for item, taken in months.items():
        said = _readings(item)
        if (bare := bare_label(item)) and (unit := stated_unit(bare.caption)):
            said[f"{bare.caption} {bare.text}"] = months_inside(f"{bare.text} {unit}") or taken
        if others := [text for text, count in said.items() if round(count) != taken]:
            overruled.append(f"{quoted(others[0])} is read as {taken} months")
        elif said and all(_CODED_DAYS.fullmatch(t) and not spelled_months(t) for t in said):
            guessed.append(f"{item.name} is read as {taken} months")
    doubts = {
        "labels disagree about maturities. Known codes and plain headings count first, then "
        "words, then other codes": overruled,
        "the numbers in codes are taken for days": guessed,
    }
    advice = "If that is wrong, set `maturities`."
    return [f"In {name}, {doubt}: {first_few(x, 3)}. {advice}" for doubt, x in doubts.items() if x]


def bare_label(item: Series) -> Label | None:
    """The label that gives a maturity without a unit: a heading, or one captioned as such."""
    for position, label in enumerate(item.labels):
        heading = position == 0 and item.rows is None
        if (heading or names_maturities(label.caption)) and bare_number(label.text, digits=5):
            return label
    return None


def _telling(item: Series) -> list[str]:
    """The texts that may say what a series is: its labels, less remarks, units and frequencies."""
    own, *others = item.labels
    return [
        own.text,
        *(t for caption, t in others if not _BESIDE_THE_POINT.search(key_of(caption))),
    ]


def _found(name: str, series: Sequence[Series], options: CurveFile) -> dict[Series, float]:
    """Maturities in months, by plain headings alone if there are several, else by any label."""
    bare = {item: label for item in series if (label := bare_label(item))}
    spelled = {item: n for item in series if (n := spelled_months(item.labels[0].text))}
    headed = {item: label for item, label in bare.items() if label is item.labels[0]}
    if len(headed) + len(spelled) > 1:
        bare = headed
    else:
        spelled = {s: n for s in series if s not in headed and (n := told_months(s))}
    spelled = {s: n for s, n in spelled.items() if s.has_numbers or not _is_flag(s, spelled)}
    bare = {item: label for item, label in bare.items() if item not in spelled}
    months = dict(spelled)
    if bare:
        item, label = next(iter(bare.items()))
        others = [text for caption, text in item.labels if key_of(caption) != "unit"]
        unit = options.maturity_unit or stated_unit(label.caption, [*item.table.titles, *others])
        numbers = [bare_number(label.text, digits=5) or 0 for label in bare.values()]
        months |= dict(zip(bare, bare_months(name, numbers, unit), strict=True))
    return {item: months[item] for item in series if item in months}


def _is_flag(item: Series, months: Mapping[Series, float]) -> bool:
    """Whether another series has its maturity, as when remarks stand beside a column of yields."""
    return any(other is not item and months[other] == months[item] for other in months)


def _stated(name: str, series: Sequence[Series], stated: Mapping[str, int]) -> dict[Series, int]:
    months: dict[Series, int] = {}
    for wanted, count in stated.items():
        found = (
            [item for item in series if item.name == wanted]
            or [item for item in series if key_of(item.name) == key_of(wanted)]
            or [item for item in series if key_of(wanted) in map(key_of, item.texts)]
        )
        if not found:
            names = first_few([item.name for item in series])
            raise InputError(f"{name} has no {wanted!r}, only {names}. Fix `maturities`.")
        months |= dict.fromkeys(found, count)
    return {item: months[item] for item in series if item in months}


def _rate_of(item: Series) -> Rate | None:
    return rate_in(_telling(item), of_column=True) or item.table.rate


def _is_real(item: Series) -> bool:
    return says_real(_telling(item)) or item.table.is_real


def _source(item: Series) -> str:
    """The words that gave a series' kind of rate away."""
    rate, table = _rate_of(item), item.table
    places = [("its title", table.titles, False), ("its heading", item.texts, True)]
    for place, texts, of_column in places:
        for text in texts:
            if rate_in([text], of_column) == rate:
                return f"{place} {quoted(text, 80)}"
    return "the sheet's name"


def _preferred(
    series: list[Series], rates: Mapping[Series, Rate | None], months: Mapping[Series, int]
) -> list[Series]:
    series = [item for item in series if not _is_real(item)] or series
    series = [item for item in series if rates[item] != "discount"] or series

    def is_plain(item: Series) -> bool:
        return rates[item] is None and bool(bare_label(item) or spelled_months(item.labels[0].text))

    par = {months[item] for item in series if rates[item] == "par"}
    if any(rates[s] == "spot" or (is_plain(s) and months[s] in par) for s in series):
        return [item for item in series if rates[item] == "spot" or is_plain(item)]
    if par:
        return [item for item in series if rates[item] == "par" or is_plain(item)]
    return series


def _refuse_several_curves(months: Mapping[Series, int]) -> None:
    first: dict[tuple[str, int], Series] = {}
    for item, count in months.items():
        other = first.setdefault((item.table.file, count), item)
        if (
            item.rows
            and other is not item
            and item.texts[0].casefold() == other.texts[0].casefold()
        ):
            caption, text = next(label for label in other.labels[1:] if label not in item.labels)
            raise InputError(
                f"{item.table.name} holds several curves, which the column {caption!r} tells "
                f"apart. Choose one with `select`, such as {caption}={text}."
            )

"""Models, months and numbers in words for readers. Files keep the names of the config."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import pandas as pd

from macroterm.settings.register import REGISTER, Entry

# strftime would follow the machine's language.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)
# The series of the macro-yields model, by their codes in FRED-MD.
_SERIES = {
    "CES0600000008": "hourly earnings",
    "CPIAUCSL": "consumer prices",
    "CUMFNS": "capacity utilisation",
    "FEDFUNDS": "the federal funds rate",
    "HOUST": "housing starts",
    "INDPRO": "industrial production",
    "M2SL": "the money stock",
    "PAYEMS": "payrolls",
    "PCEPI": "the price index of consumption",
    "RPI": "real personal income",
    "UNRATE": "the unemployment rate",
    "WPSFD49207": "prices of finished goods",
    "WPSID62": "prices of crude materials",
}
_OWN_MODELS: ContextVar[tuple[str, ...]] = ContextVar("own_models", default=())


@contextmanager
def naming(own: Iterable[str]) -> Iterator[None]:
    """Within this block these names are the user's models, even where a built-in one has them."""
    token = _OWN_MODELS.set(tuple(own))
    try:
        yield
    finally:
        _OWN_MODELS.reset(token)


def own_models() -> tuple[str, ...]:
    """The names of the user's models, as `naming` set them."""
    return _OWN_MODELS.get()


def built_in(name: object) -> Entry | None:
    """The register's entry for `name`; None for a user's model or anything else."""
    return REGISTER.get(name) if isinstance(name, str) and name not in own_models() else None


def label(name: object) -> str:
    """A model's name for readers. Anything else stays as it is."""
    if isinstance(name, tuple):
        return ", ".join(filter(None, map(label, name)))
    return entry.label if (entry := built_in(name)) else str(name)


def spoken(name: str) -> str:
    """A model within a sentence: the random walk, the Diebold-Li model."""
    return entry.spoken if (entry := built_in(name)) else name


def described(name: str) -> str:
    """A sentence on what the model is."""
    return entry.description if (entry := built_in(name)) else "Added in the config."


def series_name(code: object) -> str:
    """A macro series within a sentence. One of the user's keeps its heading."""
    return _SERIES.get(str(code), str(code))


def month_name(month: pd.Period | str) -> str:
    """A month in English, such as June 2004."""
    period = pd.Period(month, "M")
    return f"{_MONTHS[period.month - 1]} {period.year}"


def day_name(day: pd.Timestamp | str) -> str:
    """A date in English, such as 12 June 2004."""
    return f"{pd.Timestamp(day).day} {month_name(str(day))}"


def in_order(models: Iterable[str]) -> list[str]:
    """The distinct models in the register's order, and then the user's by name."""
    present = set(models)
    first = [name for name in REGISTER if name in present and built_in(name)]
    return [*first, *sorted(present.difference(first))]


def number(value: float, digits: int = 2) -> str:
    """A rounded number with a true minus sign, and no sign on zero."""
    return f"{value:z.{digits}f}".replace("-", "\N{MINUS SIGN}")


def signed(value: float, digits: int = 2) -> str:
    """Like `number`, with a plus sign where it is not negative."""
    return f"{value:+z.{digits}f}".replace("-", "\N{MINUS SIGN}")


def percent(value: float, digits: int = 2) -> str:
    return f"{number(value, digits)}%"


def capitalised(text: str) -> str:
    """`text` with a capital first letter, and the rest unchanged."""
    return text[:1].upper() + text[1:]


def term(months: int) -> str:
    """A maturity as an adjective: 3-month, 10-year."""
    return f"{months // 12}-year" if months % 12 == 0 else f"{months}-month"


def short_term(months: int) -> str:
    """A maturity as a heading: 3m, 10y."""
    return f"{months // 12}y" if months % 12 == 0 else f"{months}m"


def counted(count: int, noun: str) -> str:
    """A count with its noun: 1 month, 1,200 months."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """One or more words as a list in a sentence: a, b and c."""
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last

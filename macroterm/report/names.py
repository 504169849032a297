"""How models are named and described for readers. Files keep the names of the config."""

from collections.abc import Iterable

import pandas as pd

from macroterm.settings.register import REGISTER

# strftime would follow the machine's language.
_MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July", "August"),
    *("September", "October", "November", "December"),
)


def label(name: object) -> str:
    """A model's name for readers. Anything else stays as it is."""
    if isinstance(name, tuple):
        return ", ".join(filter(None, map(label, name)))
    return REGISTER[name].label if isinstance(name, str) and name in REGISTER else str(name)


def spoken(name: str) -> str:
    """A model within a sentence: the random walk, the Diebold-Li model."""
    return REGISTER[name].spoken if name in REGISTER else name


def described(name: str) -> str:
    return REGISTER[name].description if name in REGISTER else "Added in the config."


def month_name(month: pd.Period | str) -> str:
    period = pd.Period(month, "M")
    return f"{_MONTHS[period.month - 1]} {period.year}"


def in_order(models: Iterable[str]) -> list[str]:
    """Benchmarks, the papers' models, then users' own."""
    present = set(models)
    return [*(name for name in REGISTER if name in present), *sorted(present - set(REGISTER))]


def term(months: int) -> str:
    """A maturity as an adjective: 3-month, 10-year."""
    return f"{months // 12}-year" if months % 12 == 0 else f"{months}-month"


def short_term(months: int) -> str:
    return f"{months // 12}y" if months % 12 == 0 else f"{months}m"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *first, last = words
    return f"{', '.join(first)} {conjunction} {last}" if first else last

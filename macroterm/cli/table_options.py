"""The options that say how to read a table. Each has the name of a table's setting."""

import argparse
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, get_args

from macroterm.errors import InputError
from macroterm.settings.tables import DateOrder, MaturityUnit, Quotes, Units

_SEVERAL: dict[str, Any] = {"nargs": "+", "action": "extend"}
OPTIONS: dict[str, dict[str, Any]] = {
    "sheet": {"help": "the sheet, if several hold a table"},
    "encoding": {"help": "if the text is not UTF-8, UTF-16 or cp1252"},
    "date_column": {"metavar": "HEADING", "help": "heading of the dates"},
    "series_column": {"metavar": "HEADING", "help": "the column that names a long table's series"},
    "value_column": {"metavar": "HEADING", "help": "the column of a long table's values"},
    "select": _SEVERAL | {"metavar": "HEADING=VALUE", "help": "read only these rows"},
    "date_order": {"choices": get_args(DateOrder), "help": "how to read 01/02/2020"},
    "decimal": {"choices": ["point", "comma"], "help": "the decimal mark"},
    "missing": _SEVERAL | {"metavar": "MARK", "help": "marks of a missing value"},
    "monthly": {"choices": ["last", "mean"], "help": "a month's value in daily data"},
    "units": {"choices": get_args(Units), "help": "units of the yields"},
    "quotes": {"choices": get_args(Quotes), "help": "what kind of yields the file holds"},
    "maturity_unit": {"choices": get_args(MaturityUnit), "help": "unit of bare maturities"},
    "maturities": _SEVERAL | {"metavar": "HEADING=MONTHS", "help": "the yields to read"},
    "series": _SEVERAL | {"metavar": "NAME", "help": "the macro series to read"},
}


def add_table_options(parser: argparse.ArgumentParser, title: str) -> None:
    group = parser.add_argument_group(title)
    for key, option in OPTIONS.items():
        group.add_argument(_flag(key), **option)


def table_settings(arguments: argparse.Namespace) -> dict[str, Any]:
    """The options that were given, as the settings of a table."""
    settings = {key: value for key in OPTIONS if (value := getattr(arguments, key))}
    for key, split in (("maturities", str.rpartition), ("select", str.partition)):
        if key in settings:
            for pair in (pair for pair in settings[key] if "=" not in pair):
                raise InputError(f"{_flag(key)} takes {OPTIONS[key]['metavar']}, not {pair!r}.")
            settings[key] = dict(split(pair, "=")[::2] for pair in settings[key])
    return settings


def with_flags(message: str, keys: Iterable[str] = OPTIONS) -> str:
    """`message` with the option beside each setting that it names: "`sheet` (--sheet)"."""
    return re.sub(f"`({'|'.join(keys)})`", lambda key: f"{key[0]} ({_flag(key[1])})", message)


@contextmanager
def naming_flags(further: Iterable[str] = ()) -> Iterator[None]:
    """Pass the message of an InputError from the block through `with_flags`."""
    try:
        yield
    except InputError as error:
        raise InputError(with_flags(str(error), [*OPTIONS, *further])) from None


def _flag(key: str) -> str:
    return f"--{key.replace('_', '-')}"

"""From the arguments of `macroterm outlook FILE` to its config."""

import argparse
import sys
from typing import Any

from macroterm.cli.run import own_settings
from macroterm.cli.table_options import naming_flags, table_settings
from macroterm.errors import InputError, first_few, printable
from macroterm.planning.macro import evident_prices, price_index
from macroterm.planning.plan import OwnTable, Plan, plan_outlook
from macroterm.settings.base import Window
from macroterm.settings.config import load_config
from macroterm.settings.loading.layers import layered, overlaid
from macroterm.settings.loading.problems import checked
from macroterm.settings.market import Market
from macroterm.sources.describe import read_file


def planned(arguments: argparse.Namespace) -> Plan:
    """The config for FILE and the choices in it, with --configfile and --config laid over it."""
    own, options = own_settings(arguments), table_settings(arguments)
    series = {"series": options.pop("series")} if "series" in options else {}
    with naming_flags():
        content = read_file(arguments.file, "yields", **options)
    curve = OwnTable({"file": arguments.file, **options}, content)
    market = content.market or Market()
    stated = {"name": arguments.market, "united_states": arguments.united_states}
    market = checked(Market, market.model_dump() | {k: v for k, v in stated.items() if v}, "market")
    macro = _macro_table(arguments, series) if arguments.macro else None
    prices = price_index(macro.panel, arguments.price_index or _asked(macro)) if macro else ""
    end = checked(Window, {"end": own.get("end")}).end
    plan = plan_outlook(curve, market, macro, prices, end)
    settings = overlaid({"results_dir": f"results/{curve.name}", **plan.settings}, own)
    settings["results_dir"] = arguments.out or settings["results_dir"]
    load_config(settings)
    replaced = ["Your own settings are laid over these choices."] if own else []
    return Plan(settings, [*plan.choices, *replaced])


def _macro_table(arguments: argparse.Namespace, series: dict[str, Any]) -> OwnTable:
    pairs = [f"data.macro_panels.macro.{pair}" for pair in arguments.macro_setting or ()]
    options = layered([], pairs)["data"]["macro_panels"]["macro"] if pairs else {}
    options |= series | ({"transformed": True} if arguments.transformed else {})
    try:
        content = read_file(arguments.macro, "macro", **options)
    except InputError as error:
        hint = " The macro table takes its settings as --macro-setting KEY=VALUE."
        raise InputError(f"{error}{hint if '`' in str(error) else ''}") from None
    return OwnTable({"file": arguments.macro, **options}, content)


def _asked(macro: OwnTable) -> str:
    """The heading of the price index: the evident one, or else the answer at a terminal."""
    if evident := evident_prices(macro.panel):
        return evident
    question = (
        f"Which series of {macro.settings['file']} is the price index? It has "
        f"{first_few(list(macro.content.monthly), 40)}."
    )
    if sys.stdin.isatty():
        print(f"{printable(question)}\n> ", end="", file=sys.stderr, flush=True)
        if answer := sys.stdin.readline().strip():
            return answer
    raise InputError(f"{question} Name it with --price-index.")

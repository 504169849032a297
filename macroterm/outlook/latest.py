"""The fits of the last two origins, kept so that changes and scenarios need no estimation."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np
import pandas as pd

from macroterm.models.interface import Forecaster, Request
from macroterm.models.macro_yields.fit import MacroYieldsFit
from macroterm.models.macro_yields.forecaster import MacroYields
from macroterm.outlook.changes import Replay, Walk, walk, with_month_before
from macroterm.panels.known import Known
from macroterm.race.store import NO_STORE, Store
from macroterm.settings.entrant import Entrant
from macroterm.settings.scenarios import SCENARIO_MODELS


@dataclass(frozen=True)
class Latest:
    """Each pool member's `walks`, and the `fit` of the `model` that scenarios rest on, if any."""

    walks: dict[str, Walk]
    model: str = ""
    fit: MacroYieldsFit | None = None


def fit_latest(
    entrants: Sequence[Entrant],
    members: Collection[str],
    known: Known,
    first_origin: str,
    request: Request,
    warm_up: int = 0,
    store: Store = NO_STORE,
) -> Latest:
    """`entrants` are the pool's `members` and the scenario models, if they are in the race."""
    has_macro, first = not known.macro.levels.columns.empty, pd.Period(first_origin, "M")
    replays = {
        each.name: Replay(each, known, first, with_month_before(request), warm_up)
        for each in entrants
        if has_macro or not each.needs_macro
    }
    walks = {name: walk(replays[name], known, request) for name in members if name in replays}
    for entrant in entrants:
        if entrant.name in walks and replays[entrant.name].interrupted:
            store.ask_for_retry(entrant)
    for name in (name for name in SCENARIO_MODELS if name in replays):
        walked = name in walks and np.isfinite(walks[name].steps[-1]).any()
        if walked or replays[name].yields(known.origin) is not None:
            fit, _ = replays[name].ready_for(known.origin).call(known, _estimate)
            return Latest(walks, name, fit)
    return Latest(walks)


def _estimate(model: Forecaster, known: Known) -> MacroYieldsFit:
    return cast(MacroYields, model).estimate(known)

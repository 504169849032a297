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
from macroterm.race.entrants import lacks_data
from macroterm.race.store import NO_STORE, Store
from macroterm.settings.entrant import Entrant
from macroterm.settings.scenarios import SCENARIO_MODELS


@dataclass(frozen=True)
class Latest:
    """Each pool member's `walks`, and the `fit` of the `model` that scenarios rest on, if any.

    `since` is the date of the archived outlook that the walks start from, or empty.
    """

    walks: dict[str, Walk]
    model: str = ""
    fit: MacroYieldsFit | None = None
    since: str = ""


def fit_latest(
    entrants: Sequence[Entrant],
    members: Collection[str],
    known: Known,
    first_origin: str,
    request: Request,
    warm_up: int = 0,
    store: Store = NO_STORE,
    archived: Known | None = None,
) -> Latest:
    """Each of the pool's `members` at the last two origins, and the scenarios' model at the last.

    `entrants` are those models, as far as they are in the race. The first of `SCENARIO_MODELS` that
    gives a forecast is kept. Nothing is read from `store`, which only takes requests for a retry.
    The data of an `archived` outlook take the place of the month before.
    """
    first, asked = pd.Period(first_origin, "M"), request if archived else with_month_before(request)
    replays = {
        each.name: Replay(each, known, first, asked, warm_up)
        for each in entrants
        if not lacks_data(each, known)
    }
    walks = {
        name: walk(replays[name], known, request, archived) for name in members if name in replays
    }
    for entrant in entrants:
        if entrant.name in walks and replays[entrant.name].interrupted:
            store.ask_for_retry(entrant)
    for name in (name for name in SCENARIO_MODELS if name in replays):
        walked = name in walks and np.isfinite(walks[name].steps[-1]).any()
        if walked or replays[name].yields(known.at(known.origin)) is not None:
            fit, _ = replays[name].ready_for(known.origin).call(known, _estimate)
            return Latest(walks, name, fit)
    return Latest(walks)


def _estimate(model: Forecaster, known: Known) -> MacroYieldsFit:
    return cast(MacroYields, model).estimate(known)

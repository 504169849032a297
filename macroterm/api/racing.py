"""The race in one process, on frames."""

import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from macroterm.api import checks
from macroterm.errors import InputError
from macroterm.models.interface import Request
from macroterm.panels.known import Known
from macroterm.race.entrants import Maker, forecaster_factory
from macroterm.race.gather import assemble_race, gathered
from macroterm.race.loop import run_race
from macroterm.race.origins import origins_of_batch
from macroterm.race.rows import Recursion
from macroterm.scoring.table import evaluate
from macroterm.settings.config import Config
from macroterm.settings.entrant import Entrant, leniency_of
from macroterm.settings.loading.problems import checked
from macroterm.settings.race import POOLED, PoolRecipe, RaceSettings
from macroterm.settings.register import FORECASTERS

KEYS = {
    *("first_origin", "horizons", "maturities", "return_maturities"),
    *("pool", "combined", "lower_bound"),
}


@dataclass(frozen=True, repr=False)
class Race:
    """What `race` found.

    Attributes
    ----------
    forecasts, evaluation, fits : frames with the columns of the pipeline's files of those names.

    Examples
    --------
    >>> result = api.race(data, ["yield_var"], first_origin="2010-01")
    >>> sorted(result.fits["model"].unique())
    ['forward_rate', 'historical_mean', 'random_walk', 'yield_var']
    """

    forecasts: pd.DataFrame
    evaluation: pd.DataFrame
    fits: pd.DataFrame

    @property
    def scores(self) -> pd.Series:
        """Each model's squared yield errors over the random walk's, as a geometric mean of pairs.

        Examples
        --------
        >>> float(api.race(data, [], first_origin="2015-01").scores["random_walk"])
        1.0
        """
        rows = self.evaluation[self.evaluation["target"] == "yield"]
        logs = np.log(rows["relative_msfe"].astype(float)).groupby(rows["model"]).mean()
        return np.exp(logs).sort_values().rename("score")

    def __repr__(self) -> str:
        origins = self.fits["origin"]
        scores = self.scores.round(3).rename_axis(None).to_string()
        span = f"{origins.min()} to {origins.max()}"
        return f"Race from {span}. A score under 1 beats the random walk.\n{scores}"


def race(
    data: Known,
    models: Sequence[str] = ("pool",),
    own: Mapping[str, Maker] | None = None,
    settings: Mapping[str, Mapping[str, Any]] | None = None,
    seed: int = 1,
    **keys: Any,
) -> Race:
    """Refit forecasters in every month on what was known then, and score them.

    Parameters
    ----------
    data : from `known`.
    models : built-in models. The random walk, the forward rate and the historical mean always
        run, and `pool` brings its members.
    own : by name, your classes, or anything else that makes a new forecaster when it is called.
    settings : by built-in model, the keys of its section in the config to change.
    seed : of the tests' random draws.
    keys : `first_origin`, `horizons`, `maturities`, `return_maturities`, `pool`, `combined` and
        `lower_bound`, as in the config's section `race`.

    Examples
    --------
    >>> class Average:
    ...     def forecast(self, known, request):
    ...         mean = known.curve(request.maturities).tail(12).mean()
    ...         return api.Forecast(pd.DataFrame([mean] * len(request.horizons), request.horizons))
    >>> result = api.race(data, ["diebold_li"], {"average": Average}, first_origin="2010-01")
    >>> sorted(result.scores.index)
    ['average', 'diebold_li', 'forward_rate', 'random_walk']
    """
    found, _ = recursion(checks.sample(data), models, own or {}, settings or {}, keys)
    return Race(found.forecasts, evaluate(found.forecasts, seed=seed), found.fits)


def recursion(
    data: Known,
    models: Sequence[str],
    own: Mapping[str, Maker],
    settings: Mapping[str, Mapping[str, Any]],
    keys: Mapping[str, Any],
    yields_only: bool = False,
) -> tuple[Recursion, PoolRecipe]:
    """The forecasts and fits of `race`, and its pool's recipe."""
    if isinstance(models, str):
        raise InputError(f"Give `models` as a list, such as [{models!r}].")
    if unknown := keys.keys() - KEYS:
        raise InputError(
            f"`race` takes {', '.join(sorted(KEYS))}, and not `{min(unknown)}`. The sample is set "
            "in `known`."
        )
    # The default pool is of whichever members can run, as in the pipeline.
    pooled = "pool" in models and "pool" not in own
    members = ((keys.get("pool") or {}).get("members") or POOLED) if pooled else ()
    named = [name for name in models if name not in ("pool", "combination")]
    built_in = [name for name in dict.fromkeys([*named, *members]) if name not in own]
    extra = {name: {"forecaster": "own:class"} for name in own}
    options = checked(
        RaceSettings, {**keys, "start": None, "models": built_in, "extra_models": extra}
    )
    if unknown := settings.keys() - (set(options.model_names) - own.keys()):
        raise InputError(
            f"`settings` names {min(unknown)!r}, which is no built-in model in the race."
        )
    makers = {
        name: _checked(name, own[name]) if name in own else maker(name, settings.get(name, {}))
        for name in options.model_names
        if not yields_only or name in ("random_walk", *members)
    }
    unasked = set(POOLED) - {*named, *own} if members is POOLED else set()
    entrants = [Entrant(name, leniency=leniency_of(options, name, unasked)) for name in makers]
    bonds = () if yields_only else options.return_maturities
    request = Request(options.horizons, options.maturities, bonds)
    origins = origins_of_batch(data, options.first_origin)
    whole, left_out = gathered([run_race(entrants, data, origins, request, makers=makers)], unasked)
    for name, reason in left_out.items():
        part = "pool" if name in unasked else "race"
        warnings.warn(f"{name} is left out of the {part}. {reason}", stacklevel=3)
    combined = options.members if "combination" in models else ()
    recipe = (
        options.pool_recipe if pooled else options.pool_recipe.model_copy(update={"members": ()})
    )
    return assemble_race(whole, data, request, combined, recipe), recipe


def maker(name: str, changes: Mapping[str, Any]) -> Maker:
    """A function that makes a built-in forecaster, with some of its settings changed."""
    entry = FORECASTERS[name]
    settings = checked(type(Config().settings_of(entry)), changes)
    return forecaster_factory(entry.target, settings.model_dump(mode="json"))


def _checked(name: str, make: Maker) -> Maker:
    if not callable(make) or not hasattr(make(), "forecast"):
        raise InputError(
            f"`own[{name!r}]` must make a new forecaster when it is called: give the class itself, "
            "or functools.partial(Class, key=value), with a method forecast(known, request)."
        )
    return make

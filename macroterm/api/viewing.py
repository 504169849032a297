"""The briefing's view in one process, on frames."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

import pandas as pd

from macroterm.api import checks, models, racing
from macroterm.api.fit import Fit
from macroterm.api.summary import Summary
from macroterm.errors import InputError
from macroterm.outlook.paths import Curves
from macroterm.outlook.scenarios import YIELDS, work_out
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.outlook.view import COLUMNS, build_view
from macroterm.panels.known import Known
from macroterm.planning.sample import USUAL, race_sample
from macroterm.settings.evaluation import Bands, EvaluationSettings
from macroterm.settings.loading.problems import checked
from macroterm.settings.scenarios import Scenario

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class View:
    """What `view` found. A notebook shows its par yields at the coming quarter-ends.

    Attributes
    ----------
    yields, paths, returns : frames with the columns of view.parquet, paths.parquet and returns.csv.

    Examples
    --------
    >>> sorted(view.yields["quote"].unique())
    ['par', 'zero']
    """

    yields: pd.DataFrame
    paths: pd.DataFrame
    returns: pd.DataFrame
    _members: tuple[str, ...]
    _curves: Curves
    _fit: Callable[[], Fit[Any]]

    def scenario(self, given: Mapping[str, Any]) -> pd.DataFrame:
        """Zero yields under a scenario, beside the view's as `baseline`, by horizon and maturity.

        The response is the macro-yields model's, or that of `only_yields` if the pool lacks it.

        Parameters
        ----------
        given : a scenario, as in the config and in `Fit.forecast`.

        Examples
        --------
        >>> cuts = view.scenario({"yields": {3: {12: 0.5}}})
        >>> round(float(cuts.loc[(12, 3), "forecast"]), 6)
        0.5
        """
        fit, asked = self._fit(), {"given": checked(Scenario, given, "given")}
        fit._warn_if_failed()
        found = work_out("", fit._curve_model(), asked, self._curves)
        return found.rows.set_index(["horizon", "maturity"])[YIELDS]

    def plot(self, given: Mapping[str, Any] | None = None) -> "Figure":
        """The shortest and the longest raced zero yield, each with its band and a few paths.

        Parameters
        ----------
        given : a scenario to draw too.

        Examples
        --------
        >>> len(view.plot({"yields": {3: {12: 0.5}}}).axes)
        2
        """
        from macroterm.api.plot import view_figure  # matplotlib is slow to import

        scenario = None if given is None else self.scenario(given)["forecast"].unstack()
        return view_figure(self.yields, self._curves, scenario)

    def __repr__(self) -> str:
        return repr(self._summary())

    def _repr_html_(self) -> str:
        return self._summary()._repr_html_()

    def _summary(self) -> Summary:
        rows = self.yields[self.yields["quote"] == "par"]
        rows = rows[(rows["horizon"] == 0) | (rows["month"].dt.month % 3 == 0)]
        table = rows.pivot(index="maturity", columns="month", values="forecast").round(2)
        facts = {"members": ", ".join(self._members), "paths": str(len(self._curves.paths))}
        return Summary(f"Par yields in percent, as seen from {self._curves.origin}", facts, table)


def view(
    data: Known,
    coupons_a_year: int = 2,
    united_states: bool = False,
    settings: Mapping[str, Mapping[str, Any]] | None = None,
    **keys: Any,
) -> View:
    """The pool's forecast of the whole curve in every month ahead, with paths and bond returns.

    It races the pool's members, whose past errors make the bands.

    Parameters
    ----------
    data : from `known`.
    coupons_a_year : of the bonds behind the par yields, 1 or 2.
    united_states : cut the bands off at the pool's floor, and not a point below it.
    settings, keys : as in `race`. By default the maturities, horizons and first origin are the
        config's, as far as the curve allows.

    Examples
    --------
    >>> short = api.view(data, first_origin="2012-01", pool={"members": ["expectations"]})
    >>> short.returns["maturity"].unique().tolist()
    [24, 60, 120]
    """
    data, settings, bands = checks.sample(data), settings or {}, Bands()
    if coupons_a_year not in (1, 2):
        raise InputError(f"`coupons_a_year` must be 1 or 2, and is {coupons_a_year!r}.")
    if not {"first_origin", "maturities"} <= keys.keys():
        fitting = race_sample("The curve", data.yields)
        usual = min(pd.Period(USUAL.first_origin, "M"), data.origin - 2 * bands.min_errors)
        keys.setdefault("first_origin", str(max(usual, fitting.first_origin)))
        keys = {"maturities": fitting.maturities, "horizons": fitting.horizons, **keys}
        bands = Bands(min_errors=fitting.min_errors)
    raced, recipe = racing.recursion(data, ("pool",), {}, settings, keys, yields_only=True)
    rows, yields = raced.forecasts, data.yields
    judged = EvaluationSettings(bands=bands)
    summary = measure_uncertainty(rows, yields, recipe, judged, None, united_states)[0]
    found, curves = build_view(rows, yields, recipe, summary, bands, united_states, coupons_a_year)
    members = tuple(found.members["model"].unique()) if len(found.members) else (summary.lead,)
    name, changes = "only_yields", {"maturities": curves.raced}
    if "macro_yields" in members:
        name, changes = "macro_yields", dict(settings.get("macro_yields", {}))
    fit = cache(lambda: models.fit_model(name, data, **changes))
    return View(found.rows[COLUMNS], curves.path_rows(), found.returns, members, curves, fit)

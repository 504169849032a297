"""`Fit`: what a user gets back from an estimation."""

import os
import warnings
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import pandas as pd

from macroterm import storage
from macroterm.api import checks
from macroterm.api.summary import Summary
from macroterm.errors import ConvergenceWarning, FitWarning, InputError, MaturityWarning
from macroterm.fitted import paths as future
from macroterm.fitted.condition import condition
from macroterm.fitted.forecast import forecast
from macroterm.fitted.model import FittedModel
from macroterm.fitted.premia import TermPremia, term_premia
from macroterm.fitted.premium_bands import has_bands, premia_with_bands
from macroterm.fitted.status import FitStatus, trouble
from macroterm.models.acm.model import AcmFit
from macroterm.numerics.random import stream
from macroterm.records import encode
from macroterm.settings.base import Horizons, Maturities
from macroterm.settings.loading.problems import checked
from macroterm.settings.scenarios import Scenario
from macroterm.settings.tables import Units

if TYPE_CHECKING:
    from matplotlib.figure import Figure

E = TypeVar("E")

MOST_DRAWS = 10**8  # of paths times months times series: 800 MB
LONGEST = 1200
MOST_BAND_DRAWS = 20_000


@dataclass(frozen=True)
class Saved:
    """The file of `Fit.save`. `estimates` is the JSON of a record of the class `kind`."""

    title: str
    kind: str
    estimates: Any
    yields: pd.DataFrame | None


@dataclass(frozen=True, repr=False)
class Fit(Generic[E]):
    """A fitted model. The `fit` functions and `load_fit` make one.

    Attributes
    ----------
    factors : the model's factors, with a row a period.
    status : whether the estimation converged, any bound that it hit, and any warning.
    estimates : the model's own record. Its fields are internal: use `params`.
    title : the model's name.

    Examples
    --------
    >>> fit = api.fit_macro_yields(data)
    >>> fit
    <Fit: Macro-yields, 1985-01 to 2019-12, 5 factors, converged>
    """

    factors: pd.DataFrame
    status: FitStatus
    estimates: E
    title: str
    _parameters: Callable[[], pd.DataFrame]
    _model: FittedModel | None = None
    _term_premia: Callable[[Sequence[int]], TermPremia] | None = None

    @classmethod
    def _of(cls, title: str, estimates: E, model: FittedModel) -> "Fit[E]":
        premia = partial(term_premia, model)
        table = model.parameter_table
        return cls(model.factors, model.status, estimates, title, table, model, premia)

    @property
    def params(self) -> pd.Series:
        """The estimates, labelled like `feedback[level, slope]`.

        Examples
        --------
        >>> bool(0.9 < fit.params["feedback[level, level]"] < 1.1)
        True
        """
        self._warn_if_failed()
        return self._table["estimate"].copy()

    @property
    def std_errors(self) -> pd.Series:
        """Large-sample standard errors of `params`; NaN where one is fixed or on a bound.

        Examples
        --------
        >>> t_values = fit.params / fit.std_errors
        """
        self._warn_if_failed()
        return self._table["std_error"].copy()

    @property
    def fitted(self) -> pd.DataFrame:
        """The yields that the factors imply, months by the fitted maturities, in percent.

        Examples
        --------
        >>> fit.fitted.shape
        (420, 7)
        """
        self._warn_if_failed()
        return self._curve_model().fitted().rename_axis(columns="maturity")

    @property
    def residuals(self) -> pd.DataFrame:
        """The pricing errors, which are the observed yields less `fitted`.

        Examples
        --------
        >>> basis_points = 100 * fit.residuals.std()
        """
        self._warn_if_failed()
        return self._curve_model().residuals().rename_axis(columns="maturity")

    def forecast(
        self,
        horizons: Sequence[int],
        maturities: Sequence[int],
        given: Mapping[str, Any] | None = None,
        floor: float | None = None,
    ) -> pd.DataFrame:
        """Expected yields from the sample's last month: horizons by maturities, in percent.

        Parameters
        ----------
        horizons, maturities : in months, in increasing order. A maturity that the model does not
            cover gives NaN and a `MaturityWarning`.
        given : a scenario, as in the config: `yields` and `macro` hold paths by series and months
            ahead, and `from_baseline` makes them distances. A factor counts as a macro series.
            The result is a conditional forecast, not the effect of a policy.
        floor : forecasts below it are raised to it, and a path below it is refused.

        Examples
        --------
        >>> fit.forecast([1, 12], [24, 120]).shape
        (2, 2)
        >>> cuts = fit.forecast([12], [3, 120], given={"yields": {3: {12: 0.5}}})
        >>> round(float(cuts.loc[12, 3]), 6)
        0.5
        """
        self._warn_if_failed()
        model = self._curve_model()
        asked = checks.months(Horizons, horizons), checks.months(Maturities, maturities)
        floor = checks.floor(floor)
        if given is None:
            table = forecast(model, *asked)
        else:
            table = condition(model, checked(Scenario, given, "given"), *asked, floor).mean
        self._warn_if_absent(table)
        return table.clip(lower=floor).rename_axis(index="horizon", columns="maturity")

    def term_premia(
        self,
        maturities: Sequence[int],
        draws: int = 0,
        seed: int = 1,
        daily: pd.DataFrame | None = None,
        units: Units | None = None,
    ) -> TermPremia:
        """Each month's yields, split into expected short rates and a term premium.

        Parameters
        ----------
        maturities : in months, in increasing order.
        draws : if given, a bootstrap of that size adds the bands `lower_90` and `upper_90`. The
            race takes 1000. The model must have linear yields and a VAR with one lag.
        seed : of that bootstrap.
        daily : for a fit of `fit_acm`, the same curve by date, to split in place of the months.
        units : of `daily`, as in `known`.

        Examples
        --------
        >>> split = fit.term_premia([120])
        >>> total = split.expected_short_rate + split.term_premium
        >>> bool(np.allclose(total, data.curve([120])))
        True
        """
        self._warn_if_failed()
        if self._term_premia is None:
            raise InputError("The inflation factor prices no bonds, so it has no term premia.")
        self._require_data()
        wanted, model = checks.months(Maturities, maturities), self._model
        draws = checks.count("draws", draws, 0, MOST_BAND_DRAWS)
        seed = checks.count("seed", seed, 0, 2**63)
        if draws and not (model and has_bands(model)):
            raise InputError(f"{self.title} has no bands: leave out `draws`.")
        if daily is None:
            premia = (
                premia_with_bands(model, wanted, draws, seed)
                if model
                else self._term_premia(wanted)
            )
        elif isinstance(self.estimates, AcmFit):
            premia = self.estimates.premia_on(checks.daily_curve(daily, units), wanted, draws, seed)
        else:
            raise InputError(f"Daily premia come from `fit_acm`, not from {self.title}.")
        self._warn_if_absent(premia.term_premium)
        return premia

    def simulate(
        self,
        horizon: int,
        paths: int,
        seed: int = 1,
        maturities: Sequence[int] | None = None,
        floor: float | None = None,
    ) -> pd.DataFrame:
        """Random futures of the yields, and of the model's macro series, from the last month.

        The parameters are taken as known. Without a floor, the paths' mean is the `forecast`.

        Parameters
        ----------
        horizon : months ahead.
        paths : how many futures.
        seed : the same seed gives the same paths.
        maturities : by default the fitted ones.
        floor : yields below it are raised to it. Macro series are not.

        Examples
        --------
        >>> draws = fit.simulate(horizon=12, paths=500, seed=1)
        >>> in_a_year = draws.xs(12, level="horizon")
        >>> chance_of_inversion = (in_a_year[120] < in_a_year[3]).mean()
        """
        self._warn_if_failed()
        model = self._curve_model()
        wanted = [*self._maturities(maturities), *model.macro]
        series = [name for name in wanted if name in model.macro or name in model.curve.covered]
        horizon = checks.count("horizon", horizon, 1, LONGEST)
        paths = checks.count("paths", paths, 1, MOST_DRAWS // (horizon * len(wanted)))
        generator = stream(checks.count("seed", seed, 0, 2**63), "simulate")
        floor = checks.floor(floor)
        rows = [range(paths), range(1, horizon + 1)]
        table = pd.DataFrame(index=pd.MultiIndex.from_product(rows, names=["path", "horizon"]))
        if series:
            draws = future.simulate(model, series, horizon, paths, generator)
            table = pd.DataFrame(draws.reshape(len(table), -1), table.index, series)
        table = table.reindex(columns=wanted)
        if floor is not None:
            yields = [name for name in wanted if name not in model.macro]
            table[yields] = table[yields].clip(lower=floor)
        self._warn_if_absent(table)
        return table

    def impulse_responses(
        self, horizon: int, maturities: Sequence[int] | None = None
    ) -> pd.DataFrame:
        """How factors, yields and macro series move after a shock of one standard deviation.

        Shocks are orthogonalised in the order of `factors`: within the month, each moves only
        itself and the later ones. The columns are pairs of shock and response.

        Parameters
        ----------
        horizon : months after the shock; the rows run from 0.
        maturities : by default the fitted ones.

        Examples
        --------
        >>> fit.impulse_responses(24)["slope"][[3, 120, "UNRATE"]].shape
        (25, 3)
        """
        self._warn_if_failed()
        model = self._curve_model(needs_data=False)
        series: list[Hashable] = [*model.names, *self._maturities(maturities), *model.macro]
        table = future.impulse_responses(
            model, series, checks.count("horizon", horizon, 0, LONGEST)
        )
        self._warn_if_absent(table[model.names[0]])
        return table

    def summary(self) -> Summary:
        """The sample, the status and every parameter, to print or to show in a notebook.

        Examples
        --------
        >>> "feedback[level, slope]" in str(fit.summary())
        True
        """
        table = self._table.assign(z=self._table["estimate"] / self._table["std_error"])
        return replace(self._overview(), table=table)

    def plot(self) -> "Figure":
        """A matplotlib figure of the factors, and of the longest yield with its two parts.

        Examples
        --------
        >>> fit.plot().savefig(folder / "fit.png")
        """
        from macroterm.api.plot import figure  # matplotlib takes half a second to load

        self._warn_if_failed()
        self._require_data()
        model = self._model
        premia = term_premia(model, model.maturities[-1:]) if model else None
        return figure(self.title, self.factors, premia, reliable=not trouble(self.status))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the fit as JSON, which `load_fit` opens in this and every later release.

        Parameters
        ----------
        path : the file. It is replaced whole or not at all.

        Examples
        --------
        >>> fit.save(folder / "fit.json")
        """
        yields, kind = self._model.observed if self._model else None, type(self.estimates).__name__
        storage.write_record(Saved(self.title, kind, encode(self.estimates), yields), path)

    def __repr__(self) -> str:
        state = "converged" if self.status.converged else "NOT converged"
        if self.status.warning:
            state += f", but {self.status.warning}"
        return f"<Fit: {self.title}, {self._span()}, {self.factors.shape[1]} factors, {state}>"

    def _repr_html_(self) -> str:
        return self._overview()._repr_html_()

    @cached_property
    def _table(self) -> pd.DataFrame:
        return self._parameters()

    def _span(self) -> str:
        periods = self.factors.index
        return f"{periods[0]} to {periods[-1]}" if len(periods) else "stored without its data"

    def _overview(self) -> Summary:
        status = self.status
        facts = {
            "sample": self._span(),
            "factors": ", ".join(map(str, self.factors.columns)),
            "converged": f"{'yes' if status.converged else 'NO'}, after {status.iterations} steps",
            "log-likelihood": "" if status.loglik is None else f"{status.loglik:.2f}",
            "note": status.note,
            "WARNING": status.warning,
        }
        return Summary(self.title, {key: text for key, text in facts.items() if text})

    def _maturities(self, asked: Sequence[int] | None) -> tuple[int, ...]:
        own = self._curve_model(needs_data=False).maturities
        return own if asked is None else checks.months(Maturities, asked)

    def _curve_model(self, needs_data: bool = True) -> FittedModel:
        if self._model is None:
            raise InputError(
                "Yield forecasts come from the monthly models of the curve, and so do fitted "
                f"yields, paths and responses. {self.title} is not one of them."
            )
        if needs_data:
            self._require_data()
        return self._model

    def _require_data(self) -> None:
        if self.factors.empty:
            raise InputError(
                "This model was stored without its data, so it has only its parameters and "
                "impulse responses. Fit it again for anything else."
            )

    def _warn_if_failed(self) -> None:
        if not self.status.converged:
            cause = self.status.note or "no cause was recorded"
            message = f"{self.title}: this fit did not converge ({cause})."
            warnings.warn(message, ConvergenceWarning, stacklevel=3)
        elif self.status.warning:
            message = f"{self.title}: this fit is unreliable, since {self.status.warning}."
            warnings.warn(message, FitWarning, stacklevel=3)

    def _warn_if_absent(self, table: pd.DataFrame) -> None:
        if absent := table.columns[table.isna().all()].tolist():
            message = (
                f"{self.title} does not cover the maturities {absent}, so they are NaN. To have "
                "them, fit it on `maturities` that include them."
            )
            warnings.warn(message, MaturityWarning, stacklevel=3)
        if (model := self._model) and model.warning_between:
            between = [n for n in table if n in model.curve.covered and n not in model.maturities]
            if between:
                message = (
                    f"{self.title} has {model.warning_between}, so its yields at {between}, "
                    "between the fitted maturities, are unreliable."
                )
                warnings.warn(message, FitWarning, stacklevel=3)

"""Section 4: yields and excess returns on the macro states (Tables 4 and 5, Figures 7 to 10)."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
import pandas as pd
from scipy.special import ndtr

from macroterm.exhibits import Band, Chart, Omission, Panel, Table
from macroterm.models.macro_risks.expectations import LEAST_QUARTERS
from macroterm.models.macro_risks.quarterly import QUARTERLY_TO_PERCENT, quarter_ends
from macroterm.models.macro_risks.risks import STATES, MacroRisks
from macroterm.numerics.random import stream
from macroterm.panels.returns import excess_returns
from macroterm.scoring.bootstrap import stationary_resamples
from macroterm.scoring.fixed_b import stars
from macroterm.settings.studies.macro_risks import MacroRisksStudy
from macroterm.studies.macro_risks.projections import BLOCK_QUARTERS, Projection, project

Exhibit = Table | Chart | Omission
Regress = Callable[[pd.Series, pd.DataFrame, Sequence[int]], Projection]

_YEARS = range(12, 181, 12)
_COVERAGE = 0.75  # share of the best-covered maturity's quarters that another must have
_YIELD_MODELS = ("all states", "without risks")
_RETURN_MODELS = ("states and innovations", "without innovations", "without risks")
_BANDS = (
    "Bands are 95% intervals from a stationary bootstrap of quarters, with blocks of "
    f"{BLOCK_QUARTERS} on average. They take the filtered states as data."
)


def regression_exhibits(
    risks: MacroRisks, yields: pd.DataFrame, settings: MacroRisksStudy, seed: int
) -> list[Exhibit]:
    """Tables 4 and 5 and Figures 7 to 10, with an omission for what the monthly `yields` lack."""
    states = risks.states[[*STATES[:2], *risks.moving]].rename(
        columns=lambda n: n.replace("_", " ")
    )
    resamples = stationary_resamples(
        len(states), BLOCK_QUARTERS, settings.regression_draws, stream(seed, "macro_risks.bands")
    )

    curve = quarter_ends(yields).reindex(states.index) / QUARTERLY_TO_PERCENT
    curve, common = _common_sample(curve)

    def regress(target: pd.Series, regressors: pd.DataFrame, sizes: Sequence[int]) -> Projection:
        return project(target.where(common), regressors, sizes, settings.newey_west_lags, resamples)

    note = (
        f"The sample is the {common.sum()} quarters from {common.idxmax()} that have every "
        f"maturity. Newey-West standard errors with {settings.newey_west_lags} lags; ***, ** and * "
        "mark 1%, 5% and 10%. R2 is adjusted, and its stars belong to the F test against the model "
        "above it, which ignores serial correlation."
    )
    exhibits = _yield_exhibits(curve, states, regress, note)

    holding = settings.holding_months
    bonds = [months for months in _YEARS[1:] if {holding, months, months - holding} <= set(curve)]
    if not bonds:
        reason = f"The curve lacks the maturities for returns over {holding} months."
        return [*exhibits, Omission("Table 5 and Figures 9 and 10", reason)]
    returns = quarter_ends(excess_returns(yields, bonds, holding)).reindex(states.index)
    quarters = holding // 3
    news = risks.innovations[risks.moving].rolling(quarters).sum().shift(-quarters)
    regressors = states.join(news.rename(columns=lambda n: f"{n.replace('_', ' ')} innovation"))
    sizes = regressors.shape[1], states.shape[1], 2
    fits = {
        m: regress(returns[m] * quarters / QUARTERLY_TO_PERCENT, regressors, sizes) for m in bonds
    }
    return exhibits + _return_exhibits(fits, holding, note)


def _common_sample(curve: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """The maturities with enough history, and the quarters that have all those regressed on.

    With a sample for each maturity, a change of sample would look like an effect of maturity.
    """
    curve = curve.loc[:, curve.count() >= max(LEAST_QUARTERS, _COVERAGE * curve.count().max())]
    return curve, curve.loc[:, curve.columns.isin([3, *_YEARS])].notna().all(axis=1)


def _yield_exhibits(
    curve: pd.DataFrame, states: pd.DataFrame, regress: Regress, note: str
) -> list[Exhibit]:
    years = [months for months in _YEARS if months in curve]
    if not years:
        reason = "The curve has no whole-year maturities."
        return [Omission("Table 4 and Figures 7 and 8", reason)]
    short, year, two, ten = (curve.reindex(columns=[m])[m] for m in (3, 12, 24, 120))
    targets = {
        "1 quarter": short,
        "1 year": year,
        "10 years": ten,
        "level": curve[years].mean(axis=1, skipna=False),
        "slope": ten - short,
        "curvature": ten + short - 2 * two,
    }
    sizes = states.shape[1], 2
    named = {name: regress(y, states, sizes) for name, y in targets.items() if y.notna().any()}
    levels = {m: regress(curve[m], states, sizes) for m in (3, *years) if m in curve}
    panels = [_r2_panel("Yields", levels, _YIELD_MODELS)]
    if 3 in curve:
        slopes = {m: regress(curve[m] - short, states, sizes) for m in years}
        panels.append(_r2_panel("Spreads over the 1-quarter yield", slopes, _YIELD_MODELS))
    exhibits: list[Exhibit] = [
        _table(
            "table_4",
            "Yields on the macro states",
            named,
            _YIELD_MODELS,
            f"Decimals a quarter. The level averages the yields of {years[0] // 12} to "
            f"{years[-1] // 12} years; the slope is 10 years less 1 quarter. {note}",
        ),
        Chart(
            "figure_7",
            "How much of yields the macro states explain",
            "Adjusted R2 by maturity for yields and spreads, with and without the risks.",
            tuple(panels),
            columns=len(panels),
            note=_BANDS,
        ),
        _coefficient_chart("figure_8", "yields", levels),
    ]
    if absent := [name for name in targets if name not in named]:
        exhibits.append(Omission(f"Table 4: {', '.join(absent)}", "The curve lacks their yields."))
    if years[-1] < _YEARS[-1]:
        part = f"Tables 4 and 5 and Figures 7 to 10 beyond {years[-1] // 12} years"
        reason = "The curve has no longer yields, or too few of them. The paper goes to 15."
        exhibits.append(Omission(part, reason))
    return exhibits


def _return_exhibits(fits: Mapping[int, Projection], holding: int, note: str) -> list[Exhibit]:
    shown = sorted({min(fits), min(fits, key=lambda months: abs(months - 120))})
    return [
        _table(
            "table_5",
            f"Excess returns over {holding} months on the macro states",
            {f"{months // 12} years": fits[months] for months in shown},
            _RETURN_MODELS,
            f"Log returns in decimals. Innovations arrive while the bond is held. {note}",
        ),
        Chart(
            "figure_9",
            "How much of excess returns the macro states and innovations explain",
            "Adjusted R2 by the bond's maturity, for three nested regressions.",
            (_r2_panel(f"Returns over {holding} months", fits, _RETURN_MODELS),),
            note=_BANDS,
        ),
        _coefficient_chart("figure_10", "excess returns", fits),
    ]


def _table(
    name: str, title: str, fits: Mapping[str, Projection], models: Sequence[str], note: str
) -> Table:
    values, marks = {}, {}
    for target, fit in fits.items():
        estimate, error = fit.coefficients["estimate"], fit.coefficients["error"]
        rows = [*estimate.index, "R2", *(f"R2 {model}" for model in models[1:])]
        p_values = np.r_[2 * ndtr(-np.abs(estimate / error)), fit.fit["p"]]
        values[target, "estimate"] = pd.Series(np.r_[estimate, fit.fit["r2"]], rows)
        values[target, "error"] = error.reindex(rows)
        marks[target, "estimate"] = pd.Series([stars(p) for p in p_values], rows)
    frame = pd.DataFrame(values).rename_axis("regressor")
    marked = pd.DataFrame(marks).reindex_like(frame).astype(object).fillna("")
    return Table(name, title, frame, note, digits=5, marks=marked)


def _by_maturity(rows: Mapping[int, pd.Series]) -> pd.DataFrame:
    return pd.DataFrame({months / 12: row for months, row in rows.items()}).T


def _r2_panel(title: str, fits: Mapping[int, Projection], models: Sequence[str]) -> Panel:
    r2 = _by_maturity({m: fit.fit["r2"] for m, fit in fits.items()}).set_axis(models, axis=1)
    largest = _by_maturity({m: fit.r2_band for m, fit in fits.items()})
    band = Band(f"95% band, {models[0]}", largest["lower"], largest["upper"])
    return Panel(title, "adjusted R2", r2, x_label="maturity in years", bands=(band,))


def _coefficient_chart(name: str, subject: str, fits: Mapping[int, Projection]) -> Chart:
    panels = []
    for regressor in next(iter(fits.values())).coefficients.index[1:]:
        rows = _by_maturity({m: fit.coefficients.loc[regressor] for m, fit in fits.items()})
        reach = 1.96 * rows["error"]
        bands = (
            Band("bootstrap", rows["lower"], rows["upper"]),
            Band("Newey-West", rows["estimate"] - reach, rows["estimate"] + reach),
        )
        panels.append(
            Panel(
                regressor.capitalize(),
                "coefficient",
                rows[["estimate"]],
                x_label="maturity in years",
                bands=bands,
                horizontal_lines=(0,),
            )
        )
    alt = f"Each regressor's coefficient for {subject} by maturity, with two 95% bands."
    return Chart(name, f"The macro states' effect on {subject}", alt, tuple(panels), 3, _BANDS)

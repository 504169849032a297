"""What the factors are and what they explain without any pricing model: Tables I-IV and VIII."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macroterm.exhibits import Findings, Omission, Table
from macroterm.models.favar.model import SHORT_RATE
from macroterm.models.favar.states import Factors, extract_factors
from macroterm.models.interface import HOLDING
from macroterm.numerics.inference import regression_table
from macroterm.panels.known import Known
from macroterm.panels.returns import excess_returns
from macroterm.settings.studies.favar import FavarModel
from macroterm.studies.parts import as_variant, cells, merged, span

LAGS = (0, 1, 6, 12, 18, 24)
BONDS = (24, 36, 48, 60)
# The text says 24 months, but Table VIII is the printed combination of Table III's 36-month column.
MIDDLE = 36
_EXCESS = "excess_return_regression"
_TABLES = ("correlation", "yield_regression", _EXCESS, "shape_regression")


@dataclass(frozen=True)
class _Variant:
    """The states with or without the short rate's part, and how their exhibits are named."""

    states: pd.DataFrame
    suffix: str
    remark: str

    def sample(self, months: pd.Index) -> str:
        return f"{span(months)}, with factors from {span(self.states.index)}"


def factor_evidence(known: Known, settings: FavarModel, last: pd.Period) -> Findings:
    """Tables I-IV and VIII. The factors use the whole sample; the regressions end with `last`."""
    yields = known.curve(settings.maturities)
    parts: list[Findings] = []
    for remove in (settings.remove_short_rate, not settings.remove_short_rate):
        factors = extract_factors(known, settings.model_copy(update={"remove_short_rate": remove}))
        composition = _composition(factors, remove)
        if not parts:
            parts.append(composition)
        if not remove:
            parts.append(Findings(figures=as_variant("rate_kept", composition.figures)))
        variant = _Variant(
            factors.scores.assign(**{SHORT_RATE: yields.iloc[:, 0]}),
            "" if remove else "_rate_kept",
            "" if remove else " (short rate left in the factors)",
        )
        parts += [
            _correlations(variant, yields),
            _yield_regressions(variant, yields.loc[:last]),
            _return_regressions(variant, known.yields.loc[:last]),
            _shape_regressions(variant, yields.loc[:last]),
        ]
    whole = merged(parts)
    return replace(whole, figures=whole.figures | _as_variants(whole.figures))


def _as_variants(figures: dict[str, float]) -> dict[str, float]:
    """The second versions of the tables, under the ids of those that follow the paper's text."""
    found: dict[str, float] = {}
    for variant, table, in_place_of in (
        *(("rate_kept", f"{name}_rate_kept", name) for name in _TABLES),
        ("total_returns", "total_return_regression", _EXCESS),
        ("total_returns_rate_kept", "total_return_regression_rate_kept", _EXCESS),
    ):
        own = {
            in_place_of + key.removeprefix(table): value
            for key, value in figures.items()
            if key.startswith(f"{table}.")
        }
        found |= as_variant(variant, own)
    return found


def _composition(factors: Factors, rate_removed: bool) -> Findings:
    rows, figures = {}, {}
    for number, (name, scores) in enumerate(factors.scores.items(), 1):
        share = figures[f"share.{number}"] = float(factors.shares[number - 1])
        correlations = factors.panel.corrwith(scores).sort_values(key=abs, ascending=False)
        for rank, (series, correlation) in enumerate(correlations.head(5).items(), 1):
            rows[name, series] = (share, correlation, correlation**2)
            figures[f"series_r2.{name}.{rank}"] = correlation**2
    frame = pd.DataFrame(rows, ["factor's share of variance", "correlation", "R2"]).T
    net = " net of the short rate" if rate_removed else ""
    lead = (
        f"{len(factors.shares)} factors hold {factors.shares.sum():.0%} of the variance of "
        f"{factors.panel.shape[1]} macro series{net}, {span(factors.scores.index)}."
    )
    return Findings(
        summary=(lead,),
        gist=(lead,),
        tables=(
            Table(
                "table_1",
                "Table I: the five series closest to each factor",
                frame.rename_axis(["factor", "series"]),
                f"Variances and correlations are those of the transformed series{net}.",
            ),
        ),
        figures=figures,
    )


def _correlations(variant: _Variant, yields: pd.DataFrame) -> Findings:
    blocks = {
        lag: pd.concat([variant.states.shift(lag), yields], axis=1)
        .corr()
        .loc[variant.states.columns, yields.columns]
        for lag in LAGS
    }
    frame = pd.concat(blocks, names=["lag", "state"]).rename_axis(columns="maturity")
    title = f"Table II: correlations of lagged states with yields{variant.remark}"
    return Findings(
        tables=(Table(f"table_2{variant.suffix}", title, frame, f"{span(yields.index)}."),),
        figures=cells(f"correlation{variant.suffix}", blocks[0]),
    )


def _yield_regressions(variant: _Variant, yields: pd.DataFrame) -> Findings:
    frame = _regressions(yields.iloc[:, 1:], variant.states).rename_axis(columns="maturity")
    title = f"Table III: unrestricted regressions of yields on the states{variant.remark}"
    note = f"Percent a year, {variant.sample(yields.index)}. Classical t-statistics."
    return Findings(
        tables=(Table(f"table_3{variant.suffix}", title, frame, note),),
        figures=cells(f"yield_regression{variant.suffix}", frame),
    )


def _return_regressions(variant: _Variant, yields: pd.DataFrame) -> Findings:
    present = yields.columns[yields.notna().any()]
    bonds = [bond for bond in BONDS if {HOLDING, bond - HOLDING, bond} <= set(present)]
    title = f"Table IV: regressions of 12-month returns on the states at purchase{variant.remark}"
    if not bonds:
        return Findings(omitted=(Omission(title, "the curve lacks the yields at 1 to 5 years"),))
    excess = excess_returns(yields, bonds) / 100
    returns = {"excess": excess, "total": excess.add(yields[HOLDING] / 100, axis=0)}
    blocks = {kind: _regressions(table, variant.states, HOLDING) for kind, table in returns.items()}
    note = (
        f"Decimals, {variant.sample(yields.index)}. Newey-West t-statistics with {HOLDING} lags. "
        "The paper defines excess returns, but its coefficients imply the mean of total returns."
    )
    frame = pd.concat(blocks, axis=1, names=["return", "maturity"])
    figures: dict[str, float] = {}
    for kind, block in blocks.items():
        figures |= cells(f"{kind}_return_regression{variant.suffix}", block)
    return Findings(
        tables=(Table(f"table_4{variant.suffix}", title, frame, note),), figures=figures
    )


def _shape_regressions(variant: _Variant, yields: pd.DataFrame) -> Findings:
    inner = yields.columns[1:-1]
    chosen = [yields.columns[0], inner[np.abs(inner - MIDDLE).argmin()], yields.columns[-1]]
    short, middle, long = (yields[maturity] for maturity in chosen)
    shapes = {
        "level": (short + middle + long) / 3,
        "slope": long - short,
        "curvature": short - 2 * middle + long,
    }
    frame = _regressions(pd.DataFrame(shapes), variant.states)
    title = f"Table VIII: regressions of level, slope and curvature on the states{variant.remark}"
    note = (
        f"From the yields at {chosen[0]}, {chosen[1]} and {chosen[2]} months, in percent a year, "
        f"{variant.sample(yields.index)}. Classical t-statistics."
    )
    return Findings(
        tables=(Table(f"table_8{variant.suffix}", title, frame, note),),
        figures=cells(f"shape_regression{variant.suffix}", frame),
    )


def _regressions(
    targets: pd.DataFrame, states: pd.DataFrame, lags: int | None = None
) -> pd.DataFrame:
    """A column for each target: every coefficient over its t-statistic, then the adjusted R2."""
    regressors = states.reindex(targets.index).to_numpy()
    columns = {}
    for name, target in targets.items():
        fit = regression_table(target.to_numpy(), regressors, lags)
        pairs = np.column_stack([fit.coefficients, fit.coefficients / fit.errors])
        columns[name] = np.append(pairs.ravel(), fit.adjusted_r2)
    rows = [(term, kind) for term in ("constant", *states.columns) for kind in ("estimate", "t")]
    index = pd.MultiIndex.from_tuples([*rows, ("R2", "adjusted")], names=["term", "statistic"])
    return pd.DataFrame(columns, index)

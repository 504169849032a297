"""The factor itself: Table 1, Figure 2, the loadings, the GARCH estimates and the ARCH test."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Chart, Findings, Panel, Table
from macroterm.models.inflation_factor.model import InflationFactorFit
from macroterm.numerics.components import principal_components, standardised
from macroterm.numerics.inference import arch_test
from macroterm.panels.recessions import recession_indicator
from macroterm.settings.studies.inflation_factor import Method
from macroterm.studies.inflation_factor.variables import (
    LABELS,
    METHOD_NAMES,
    SHORT_NAMES,
    Variables,
    bond_name,
)

ARCH_LAGS = 50


def statistics_part(variables: Variables, united_states: bool = True) -> Findings:
    """Table 1, of moments and correlations. Its row of recessions is for the United States only."""
    data = variables.returns.add_prefix("rx").join(variables.predictors)
    labels = LABELS | {f"rx{n}": f"{bond_name(n)} return" for n in variables.returns}
    moments = pd.DataFrame(
        {"mean": data.mean(), "sd": data.std(), "ac1": data.corrwith(data.shift())}
    ).T
    recessions = {"nber": recession_indicator(data.index)} if united_states else {}
    correlations = data.assign(**recessions).corr()[data.columns]
    frame = pd.concat([moments, correlations])
    figures = {
        f"{'' if row in moments.index else 'correlation.'}{row}.{column}": float(value)
        for (row, column), value in frame.stack().items()
    }
    labels |= {"mean": "Mean", "sd": "Standard deviation", "ac1": "Autocorrelation"}
    frame = frame.rename(index=labels | {"nber": "NBER recession"}, columns=labels)
    table = Table(
        "table_1",
        "Summary statistics and correlations",
        frame.rename_axis("Statistic, or correlation with"),
        f"Bonds bought from {data.index[0]} to {data.index[-1]}. Excess returns over the next 12 "
        "months and the CP factor are decimals. IK: iterated Kalman filter; PCA: principal "
        "component; FA: factor analysis. Variances are conditional, from GARCH(1,1).",
    )
    return Findings(tables=(table,), figures=figures)


def factor_part(rates: pd.DataFrame, factors: dict[Method, InflationFactorFit]) -> Findings:
    """Figure 2, and the estimates that the paper gives in its text and Appendix A."""
    kalman = factors["kalman"]
    rates = rates[kalman.loadings.index]
    share = float(principal_components(standardised(rates.to_numpy()), 1).shares[0])
    garch = kalman.garch
    figures = {"garch.omega": garch.omega, "garch.alpha": garch.alpha, "garch.beta": garch.beta}
    return Findings(
        tables=(_garch_table(factors), _loadings_table(rates, factors, share)),
        charts=(_chart(factors),),
        figures=figures | {"first_component_share": share},
    )


def _arch_columns(series: pd.Series) -> dict[str, float]:
    statistic, p_value = arch_test(series.to_numpy(), ARCH_LAGS)
    return {"ARCH statistic": statistic, "ARCH p-value": p_value}


def _garch_table(factors: dict[Method, InflationFactorFit]) -> Table:
    rows = {
        METHOD_NAMES[method]: {
            "omega": factor.garch.omega,
            "alpha": factor.garch.alpha,
            "beta": factor.garch.beta,
            **_arch_columns(factor.level),
        }
        for method, factor in factors.items()
    }
    bounds = "".join(
        f" {METHOD_NAMES[method]}: {factor.status.note}."
        for method, factor in factors.items()
        if factor.status.note
    )
    return Table(
        "garch",
        "GARCH(1,1) of each estimate of the factor, and Engle's ARCH test",
        pd.DataFrame(rows).T.rename_axis("Method"),
        f"The test is on deviations from the mean, with {ARCH_LAGS} lags.{bounds}",
    )


def _loadings_table(
    rates: pd.DataFrame, factors: dict[Method, InflationFactorFit], share: float
) -> Table:
    loadings = {METHOD_NAMES[method]: factors[method].loadings for method in SHORT_NAMES}
    tests = pd.DataFrame({name: _arch_columns(series) for name, series in rates.items()}).T
    return Table(
        "loadings",
        "Standardised loadings of the price series, and Engle's ARCH test",
        pd.DataFrame(loadings).join(tests).rename_axis("Series"),
        f"The first principal component explains {share:.0%} of the standardised series' "
        f"variance. The test has {ARCH_LAGS} lags, and is blank where gaps leave too few months.",
    )


def _chart(factors: dict[Method, InflationFactorFit]) -> Chart:
    order: tuple[Method, ...] = ("kalman", "factor_analysis", "principal_component")
    shown = {METHOD_NAMES[method]: factors[method] for method in order}
    agreement = factors["kalman"].level.corr(factors["factor_analysis"].level)
    levels = pd.DataFrame({name: factor.level for name, factor in shown.items()})
    volatility = pd.DataFrame({name: np.sqrt(factor.variance) for name, factor in shown.items()})
    return Chart(
        "figure_2",
        "The inflation factor and its volatility",
        "Three estimates of the level of inflation and of its volatility.",
        (
            Panel("Level", "standard deviations from zero", levels),
            Panel("Conditional volatility", "standard deviations", volatility),
        ),
        note="Volatility is the square root of the conditional variance. The principal component "
        f"is centred. The filter and factor analysis have a correlation of {agreement:.3f}.",
    )

"""Equations 8 and 9, Appendix A and Tables 1 and 3: the means, the shocks and their moments."""

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from macroterm.arrays import Array
from macroterm.exhibits import Table
from macroterm.models.macro_risks.bege import simulate
from macroterm.models.macro_risks.expectations import Expectations
from macroterm.models.macro_risks.identification import PARAMETERS, POWERS, implied_moments
from macroterm.models.macro_risks.quarterly import RATES
from macroterm.models.macro_risks.risks import SHOCKS, MacroRisks
from macroterm.numerics.random import stream

_MOMENTS = [
    "inflation^2",
    "growth^2",
    "growth * inflation",
    "inflation^3",
    "growth^3",
    "growth * inflation^2",
    "growth^2 * inflation",
]
_SHAPE = ["standard deviation", "skewness", "excess kurtosis", "left tail", "right tail"]
_SIMULATED_PATHS, _SIMULATED_QUARTERS = 2000, 250


def mean_tables(means: Expectations) -> list[Table]:
    """The tables of equations 9 and 8, and of Appendix A's ranking of the regressors."""
    equations = {"growth": means.growth, "inflation": means.inflation}
    estimates = {
        name: pd.DataFrame({"estimate": equation.coefficients, "error": equation.errors})
        for name, equation in equations.items()
    }
    rankings = {
        name: equation.ranking.rename(lambda n: n + 1) for name, equation in equations.items()
    }
    law = means.dynamics
    dynamics = pd.DataFrame(
        {
            "estimate": np.column_stack([law.intercept, law.feedback, law.impact]).ravel(),
            "error": law.errors.ravel(),
        },
        pd.MultiIndex.from_product(
            [RATES, ["constant", "expected growth", "expected inflation", "own residual"]],
            names=["expectation", "regressor"],
        ),
    )
    robust = "Decimals a quarter, with heteroskedasticity-robust standard errors."
    samples = "".join(
        f" The {name} equation starts in {equation.first_quarter}."
        for name, equation in equations.items()
        if equation.first_quarter
    )
    return [
        Table(
            "equation_9",
            "Conditional means of growth and inflation",
            pd.concat(estimates, names=["equation", "regressor"]),
            f"{robust} A last number is a lag or, for the survey, the quarters ahead.{samples}",
            digits=4,
        ),
        Table(
            "equation_8",
            "Dynamics of the two expectations",
            dynamics,
            f"{robust} The model lets each expectation move with its own residual alone; in the "
            f"data their correlation is {law.correlations[0]:.2f} for growth and "
            f"{law.correlations[1]:.2f} for inflation.",
            digits=4,
        ),
        Table(
            "appendix_a",
            "The best conditional means by BIC",
            pd.concat(rankings, names=["equation", "rank"]),
            "All subsets of the candidates, on the quarters in which every one is known.",
            digits=1,
        ),
    ]


def identification_tables(risks: MacroRisks) -> list[Table]:
    """The three parts of Table 1, and a table of all the GMM minima."""
    found, chosen = risks.identification, risks.minimum
    moments = pd.DataFrame(
        {
            "data": found.moments,
            "error": found.moment_errors,
            "fitted": implied_moments(chosen.values),
        },
        pd.Index(_MOMENTS, name="moment"),
    )
    estimates = pd.DataFrame({"estimate": chosen.values, "error": chosen.errors}, list(PARAMETERS))
    estimates.loc["overidentification p", "estimate"] = chosen.p_value

    shocks = risks.shocks.dropna()
    deviation, skewness, kurtosis = _shape(shocks.to_numpy())[:3]
    jarque_bera = len(shocks) * (skewness**2 / 6 + kurtosis**2 / 24)
    properties = pd.DataFrame(
        [deviation**2, skewness, kurtosis, chdtrc(2, jarque_bera)],
        pd.Index(["variance", "skewness", "excess kurtosis", "Jarque-Bera p"], name="statistic"),
        SHOCKS,
    )
    residuals = risks.expectations.residuals.dropna().to_numpy()
    minima = [
        {
            "J": minimum.statistic,
            "p": minimum.p_value,
            **dict(zip(PARAMETERS, minimum.values, strict=True)),
            "correlation with the demand shock in use": shocks["demand"].corr(
                pd.Series(minimum.shocks(residuals)[:, 1], shocks.index)
            ),
            "held at zero": ", ".join(minimum.bounds),
        }
        for minimum in found.minima
    ]
    return [
        Table(
            "table_1a",
            "Moments of the growth and inflation residuals",
            moments.mul(100.0 ** POWERS.sum(axis=1), axis=0),
            "Residuals in percent a quarter, with bootstrap standard errors.",
            digits=4,
        ),
        Table(
            "table_1b",
            "Loadings of the residuals on supply and demand shocks",
            estimates.rename_axis("parameter"),
            "GMM estimates in decimals a quarter: g is growth, pi inflation, s supply, d demand. "
            "The standard errors describe this minimum alone.",
            digits=4,
        ),
        Table("table_1c", "Properties of the supply and demand shocks", properties, digits=4),
        Table(
            "gmm_minima",
            "Local minima of the GMM objective",
            pd.DataFrame(minima, pd.RangeIndex(1, len(minima) + 1, name="rank")),
            "J has one degree of freedom. The setting gmm_minimum takes a rank.",
            digits=4,
        ),
    ]


def moments_table(risks: MacroRisks, draws: int, seed: int) -> Table:
    """Table 3. The model's moments are exact, and its tail probabilities simulated."""
    rng = stream(seed, "macro_risks.moments")
    residuals = risks.expectations.residuals.dropna().to_numpy()
    count = len(residuals)
    resampled = [_moments(residuals[rng.integers(count, size=count)]) for _ in range(draws)]

    loadings, processes = risks.minimum.loadings, [fit.process for fit in risks.fits.values()]
    cumulants = np.array([process.cumulants() for process in processes])
    second, third, fourth = (loadings**order @ cumulants[:, order - 2] for order in (2, 3, 4))
    shocks = [simulate(each, _SIMULATED_QUARTERS, rng, _SIMULATED_PATHS) for each in processes]
    standard = np.reshape(shocks, (2, -1)).T @ loadings.T / np.sqrt(second)
    tails = (standard < -2).mean(axis=0), (standard > 2).mean(axis=0)
    shape = np.array([np.sqrt(second), third / second**1.5, fourth / second**2, *tails])
    correlation = loadings.prod(axis=0) @ cumulants[:, 0] / np.sqrt(second.prod())

    rows = [(rate, name) for rate in RATES for name in _SHAPE] + [("both", "correlation")]
    frame = pd.DataFrame(
        {
            "data": _moments(residuals),
            "error": np.std(resampled, axis=0, ddof=1),
            "model": np.r_[shape.T.ravel(), correlation],
        },
        pd.MultiIndex.from_tuples(rows, names=["residual", "moment"]),
    )
    return Table(
        "table_3",
        "Unconditional moments of the growth and inflation residuals",
        frame,
        "Decimals a quarter, with bootstrap standard errors. A tail is the probability beyond two "
        "standard deviations.",
        digits=4,
    )


def _shape(values: Array) -> Array:
    """The statistics of _SHAPE, (5, k), for the columns of `values`."""
    deviation = values.std(axis=0)
    z = (values - values.mean(axis=0)) / deviation
    return np.vstack([deviation, np.mean([z**3, z**4 - 3, z < -2, z > 2], axis=1)])


def _moments(residuals: Array) -> Array:
    return np.r_[_shape(residuals).T.ravel(), np.corrcoef(residuals[:, 0], residuals[:, 1])[0, 1]]

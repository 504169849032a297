"""In-sample regressions of excess returns: Tables 2-5, and the best subset by BIC."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import pandas as pd
from scipy.special import ndtr

from macroterm.exhibits import Findings, Table
from macroterm.numerics.inference import RegressionTable, regression_table
from macroterm.numerics.regression import ols
from macroterm.scoring.fixed_b import stars
from macroterm.studies.inflation_factor.variables import LABELS, Variables, bond_name

Models = dict[str, tuple[str, ...]]

_INFLATION_TERMS = (
    ("level_ik",),
    ("variance_ik",),
    ("level_fa",),
    ("variance_fa",),
    ("level_ik", "variance_ik"),
    ("level_fa", "variance_fa"),
    ("level_ik", "level_fa"),
    ("variance_ik", "variance_fa"),
)
# Section 3.3.1, and Appendix B, whose models the paper also calls M1 to M8.
WITH_CP: Models = {f"M{k}": ("cp", *terms) for k, terms in enumerate([(), *_INFLATION_TERMS], 1)}
WITHOUT_CP: Models = {f"B{k}": terms for k, terms in enumerate(_INFLATION_TERMS, 1)}
POOL = ("cp", "level_ik", "variance_ik", "level_fa", "variance_fa")
_FIT_LABELS = {"r2": "R2", "adjusted_r2": "Adjusted R2"}


def regress(
    variables: Variables, maturity: int, terms: Sequence[str], lags: int | None = None
) -> RegressionTable:
    """One bond's in-sample regression on a constant and `terms`."""
    rows, columns = len(variables.in_sample), variables.predictors.columns.get_indexer(terms)
    design = variables.predictors.to_numpy()[:rows, columns]
    return regression_table(variables.returns[maturity].to_numpy()[:rows], design, lags)


def regressions_part(variables: Variables, lags: int) -> Findings:
    """Tables 2-5: the nine regressions with the CP factor and the eight without, for each bond."""
    maturities = list(variables.returns.columns)
    results = pd.DataFrame(
        {
            (model, maturity): _statistics(regress(variables, maturity, terms, lags), terms)
            for model, terms in (WITH_CP | WITHOUT_CP).items()
            for maturity in maturities
        }
    )
    figures = {
        f"{model}.{_identifier(term, statistic)}.{maturity}": float(value)
        for (model, maturity), column in results.items()
        for (term, statistic), value in column.dropna().items()
    }
    groups = [n for n in maturities if n <= 120], [n for n in maturities if n > 120]
    tables = [
        _table(first + offset, results, models, bonds, variables, lags)
        for first, models in ((2, WITH_CP), (4, WITHOUT_CP))
        for offset, bonds in enumerate(groups)
        if bonds
    ]
    n = max(groups[0], default=maturities[0])
    summary = (
        f"In sample, inflation's conditional variance takes the R2 of {bond_name(n)} excess "
        f"returns from {figures[f'M1.r2.{n}']:.3f} with the Cochrane-Piazzesi factor alone to "
        f"{figures[f'M3.r2.{n}']:.3f} (t = {figures[f'M3.t_variance_ik.{n}']:.2f})."
    )
    return Findings(summary=(summary,), gist=(summary,), tables=tuple(tables), figures=figures)


def _statistics(regression: RegressionTable, terms: Sequence[str]) -> pd.Series:
    values = {}
    for term, estimate, error in zip(
        ("intercept", *terms), regression.coefficients, regression.errors, strict=True
    ):
        values[term, "estimate"], values[term, "t"] = estimate, estimate / error
    values["r2", ""], values["adjusted_r2", ""] = regression.r2, regression.adjusted_r2
    return pd.Series(values, dtype=float)


def _identifier(term: str, statistic: str) -> str:
    name = "slope" if term == "cp" else term
    return f"t_{name}" if statistic == "t" else name


def _table(
    number: int,
    results: pd.DataFrame,
    models: Models,
    bonds: list[int],
    variables: Variables,
    lags: int,
) -> Table:
    terms = ["intercept", *(term for term in POOL if any(term in m for m in models.values()))]
    rows = [(term, statistic) for term in terms for statistic in ("estimate", "t")]
    rows += [(name, "") for name in _FIT_LABELS]
    frame = pd.concat(
        {bond_name(n): results.xs(n, axis=1, level=1).loc[rows, list(models)] for n in bonds},
        names=["Bond", "Term", "Statistic"],
    ).rename(index=LABELS | _FIT_LABELS, level="Term")
    marks = frame.shift(-1).map(lambda t: stars(2 * ndtr(-abs(t))))
    marks.loc[frame.index.get_level_values("Statistic") != "estimate"] = ""
    known = variables.returns.loc[variables.in_sample]
    samples = "; ".join(f"{bond_name(n)} from {known[n].first_valid_index()}" for n in bonds)
    return Table(
        f"table_{number}",
        f"Excess returns on {' and '.join(map(bond_name, bonds))} bonds, explained by inflation "
        f"{'and' if 'cp' in terms else 'without'} the CP factor",
        frame,
        f"Returns over 12 months, in decimals, on bonds bought up to {known.index[-1]} "
        f"({samples}). Newey-West t-statistics with {lags} lags; *, ** and *** mark 10%, 5% and "
        "1%. IK: iterated Kalman filter; FA: factor analysis.",
        marks=marks,
    )


def best_subsets(
    variables: Variables, maturity: int
) -> Iterator[tuple[tuple[str, ...], RegressionTable]]:
    """For each size, the subset of POOL with the least squared error, on the same months."""
    months = variables.in_sample
    design = variables.predictors.loc[months, list(POOL)].dropna()
    target = variables.returns.loc[design.index, maturity].to_numpy()
    for size in range(1, len(POOL) + 1):
        subsets = {terms: design[list(terms)].to_numpy() for terms in combinations(POOL, size)}
        best = min(subsets, key=lambda terms: (ols(target, subsets[terms]).residuals ** 2).sum())
        yield best, regression_table(target, subsets[best])


def subsets_part(variables: Variables) -> Findings:
    """A table of BIC's choice among the five predictors, as section 3.3.2 describes it."""
    rows, figures = {}, {}
    for maturity in variables.returns.columns:
        fits = dict(best_subsets(variables, maturity))
        chosen = min(fits, key=lambda terms: fits[terms].bic)
        figures[f"bic_chooses_M3.{maturity}"] = float(chosen == WITH_CP["M3"])
        for terms, fit in fits.items():
            rows[bond_name(maturity), ", ".join(LABELS[term] for term in terms)] = {
                "R2": fit.r2,
                "BIC": fit.bic,
                "Chosen": "yes" if terms == chosen else "",
            }
    table = Table(
        "best_subsets",
        "The best predictors of each number, and BIC's choice",
        pd.DataFrame.from_dict(rows, orient="index").rename_axis(["Bond", "Predictors"]),
        "As in the paper, BIC counts overlapping returns as independent, which favours large "
        "models.",
    )
    return Findings(tables=(table,), figures=figures)

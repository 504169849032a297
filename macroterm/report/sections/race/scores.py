"""The scores and tests of evaluation.csv, as tables for the page."""

import numpy as np
import pandas as pd

from macroterm.exhibits import Table
from macroterm.race.pool import floor_of, floored
from macroterm.report.names import in_order, label, listed, short_term
from macroterm.report.results import RaceResults
from macroterm.scoring.fixed_b import stars
from macroterm.scoring.losses import relative_msfe, score

STARS = "*, ** and ***: more accurate at the 10%, 5% and 1% level"
TOO_FEW = "too few origins"
ONE_SIDED = "A small p-value says that the model is more accurate."


def by_model(rows: pd.DataFrame, value: str, columns: str = "maturity") -> pd.DataFrame:
    """The column `value` of `rows`, as a table of models, in the pages' order, by `columns`."""
    table = rows.pivot(index="model", columns=columns, values=value)
    return table.loc[in_order(table.index)].rename_axis(index="Model")


def headed_by_term(table: pd.DataFrame) -> pd.DataFrame:
    """`table`, with its maturities in months replaced by headings such as 3m and 10y."""
    return table.rename(columns=short_term).rename_axis(columns="Maturity")


def mean_ratio(scores: pd.DataFrame) -> pd.DataFrame:
    """Geometric means over maturities of the relative MSFE, models by horizons."""
    logs = scores.assign(log=np.log(scores["relative_msfe"].clip(lower=1e-300)))
    means = logs.groupby(["model", "horizon"], as_index=False)["log"].mean()
    return np.exp(by_model(means, "log", "horizon"))


def standings(race: RaceResults) -> Table:
    """Each model's relative error by horizon, and in how many pairs the tests favour it."""
    scores = race.scores("yield")
    models = scores.groupby("model")
    counts = {
        "Tested": models["p_mcs"].count(),
        "In the confidence set": models["p_mcs"].agg(lambda p: race.in_set(p).sum()),
        "Significantly better": models["p_diebold_mariano"].agg(lambda p: (p < 0.05).sum()),
    }
    ratios = mean_ratio(scores)
    parts = {
        "MSFE over the random walk's, by months ahead": ratios,
        "Pairs of horizon and maturity": pd.DataFrame(counts).astype(int).loc[ratios.index],
    }
    return Table(
        "standings",
        "Yield forecasts against the random walk",
        pd.concat(parts, axis=1).rename_axis(index="Model", columns=[None, None]),
        "Mean squared forecast errors (MSFE) are geometric means over the maturities that a model "
        "prices; below 1 beats the random walk. The last three columns count pairs of horizon "
        "and maturity. Significantly better means better than the random walk by the "
        "Diebold-Mariano test at 5%, with no allowance for the number of models tried. "
        f"The {race.settings.confidence:.0%} model confidence set holds the models that cannot be "
        "told from the best.",
        digits=2,
    )


def floor_table(race: RaceResults) -> Table:
    """Each model's score with and without the pool's floor, to tell that apart from averaging."""
    rows = race.yield_forecasts.dropna(subset="actual")
    raised = floored(rows, race.yields, floor_of(race.yields, race.recipe))
    table = pd.DataFrame(
        {
            "As it is": score(relative_msfe(rows)),
            "With the floor": score(relative_msfe(raised, rows)),
            "Percent of forecasts raised": 100
            * (raised["forecast"] > rows["forecast"]).groupby(rows["model"]).mean(),
        }
    )
    return Table(
        "floor",
        "Each model's score, and what the floor alone does to it",
        table.loc[in_order(table.index)].rename_axis(index="Model"),
        "A score is the mean squared error over the random walk's, on the model's own origins, as "
        "a geometric mean over all pairs of horizon and maturity. Below 1 beats the random walk. "
        "The race itself leaves the models as their authors wrote them, without the pool's floor.",
        digits=2,
    )


def yield_tables(race: RaceResults) -> list[Table]:
    """Errors and p-values of the yield forecasts, by horizon and model against maturity."""
    scores = race.scores("yield").assign(basis_points=lambda rows: 100 * rows["rmse"])
    forward_notes = race.fits.loc[race.fits["model"] == "forward_rate", "note"].dropna()
    extension = "".join(f" Last origin: {note}." for note in forward_notes[-1:] if note)
    untested = _untested(scores)
    return [
        Table(
            "relative_msfe",
            "MSFE relative to the random walk",
            _stacked(scores, "relative_msfe"),
            f"{STARS} by the Diebold-Mariano test, each model taken alone.{untested}",
            digits=2,
            marks=_stacked(scores, "p_diebold_mariano").map(stars),
        ),
        Table(
            "relative_msfe_forward",
            "MSFE relative to the forward rate",
            _stacked(scores, "relative_msfe_forward"),
            f"{STARS} by the Diebold-Mariano test.{untested}{extension}",
            digits=2,
            marks=_stacked(scores, "p_diebold_mariano_forward").map(stars),
        ),
        Table(
            "rmse",
            "Root mean squared errors",
            _stacked(scores, "basis_points"),
            "In basis points.",
            digits=1,
        ),
        _p_values(
            "confidence_set",
            "Model confidence set",
            scores,
            "p_mcs",
            "P-values of Hansen, Lunde and Nason's range test. A model is in the "
            f"{race.settings.confidence:.0%} set if its p-value exceeds "
            f"{1 - race.settings.confidence:.2g}.",
        ),
        _p_values(
            "diebold_mariano",
            "Diebold-Mariano tests against the random walk",
            scores,
            "p_diebold_mariano",
            f"One-sided p-values that allow for overlapping forecasts. {ONE_SIDED}",
        ),
    ]


def own_origins(race: RaceResults) -> Table:
    """Each model's score and joint test on all its origins, whatever gaps the others have."""
    rows = race.evaluation[race.evaluation["model"] != race.evaluation["benchmark"]]
    blocks, marks = {}, {}
    for target, scores in reversed(list(rows.groupby("target"))):  # yields first
        logs = np.log(scores[["relative_msfe", "relative_msfe_own"]].clip(lower=1e-300))
        models, means = scores.groupby("model"), np.exp(logs.groupby(scores["model"]).mean())
        columns = {
            "Common origins": models["n"].max(),
            "Score on them": means["relative_msfe"],
            "Own origins": models["n_own"].max(),
            "Score on its own": means["relative_msfe_own"],
            "Joint p-value": models["p_joint"].first(),
        }
        table = blocks[_target(target)] = pd.DataFrame(columns).loc[in_order(means.index)]
        marks[_target(target)] = _marks(table[["Joint p-value"]].isna())
    names = ["Target", "Model"]
    return Table(
        "own_origins",
        "Each model on its own origins, and over all pairs at once",
        pd.concat(blocks, names=names) if blocks else pd.DataFrame(),
        "A score is the geometric mean, over the pairs of horizon and maturity, of the MSFE "
        "relative to the random walk's for yields and to the historical mean's for excess returns. "
        "Common origins are those at which every model has a forecast; a model's own are all "
        "at which it has one. Counts are those of the fullest pair. The joint test is one-sided, "
        "uses the model's own origins in the pairs that have enough, and does not allow for the "
        "number of models tried.",
        marks=pd.concat(marks, names=names) if marks else None,
    )


def joint_tests(race: RaceResults) -> Table:
    """P-values of the tests that allow for the search over all models."""
    names = {"n": "Common origins", "p_reality_check_all": "Reality check", "p_spa": "SPA"}
    contests = pd.concat([race.scores("yield"), race.scores("excess_return")])
    blocks = {
        (_target(target), horizon): rows.groupby("maturity")[list(names)].first().astype(object).T
        for (target, horizon), rows in contests.groupby(["target", "horizon"], sort=False)
    }
    table = pd.concat(blocks, names=["Target", "Months ahead", "Measure"]).sort_index(axis=1)
    table = headed_by_term(table.rename(index=names, level="Measure"))
    origins = table.groupby(level=[0, 1], sort=False).transform("first")
    untested = table.isna() & origins.notna()
    return Table(
        "joint_tests",
        "Does any model beat the benchmark?",
        table,
        "P-values of White's reality check and Hansen's test of superior predictive ability (SPA). "
        "Both allow for the search over all models. The benchmark is the random walk for yields "
        "and the historical mean for excess returns.",
        marks=_marks(untested) if contests["too_few"].any() else None,
    )


def clark_west(race: RaceResults) -> Table:
    """P-values of each model against the smaller one that it nests."""
    rows = pd.concat([race.scores("yield"), race.scores("excess_return")])
    untested, rows = _untested(rows), rows.dropna(subset="p_clark_west")
    pairs = [f"{label(a)} over {label(b)}" for a, b in rows[["model", "nested_model"]].to_numpy()]
    table = rows.assign(pair=pairs, target=rows["target"].map(_target)).pivot(
        index=["target", "pair", "horizon"], columns="maturity", values="p_clark_west"
    )
    return Table(
        "clark_west",
        "Clark-West tests of nested models",
        headed_by_term(table.rename_axis(index=["Target", "Models", "Months ahead"])),
        "One-sided p-values. A small one says that the larger model's extra terms predict, which "
        f"they can do even if the noise of estimating them makes its errors larger.{untested}",
    )


def excess_returns(race: RaceResults) -> Table:
    """Relative errors of the return forecasts, models by bonds, with the tests as marks."""
    scores = race.scores("excess_return")
    marks = by_model(scores, "p_diebold_mariano").map(stars)
    p_values = by_model(scores, "p_mcs")
    rejected = p_values.notna() & ~race.in_set(p_values)
    return Table(
        "excess_returns",
        "12-month excess returns: MSFE relative to the historical mean",
        headed_by_term(by_model(scores, "relative_msfe")),
        f"{STARS} by the Diebold-Mariano test, each model taken alone. \N{DAGGER}: outside the "
        f"{race.settings.confidence:.0%} model confidence set. A yield model's return forecast "
        f"follows from its 12-month yield forecasts.{_untested(scores)}",
        digits=2,
        marks=headed_by_term(marks.mask(rejected, marks + "\N{DAGGER}")),
    )


def _untested(scores: pd.DataFrame) -> str:
    horizons = sorted(set(scores.loc[scores["too_few"], "horizon"]))
    if not horizons:
        return ""
    return f" There are {TOO_FEW} for some or all tests at horizon {listed(map(str, horizons))}."


def _marks(untested: pd.DataFrame) -> pd.DataFrame:
    return untested.map(lambda missing: TOO_FEW if missing else "")


def _p_values(name: str, title: str, scores: pd.DataFrame, column: str, note: str) -> Table:
    """A table of p-values, which says so where there are too few origins for one."""
    untested = scores["too_few"]
    if not untested.any():
        return Table(name, title, _stacked(scores, column), note)
    table = _stacked(scores.assign(shown=scores[column].mask(untested, -1.0)), "shown")
    return Table(name, title, table.mask(table < 0), note, marks=_marks(table < 0))


def _target(name: str) -> str:
    return f"{name.replace('_', ' ').capitalize()}s"


def _stacked(scores: pd.DataFrame, value: str) -> pd.DataFrame:
    blocks = {horizon: by_model(rows, value) for horizon, rows in scores.groupby("horizon")}
    table = pd.concat(blocks, names=["Months ahead"]).sort_index(axis=1)
    return headed_by_term(table.dropna(how="all"))

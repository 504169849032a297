"""From forecasts to evaluation.csv: accuracy and tests, on common origins and on each model's."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from macroterm.arrays import Array
from macroterm.numerics.random import stream
from macroterm.scoring import multiple
from macroterm.scoring.contests import Contest, contests
from macroterm.scoring.fixed_b import clark_west, diebold_mariano, origins_needed, projections
from macroterm.scoring.joint import joint_tests
from macroterm.settings.evaluation import ForecastTests

FORWARD = "forward_rate"
COLUMNS = [
    *("model", "target", "horizon", "maturity", "n", "rmse", "relative_msfe"),
    *("p_reality_check", "p_mcs", "p_diebold_mariano", "p_clark_west", "nested_model"),
    *("relative_msfe_forward", "p_diebold_mariano_forward", "p_reality_check_all", "p_spa"),
    *("mean_error", "benchmark", "first_origin", "last_origin", "note"),
    *("n_own", "rmse_own", "relative_msfe_own", "p_joint"),
]
LEFT_OUT = "left out: forecasts at fewer than half of the origins"

Columns = dict[str, Any]  # by column of the table: an array over the models, or one value


def evaluate(
    forecasts: pd.DataFrame, settings: ForecastTests | None = None, seed: int = 0
) -> pd.DataFrame:
    """Turn a frame with the columns of forecasts.parquet into one with those of evaluation.csv.

    Origins may be dates or monthly periods. The benchmark is `random_walk` for yields and
    `historical_mean` for excess returns. What cannot be computed is NaN, and `note` says why.
    """
    tests = settings or ForecastTests()

    @cache
    def mixtures(rows: int) -> Array:
        return multiple.mixtures(rows, tests.draws, stream(seed, "forecast tests", rows))

    held = list(contests(forecasts))
    rows = [row for contest in held for row in _rows(contest, tests, mixtures)]
    joint = joint_tests(held, tests.block_months or 1)
    for row in rows:
        if test := joint.get((row["model"], row["target"])):
            row |= {"p_joint": test.p_value, "note": _joined(row["note"], test.note)}
    table = pd.DataFrame(rows, columns=COLUMNS)
    text = ["nested_model", "note"]
    table[text] = table[text].astype(object).fillna("").astype(str)
    return table


def accuracy(contest: Contest) -> pd.DataFrame:
    """Each model's RMSE, mean error and MSFE relative to the benchmarks that took part."""
    return pd.DataFrame(_accuracy(contest), contest.errors.columns)


def least_origins(horizon: int, tests: ForecastTests) -> int:
    """The fewest common origins with which forecasts `horizon` months ahead are tested."""
    return origins_needed(max(horizon, tests.block_months or 1))


def is_tested(contest: Contest, tests: ForecastTests) -> bool:
    """Whether the contest has enough common origins for the tests, and two models or more."""
    origins, models = contest.errors.shape
    return origins >= least_origins(contest.horizon, tests) and models > 1


def _rows(
    contest: Contest, tests: ForecastTests, mixtures: Callable[[int], Array]
) -> list[dict[str, Any]]:
    errors, horizon = contest.errors, max(contest.horizon, tests.block_months or 1)
    common = _accuracy(contest)
    if is_tested(contest, tests):
        note = "" if contest.benchmark in errors else f"{contest.benchmark} did not take part"
        common |= _search_columns(contest, horizon, mixtures)
        common |= _pairwise_columns(contest, horizon, tests.nested)
    elif len(errors) < (needed := least_origins(contest.horizon, tests)):
        note = f"not tested: {len(errors)} common origins, and the tests need {needed}"
    else:
        note = "not tested: no other model to compare with"
    if len(errors):
        common |= {"first_origin": errors.index[0], "last_origin": errors.index[-1]}
    compared = _by_model(errors, common | {"note": _joined(note, _lost_origins(contest))})
    keys = {key: getattr(contest, key) for key in ("target", "horizon", "maturity", "benchmark")}
    return [
        {"model": model} | own | compared.get(model, {"n": 0, "note": LEFT_OUT})
        for model, own in _by_model(contest.own_errors, keys | _own_accuracy(contest)).items()
    ]


def _accuracy(contest: Contest) -> Columns:
    errors, count = contest.errors.to_numpy(), len(contest.errors)
    msfe = (errors**2).sum(axis=0) / (count or np.nan)
    of_model = dict(zip(contest.errors.columns, msfe, strict=True))
    return {
        "n": count,
        "rmse": np.sqrt(msfe),
        "mean_error": errors.sum(axis=0) / (count or np.nan),
        "relative_msfe": msfe / (of_model.get(contest.benchmark) or np.nan),
        "relative_msfe_forward": msfe / (of_model.get(FORWARD) or np.nan),
    }


def _own_accuracy(contest: Contest) -> Columns:
    losses = contest.own_errors.to_numpy() ** 2
    columns = {"n_own": (~np.isnan(losses)).sum(axis=0), "rmse_own": np.nanmean(losses, 0) ** 0.5}
    if contest.benchmark in contest.own_errors:
        benchmark = losses[:, [contest.own_errors.columns.get_loc(contest.benchmark)]]
        both = ~np.isnan(losses + benchmark)
        ours, theirs = (np.where(both, loss, 0).sum(axis=0) for loss in (losses, benchmark))
        columns["relative_msfe_own"] = ours / np.where(theirs > 0, theirs, np.nan)
    return columns


def _lost_origins(contest: Contest) -> str:
    """A note on the models whose gaps shortened the common sample; empty if none did."""
    gaps = contest.gaps
    if not gaps.lost:
        return ""
    return f"{gaps.lost} of {gaps.total} origins lost to gaps in {', '.join(gaps.models)}"


def _search_columns(contest: Contest, horizon: int, mixtures: Callable[[int], Array]) -> Columns:
    losses = projections(contest.errors.to_numpy() ** 2, horizon)
    mixed = mixtures(len(losses))
    columns: Columns = {"p_mcs": multiple.model_confidence_set(losses, mixed)}
    if (is_benchmark := contest.errors.columns == contest.benchmark).any():
        gains, origins = losses[:, is_benchmark] - losses[:, ~is_benchmark], len(contest.errors)
        columns["p_reality_check_all"] = multiple.reality_check(gains, mixed, origins)
        columns["p_spa"] = multiple.superior_predictive_ability(gains, mixed, origins)
    return columns


def _pairwise_columns(contest: Contest, horizon: int, nested: Mapping[str, str]) -> Columns:
    errors, models = contest.errors.to_numpy(), list(contest.errors.columns)

    def against(rivals: list[str], test: Callable[[Array, Array, int], Array]) -> Array:
        place = np.array([models.index(rival) if rival in models else -1 for rival in rivals])
        tested = (place >= 0) & (place != np.arange(len(models)))
        return np.where(tested, test(errors[:, place], errors, horizon), np.nan)

    smaller = [nested.get(model, "") for model in models]
    p_benchmark = against([contest.benchmark] * len(models), diebold_mariano)
    p_nested = against(smaller, clark_west)
    return {
        "p_diebold_mariano": p_benchmark,
        "p_reality_check": p_benchmark,  # with one model there is no search to allow for
        "p_diebold_mariano_forward": against([FORWARD] * len(models), diebold_mariano),
        "p_clark_west": p_nested,
        "nested_model": np.where(np.isnan(p_nested), "", smaller),
    }


def _by_model(errors: pd.DataFrame, columns: Columns) -> dict[str, dict[str, Any]]:
    lists = [
        value.tolist() if isinstance(value, np.ndarray) else [value] * errors.shape[1]
        for value in columns.values()
    ]
    return {
        model: dict(zip(columns, values, strict=True))
        for model, *values in zip(errors.columns, *lists, strict=True)
    }


def _joined(*notes: str) -> str:
    return "; ".join(filter(None, notes))

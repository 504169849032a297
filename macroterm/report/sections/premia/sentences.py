"""Sentences on the term premium: its level and band, what moved the yield, and the caveats."""

import pandas as pd

from macroterm.report.names import (
    built_in,
    counted,
    in_order,
    label,
    listed,
    month_name,
    number,
    signed,
    spoken,
    term,
)
from macroterm.report.premia import UNIT, PremiaResults

SPANS = {1: "a month", 12: "a year"}
PANDEMIC = slice("2020-03", "2022-12")


def headline(premia: PremiaResults) -> str:
    """ACM's latest premium with its band. Without a reliable ACM, the other models' range."""
    maturity, model = premia.maturities[0], premia.headline_model
    if model is None:
        return f"{range_alone(premia, maturity)} {_unreliable_in_brief(premia)}".strip()
    split = premia.split(maturity, model)
    month = split.index[-1]
    return (
        f"In {month_name(month)} the Adrian-Crump-Moench (ACM) model puts the {term(maturity)} "
        f"term premium at {number(split.at[month, 'Premium'])} {UNIT}{_band(premia, model, month)}."
    )


def beside_headline(premia: PremiaResults) -> tuple[str, ...]:
    """What the other models give, and what moved the yield. Empty if ACM does not lead."""
    maturity, model = premia.maturities[0], premia.headline_model
    if model is None:
        return ()
    split = premia.split(maturity, model)
    others = premia.ranged(maturity).loc[split.index[-1]].dropna()
    beside = f"{_companion(premia, split.index[-1])} {_others(others)}".strip()
    sentences = [beside, _moves(changes(split)), _unreliable_in_brief(premia)]
    return tuple(filter(None, sentences))


def changes(split: pd.DataFrame) -> pd.DataFrame:
    """The change in each column of `split` over each of `SPANS` that the sample reaches."""
    month = split.index[-1]
    rows = {
        words: split.loc[month] - split.loc[month - span]
        for span, words in SPANS.items()
        if month - span in split.index
    }
    return pd.DataFrame(list(rows.values()), list(rows), split.columns)


def range_alone(premia: PremiaResults, maturity: int) -> str:
    """The lowest, highest and median of the latest premia that count for the range."""
    table = premia.table(maturity).drop(columns=list(premia.kept_out(maturity))).dropna(how="all")
    if table.empty:
        return f"No model in the race has a usable {term(maturity)} term premium."
    now = table.iloc[-1].dropna()
    opening = f"In {month_name(table.index[-1])} the {term(maturity)} term premium"
    if len(now) == 1:
        return f"{opening} is {number(now.iloc[0])} {UNIT} ({label(now.index[0])})."
    return (
        f"{opening} lies between {number(now.min())} ({label(now.idxmin())}) and "
        f"{number(now.max())} {UNIT} ({label(now.idxmax())}); the median of "
        f"{counted(len(now), 'model')} is {number(now.median())}."
    )


def published(premia: PremiaResults) -> str:
    """The last value of each published premium. Empty if there is none."""
    last = [
        f"{label(name)} gives {number(series.dropna().iloc[-1])} for "
        f"{month_name(series.last_valid_index())}"
        for name, series in premia.others(premia.maturities[0]).items()
    ]
    return f"Among the published series, {listed(last)}." if last else ""


def unreliable(premia: PremiaResults) -> str:
    """Names each model whose fit has a warning. Empty if there is none."""
    return " ".join(
        f"Do not use the premium of {spoken(model)}: {why}."
        for model, why in premia.warnings.items()
    )


def kept_out(premia: PremiaResults) -> str:
    """Names each model that a range leaves out for a reason other than a warning."""
    cases: dict[tuple[str, str], list[int]] = {}
    for maturity in sorted(premia.maturities):
        for model, why in premia.kept_out(maturity).items():
            if model not in premia.warnings:
                cases.setdefault((model, why), []).append(maturity)
    sentences = []
    for (model, why), maturities in cases.items():
        everywhere = len(maturities) == len(premia.maturities)
        which = "range" if everywhere else f"{term(maturities[0])} range"
        sentences.append(f"The {which} leaves out {spoken(model)}: {why}.")
    return " ".join(sentences)


def unreliable_origins(premia: PremiaResults) -> str:
    """Counts each model's origins whose fit has a warning. Empty if there is none."""
    rows = premia.by_origin[premia.by_origin["warning"] != ""]
    counts = rows.groupby("model")["origin"].nunique()
    if counts.empty:
        return ""
    places = (f"{counted(counts[m], 'origin')} of {spoken(m)}" for m in in_order(counts.index))
    return f"The fit was explosive or otherwise unreliable at {listed(places)}."


def stand_in(premia: PremiaResults) -> str:
    """The caveat that ACM's one-month rate is extrapolated. Empty if it is quoted."""
    quoted = premia.yields.iloc[-1].dropna().index
    if premia.headline_model is None or quoted.empty or quoted[0] == 1:
        return ""
    return (
        f"The curve starts at {quoted[0]} months, so ACM's one-month rate is extrapolated along a "
        "Nelson-Siegel curve, which makes the premium's level less certain than its changes."
    )


def pandemic(premia: PremiaResults) -> str:
    """The caveat on the macro models in 2020-22. Empty if none has a premium then."""
    table = premia.ranged(premia.maturities[0])
    macro = [name for name in table if (entry := built_in(name)) and entry.needs == "macro"]
    during = table.loc[PANDEMIC, macro].dropna(how="all")
    if during.empty:
        return ""
    warning = (
        "Distrust the models with macro data in 2020-22: they can take the pandemic's swings in "
        "output and prices for news about interest rates"
    )
    if premia.headline_model:
        gaps = during.sub(premia.table(premia.maturities[0])[premia.headline_model], axis=0)
        warning += f", and lie up to {gaps.abs().max(axis=None):.1f} points from ACM"
    return f"{warning}."


def _unreliable_in_brief(premia: PremiaResults) -> str:
    if len(premia.warnings) < 2:
        return unreliable(premia)
    models = listed(map(spoken, premia.warnings), "or")
    return f"Do not use the premia of {models}: their fits are explosive or otherwise unreliable."


def _band(premia: PremiaResults, model: str, month: pd.Period) -> str:
    ends = (premia.table(premia.maturities[0], end) for end in ("lower_90", "upper_90"))
    lower, upper = (end.at[month, model] for end in ends)
    return "" if pd.isna(lower) else f" (90% band {number(lower, 1)} to {number(upper, 1)})"


def _companion(premia: PremiaResults, month: pd.Period) -> str:
    model, table = premia.companion, premia.table(premia.maturities[0])
    if model is None or pd.isna(value := table.at[month, model]):
        return ""
    return f"The survey-anchored model gives {number(value)}{_band(premia, model, month)}."


def _moves(moves: pd.DataFrame) -> str:
    parts = [
        f"{signed(row['Yield'])} in {words} (expected rates {signed(row['Expected rates'])}, "
        f"premium {signed(row['Premium'])})"
        for words, row in moves.iterrows()
    ]
    return f"The zero-coupon yield moved by {listed(parts)}, as ACM splits it." if parts else ""


def _others(now: pd.Series) -> str:
    if len(now) < 2:
        return "".join(f"{label(name)} gives {number(value)}." for name, value in now.items())
    return f"The {len(now)} other models give {number(now.min())} to {number(now.max())}."

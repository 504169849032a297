"""Section 5: the fitted term structure (Tables 6 to 8, Figures 11 to 15)."""

import pandas as pd

from macroterm.exhibits import Chart, Omission, Panel, Table
from macroterm.models.macro_risks import liquidity
from macroterm.models.macro_risks.curve_estimation import PARAMETERS
from macroterm.models.macro_risks.quarterly import QUARTERLY_TO_PERCENT, quarter_ends
from macroterm.models.macro_risks.term_structure import RealYields, TermStructure

_UNIT = "percent a year"
_FIVE_YEARS = 60


def curve_exhibits(curve: TermStructure, yields: pd.DataFrame) -> list[Table | Chart | Omission]:
    """Tables 6 to 8 and Figures 11 to 15, or their omissions. `yields` is the monthly curve."""
    observed = quarter_ends(yields).reindex(curve.states.index)
    latent = pd.DataFrame({"z": QUARTERLY_TO_PERCENT * curve.estimate.latent}, curve.states.index)
    shown = min(curve.nominal.columns, key=lambda months: abs(months - _FIVE_YEARS))
    fitted = {"data": curve.nominal[shown], "model": curve.nominal_yields([shown])[shown]}
    exhibits: list[Table | Chart | Omission] = [
        _parameters(curve),
        _fit(curve),
        Chart(
            "figure_12",
            f"The {shown}-month nominal yield and its fit",
            "The observed and the fitted yield, quarter by quarter.",
            (Panel(f"{shown}-month yield", _UNIT, pd.DataFrame(fitted)),),
            note="The latent factor is filtered from the yields and tends to fit one of them "
            "exactly. Table 7 has the others.",
        ),
        _average_curves(curve, observed),
        Chart(
            "figure_15",
            "The latent factor",
            "The filtered latent factor of the real short rate, quarter by quarter.",
            (Panel("Latent factor z", _UNIT, latent, horizontal_lines=(0,)),),
        ),
    ]
    if curve.real is None:
        reason = (
            "Without real yields the real rate cannot be told from the inflation risk premium. "
            "The nominal curve and its term premia are estimated."
        )
        return [*exhibits, Omission("Table 8, Figures 11 and 13, and the real curve", reason)]
    return [*exhibits, _real_yields(curve.real), *_decomposition(curve)]


def _parameters(curve: TermStructure) -> Table:
    found = curve.estimate
    frame = pd.DataFrame(
        {"estimate": found.values, "error": found.errors}, pd.Index(PARAMETERS, name="parameter")
    )
    notes = [
        "Decimals a quarter. a is the real short rate's loading, lambda a price of risk, z the "
        "latent factor. Standard errors come from the observed information and take the macro "
        "states as data; a parameter on a bound has none."
    ]
    if frame["error"].isna().all():
        notes.append("Here the information matrix is singular, so none has.")
    if found.bounds:
        notes.append(f"The estimate has {' and '.join(found.bounds)}.")
    if curve.real is None:
        notes.append("Without real yields, a and lambda rest on the model's form alone.")
    estimated = frame[frame["estimate"] != 0]
    return Table("table_6", "Estimates of the discount factor", estimated, " ".join(notes), 4)


def _fit(curve: TermStructure) -> Table:
    pairs = {"nominal": (curve.nominal, curve.nominal_yields(curve.nominal.columns.tolist()))}
    if curve.real is not None:
        real = curve.real.adjusted
        pairs["real"] = real, curve.real_yields(real.columns.tolist())
    rows = {
        kind: pd.DataFrame(
            {
                "correlation": data.corrwith(model),
                "RMSE": 100 * ((data - model) ** 2).mean() ** 0.5,
                "quarters": data.count(),
            }
        )
        for kind, (data, model) in pairs.items()
    }
    frame = pd.concat(rows, names=["yield", "months"])
    note = "Model yields at the filtered latent factor. RMSE in basis points."
    return Table("table_7", "Fit of the term structure model", frame, note, digits=4)


def _average_curves(curve: TermStructure, observed: pd.DataFrame) -> Chart:
    maturities = list(range(3, curve.nominal.columns.max() + 1, 3))
    data = observed.loc[:, observed.columns.isin(maturities)].dropna(axis=1, how="all")
    common = data.dropna().index
    series = {
        "data": data.loc[common],
        "model": curve.nominal_yields(data.columns.tolist()).loc[common],
    }
    averages = {"Nominal": pd.DataFrame({name: each.mean() for name, each in series.items()})}
    if curve.real is not None:
        averages["Real"] = curve.real_yields(maturities).loc[common].mean().to_frame("model")
    panels = tuple(
        Panel(title, _UNIT, frame.rename(lambda months: months / 12), x_label="maturity in years")
        for title, frame in averages.items()
    )
    alt = "Average yields by maturity, from the model and, for nominal yields, from the data."
    return Chart("figure_14", "Average yield curves", alt, panels, columns=len(panels))


def _real_yields(real: RealYields) -> Chart:
    span = slice(real.quoted.first_valid_index(), real.quoted.last_valid_index())
    series = {"quoted": real.quoted}
    note = "No liquidity measure was given, so the quoted yields are used."
    if real.measures:
        series["less the liquidity premium"] = real.adjusted
        names = (liquidity.FACTORS.get(name, name) for name in real.measures)
        note = f"Liquidity measures: {', '.join(names)}."
    panels = tuple(
        Panel(
            f"{months} months",
            _UNIT,
            pd.DataFrame({name: frame[months] for name, frame in series.items()}).loc[span],
        )
        for months in real.quoted.columns
    )
    alt = "Real yields at each maturity, as quoted and as used in the estimation."
    return Chart("figure_11", "Real yields", alt, panels, note=note)


def _decomposition(curve: TermStructure) -> tuple[Table, Chart]:
    parts = curve.decomposition(_FIVE_YEARS).rename(columns=lambda name: name.replace("_", " "))
    frame = pd.DataFrame({"average": parts.mean(), "standard deviation": parts.std()})
    title = "The parts of the 5-year nominal yield"
    panels = tuple(Panel(name.capitalize(), _UNIT, parts[[name]]) for name in parts)
    alt = "The real rate, expected inflation and the inflation risk premium, quarter by quarter."
    return (
        Table("table_8", title, frame.rename_axis("part"), "Percent a year.", digits=2),
        Chart("figure_13", title, alt, panels),
    )

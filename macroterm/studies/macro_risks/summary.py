"""The sentences at the head of the study's section of the report."""

from collections.abc import Iterator, Sequence

from macroterm.models.macro_risks.model import MacroRisksFit
from macroterm.studies.macro_risks.minima import Minima, minima_sentences
from macroterm.studies.macro_risks.paths import PathFit


def summary(fit: MacroRisksFit, minima: Minima, paths: Sequence[PathFit]) -> Iterator[str]:
    """The sentences on the shocks and the term premium, and then on any failure."""
    risks, curve, quarters = fit.risks, fit.curve, fit.risks.shocks.index
    yield from minima_sentences(risks, minima)
    means = risks.expectations
    if means.growth.first_quarter != means.inflation.first_quarter:
        yield (
            f"The equation for expected growth is estimated from {means.growth.first_quarter}, "
            f"and that for inflation from {means.inflation.first_quarter}. The split into supply "
            "and demand is sensitive to that; the setting start can give both the same quarters."
        )
    if len(skipped := risks.skipped_shocks):
        sizes = "; ".join(
            f"{quarter}: supply {row['supply']:+.1f}, demand {row['demand']:+.1f}"
            for quarter, row in skipped.iterrows()
        )
        yield (
            "The skipped quarters count as missing, so they move neither the estimates nor the "
            f"risks. In standard deviations their shocks would be {sizes}. Lags go missing too, so "
            f"{risks.shocks['supply'].isna().sum()} quarters in all lack shocks."
        )

    longest = int(curve.nominal.columns.max())
    split = curve.term_premia([longest]).long("macro_risks")
    premium = split["term_premium"]
    own = premium - split["pricing_error"].fillna(0)
    yield (
        f"The {longest}-month term premium averages {premium.mean():.2f}% and ranges from "
        f"{premium.min():.2f}% to {premium.max():.2f}%. The macro risks move it between "
        f"{own.min():.2f}% and {own.max():.2f}%; the rest is the model's pricing error."
    )
    if curve.real is not None:
        real, expected, inflation_risk = curve.decomposition(60).mean()
        yield (
            f"On average the 5-year yield is a real rate of {real:.2f}%, expected inflation of "
            f"{expected:.2f}% and an inflation risk premium of {inflation_risk:.2f}%. Real yields "
            f"are observed in {curve.real.adjusted.count().max()} of {len(quarters)} quarters."
        )

    if (root := risks.expectations.dynamics.largest_root) >= 1:
        yield f"The expectations are explosive (a root of {root:.3f}): distrust the long yields."
    converged = {f"{shock} shock": each.converged for shock, each in risks.fits.items()}
    for name, success in (converged | {"term structure": curve.status.converged}).items():
        if not success:
            yield f"The estimation of the {name} did not converge: distrust what rests on it."
    if failed := sum(not each.fit.converged for each in paths):
        yield f"{failed} of {len(paths)} re-estimations did not converge and are left out."

"""The panel of inflation rates."""

import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.known import Known
from macroterm.panels.macro import MacroPanel
from macroterm.panels.transforms import screened, transformed_series
from macroterm.settings.studies.inflation_factor import InflationFactorModel

# Table 10 under FRED-MD's names. The oil price stands in for the spot commodity index.
PAPER_SERIES = (
    *("PPIFGS", "PPIFCG", "PPIITM", "PPICRM", "OILPRICEx", "PPICMM", "NAPMPRI"),
    *("CPIAUCSL", "CPIAPPSL", "CPITRNSL", "CPIMEDSL", "CUSR0000SAC", "CUUR0000SAD"),
    *("CUSR0000SAS", "CPIULFSL", "CUUR0000SA0L2", "CUSR0000SA0L5"),
    *("PCEPI", "DDURRG3M086SBEA", "DNDGRG3M086SBEA", "DSERRG3M086SBEA"),
)


def inflation_rates(macro: MacroPanel, settings: InflationFactorModel) -> pd.DataFrame:
    """r_t: months by series, as log changes in percent or as levels."""
    names = settings.series or [name for name in PAPER_SERIES if name in macro]
    if len(names) < 3:
        raise InputError(
            f"The macro panel has {len(names)} of the paper's price series, and the inflation "
            "factor needs three. Name the panel's own under `inflation_factor.model.series`."
        )
    in_levels = {name.casefold() for name in settings.in_levels}
    growth = f"growth_{settings.growth_months}"
    transforms = {name: "level" if name.casefold() in in_levels else growth for name in names}
    return transformed_series(macro, transforms)


def known_rates(known: Known, settings: InflationFactorModel) -> pd.DataFrame:
    """The screened rates up to the last month published. They may begin before the yields."""
    rates = inflation_rates(known.macro, settings)
    last = known.origin - known.sample.macro_lag
    return screened(rates.loc[known.sample.start : str(last)], known.sample.outliers)

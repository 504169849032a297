"""CRSP's Fama-Bliss discount bonds, as WRDS exports them: a row for each bond and month."""

import numpy as np

from macroterm.errors import InputError
from macroterm.settings.tables import CurveFile
from macroterm.sources.cells.sheet import key_of, text_of
from macroterm.sources.publishers.conventions import TREASURIES
from macroterm.sources.tables.dated import DatedTable
from macroterm.sources.tables.monthly import MonthlyTable, by_month, from_long

MATURITY_OF_KEY = {str(2000046 + years): 12 * years for years in range(1, 6)}
PRICES = (10, 150)  # per 100 of face value; wide enough for any Treasury up to five years


def read_crsp(table: DatedTable, options: CurveFile) -> MonthlyTable:
    """Continuously compounded zero yields in percent at 1 to 5 years, from the bonds' prices."""
    expected = "a WRDS export with KYTREASNOX, MCALDT and TMNOMPRC"
    key, price = table.require("KYTREASNOX", expected), table.require("TMNOMPRC", expected)
    keys = [key_of(text_of(cell).removesuffix(".0")) for cell in table.cells(key)]
    dates = table.cells(table.date_column)
    kept = [row for row, key in enumerate(keys) if key in MATURITY_OF_KEY and dates[row] != ""]
    if not kept:
        raise InputError(
            f"{table.name} has no dated row with KYTREASNOX 2000047 to 2000051. Export the "
            "Fama-Bliss discount bonds."
        )
    maturities = [MATURITY_OF_KEY[keys[row]] for row in kept]
    dated = from_long(table.only(kept), maturities, price, options, small=True)
    prices = dated.frame
    for row, column in np.argwhere(((prices < PRICES[0]) | (prices > PRICES[1])).to_numpy())[:1]:
        raise InputError(
            f"{dated.where(prices.index[row], prices.columns[column])}: "
            f"{prices.iat[row, column]:g} is no price per 100. Correct it, or list it in `missing`."
        )
    monthly, notes = by_month(dated, options.monthly, same_day=True)
    if len(kept) < len(keys):
        notes.append(
            f"{len(keys) - len(kept)} rows of {table.name} have no date or are of other series, "
            "and are not read."
        )
    yields = -1200 * np.log(monthly / 100) / monthly.columns.to_numpy()
    kind = "CRSP's Fama-Bliss discount bonds"
    return MonthlyTable(
        kind, True, yields.sort_index(axis=1), dated.last_date, tuple(notes), market=TREASURIES
    )

"""What publishers' codes and titles mean. To teach the readers a publisher, add a row here."""

import re
from dataclasses import dataclass
from typing import Literal

from macroterm.settings.market import Market
from macroterm.settings.tables import Quotes

Rate = Literal["spot", "par", "forward", "inflation", "discount"]


@dataclass(frozen=True)
class Convention:
    """What a table holds if the pattern `mark` is found in a heading or title.

    Its groups give a maturity in `months`, in `years`, or in `tenths` or `hundredths` of a year, or
    the number of a Svensson `beta` or `tau`. `likely` quotes are suggested and never applied, since
    others write such headings too. `flags` is a pattern of letters that follow a value.
    """

    mark: str
    rate: Rate | None = None
    real: bool = False
    quotes: Quotes | None = None
    likely: Quotes | None = None
    market: Market | None = None
    flags: str | None = None

    def found_in(self, text: str) -> re.Match[str] | None:
        return re.search(self.mark, text, re.IGNORECASE)


def _abroad(name: str) -> Market:
    return Market(name=name, united_states=False)


TREASURIES = Market(united_states=True)
_GERMANY = _abroad("German government bond")
_AUSTRALIA = _abroad("Australian government bond")
_H15 = r"RIFLGFC(?:M(?P<months>\d\d)|Y(?P<years>\d\d))"
_ECB_TERM = r"_(?:(?P<years>\d+)Y)?(?:(?P<months>\d+)M)?\b"
_BUNDESBANK_TERM = r"\.ZI\.EUR\.S1311\.B\.A604\.R(?:(?P<years>\d\d)XX|(?P<tenths>\d{3})X)\."

CONVENTIONS = (
    # Federal Reserve Board
    Convention(rf"{_H15}_N\b", "par", quotes="par_semiannual", market=TREASURIES),
    Convention(rf"{_H15}_XII_N\b", "par", True, "par_semiannual", market=TREASURIES),
    Convention(r"^(?:SVENY|ACMY|THREEFY) ?(?P<years>\d+)$", "spot", market=TREASURIES),
    Convention(r"^TIPSY ?(?P<years>\d+)$", "spot", True, market=TREASURIES),
    # FRED, the US Treasury, and Liu and Wu
    Convention(
        r"^D?GS(?:(?P<months>\d+)MO?|(?P<years>\d+))$", likely="par_semiannual", market=TREASURIES
    ),
    Convention(r"^\d+ Yr$", likely="par_semiannual"),
    Convention(r"6 Mo, 1 Yr, 2 Yr, 3 Yr, 5 Yr, 7 Yr, 10 Yr, 20 Yr", market=TREASURIES),
    Convention(r"Jing Cynthia Wu", market=TREASURIES),
    # European Central Bank
    Convention(rf"\bSR{_ECB_TERM}", "spot"),
    Convention(rf"\bPY{_ECB_TERM}", "par", quotes="par_annual"),
    Convention(rf"\bIF{_ECB_TERM}", "forward"),
    Convention(r"spot rate, (?:(?P<years>\d+)-year )?(?:(?P<months>\d+)-month )?maturity", "spot"),
    Convention(r"\bU2\.EUR\.4F\.G_N_A\b", market=_abroad("euro area AAA government bond")),
    Convention(r"\bU2\.EUR\.4F\.G_N_C\b", market=_abroad("euro area government bond")),
    # Deutsche Bundesbank
    Convention(rf"\.ZST{_BUNDESBANK_TERM}", "spot", quotes="annual", market=_GERMANY),
    Convention(rf"\.ZAR{_BUNDESBANK_TERM}", "par", quotes="par_annual", market=_GERMANY),
    Convention(
        r"\.ZST\.(?:B(?P<beta>\d)|T(?P<tau>\d))\.EUR\.S1311\.", quotes="annual", market=_GERMANY
    ),
    # Bank of Canada, Bank of England, and Japan's Ministry of Finance
    Convention(
        r"^ZC ?(?P<hundredths>\d{3,4})YR$", "spot", market=_abroad("Canadian government bond")
    ),
    Convention(r"\bUK nominal spot curve", market=_abroad("gilt")),
    Convention("国債金利情報", likely="par_semiannual", market=_abroad("Japanese government bond")),
    # Reserve Bank of Australia. The D stands for daily.
    Convention(r"^FZCY(?P<hundredths>\d+)D$", "spot", market=_AUSTRALIA),
    Convention(r"^FZCF(?P<hundredths>\d+)D$", "forward"),
    Convention(r"^FZCD(?P<hundredths>\d+)D$", "discount", market=_AUSTRALIA),
    Convention(r"^FCMYGBAG(?P<years>\d+)D?$", likely="par_semiannual", market=_AUSTRALIA),
    # Swiss National Bank
    Convention(r"^(?P<years>10)J0$"),
    # Anybody's
    Convention(r"swap|(?<![a-z])(ois|irs)(?![a-z])", likely="par_annual"),
    Convention(r"yields?[ -]to[ -]maturity|\bytm\b|benchmark bond", likely="par_semiannual"),
    Convention("到期收益率", likely="par_annual"),
    # Eurostat
    Convention(r"\\TIME(_PERIOD)?$", flags=r" [b-fnprsuz]{1,3}$"),
)


def conventions_in(*texts: str) -> list[Convention]:
    """The conventions whose mark is found in any of the texts."""
    return [row for row in CONVENTIONS if any(map(row.found_in, texts))]


def coded(text: str) -> dict[str, int]:
    """The numbers that a publisher's code holds, by the names of their groups."""
    for row in CONVENTIONS:
        match = row.found_in(text)
        if match and (groups := {k: int(v) for k, v in match.groupdict().items() if v}):
            return groups
    return {}

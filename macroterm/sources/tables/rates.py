"""What headings, titles and sheets' names say that a rate is: spot, par, forward, or real."""

import re
from collections.abc import Iterable

from macroterm.sources.publishers.conventions import Rate, conventions_in

_WORDS: dict[Rate, str] = {
    "spot": r"\b(spot|zeros?|zc|nullkupon\w*|z[ée]ro[ -]coupon)\b",
    # 'par' alone is also French for 'by'.
    "par": r"\bpar\b\W*($|\d|yield|rate|curve|bond|swap|coupon)|constant[ -]maturit|\bcmt\b",
    "forward": r"\b(forwards?|fwds?)\b(?![ -](look|fill|guid))|\bterminzins",
    "discount": r"discount (factor|function)|^df ?\d|diskontfaktor|贴现因子"
    r"|^(?!.*(yield|\brate)).*(bond|coupon) price",  # yields are 'estimated from bond prices'
    "inflation": r"break-?even|implied inflation|inflation (spot )?curve",
}
# Too common in prose to count against a plain heading such as 10y.
_DERIVED = re.compile(r"spread|premi(um|a)|change|growth|volatility|discount basis")
_REAL = re.compile(
    r"\breal\b(?![ -]time)|\btips\b|(inflation|index)[ -](indexed|linked)|indexed bond"
)
_OF_YIELDS = re.compile(r"yield|yld|ytm|rate(?!d)|zero|spot|zins|ta[sx]a|taux|率")
_OTHER_RATES = re.compile(r"^(?!.*zero).*coupon|inflation|exchange")
_ABOUT_YIELDS = re.compile(
    r"yield|yld|spot|zero|maturit|curve|bond|treasury|gilt|bill|swap|forward|\bpar\b|interest"
    r"|zins|rendite|rendement|taux|tasa|taxa|discount f|^df ?\d"
    r"|收益率|利率|利回り|국고채|수익률|доходност"
)


def rate_in(texts: Iterable[str], of_column: bool) -> Rate | None:
    """The kind of rate that a column's labels (`of_column`) or a table's titles name, or None.

    A publisher's code decides, and else the first text that names a rate. One that names several,
    as a legend does, gives None.
    """
    texts = list(texts)
    if coded := next((row.rate for row in conventions_in(*texts) if row.rate), None):
        return coded
    for text in map(_in_words, texts if of_column else [" | ".join(texts)]):
        said = {rate for rate, words in _WORDS.items() if re.search(words, text)}
        if "inflation" in said and (of_column or not re.search("nominal|zero", text)):
            return "inflation"
        if of_column and "forward" in said:
            return "forward"
        if said == {"spot", "discount"}:  # as in 'zero-coupon discount factor'
            return "discount"
        if len(said) > 1:
            said.discard("discount")  # as in 'par yields from discount factors'
        if said:
            return said.pop() if len(said) == 1 else None
    return None


def says_derived(texts: Iterable[str]) -> bool:
    """Whether the texts name something derived from yields, such as a spread or a change."""
    return bool(_DERIVED.search(_in_words(" ".join(texts))))


def says_real(texts: Iterable[str]) -> bool:
    texts = list(texts)
    words = _in_words(" | ".join(texts))
    in_words = bool(_REAL.search(words)) and "nominal" not in words
    return in_words or any(row.real for row in conventions_in(*texts))


def speaks_of_yields(texts: Iterable[str]) -> bool:
    texts = list(texts)
    return bool(conventions_in(*texts) or _ABOUT_YIELDS.search(_in_words(" ".join(texts))))


def names_yields(heading: str) -> bool:
    """Whether a long table's column of this heading may be the one of its zero or par yields."""
    words = _in_words(heading)
    other = says_derived([words]) or rate_in([words], of_column=True) not in (None, "spot", "par")
    return not (other or _OTHER_RATES.search(words)) and bool(_OF_YIELDS.search(words))


def _in_words(text: str) -> str:
    return text.casefold().replace("_", " ")

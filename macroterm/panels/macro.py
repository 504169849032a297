"""A table of macro series in levels."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property

import pandas as pd

from macroterm.errors import InputError
from macroterm.panels.labels import labels
from macroterm.settings.base import Transform

# FRED-MD's names for one series, earlier and later.
_RENAMED = {
    "PPIFGS": "WPSFD49207",
    "PPIFCG": "WPSFD49502",
    "PPIITM": "WPSID61",
    "PPICRM": "WPSID62",
    "CUUR0000SAD": "CUSR0000SAD",
    "CUUR0000SA0L2": "CUSR0000SA0L2",
    "AMBSL": "BOGMBASE",
    "TWEXMMTH": "TWEXAFEGSMTHx",
    "VXOCLSx": "VIXCLSx",
}
_OTHER_NAME = {
    name.casefold(): other.casefold()
    for pair in _RENAMED.items()
    for name, other in (pair, pair[::-1])
}


class MissingSeries(InputError):
    """A panel lacks the series `names`. The race forgives it where only some vintages lack them."""

    def __init__(self, message: str, names: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.names = tuple(names)


@dataclass(frozen=True)
class MacroPanel:
    """`levels` is months by series, as published. `codes` has each one's own transformation."""

    levels: pd.DataFrame
    codes: dict[str, Transform] = field(default_factory=dict)

    @classmethod
    def empty(cls) -> "MacroPanel":
        """The panel of a run on yields alone."""
        return cls(pd.DataFrame(index=pd.PeriodIndex([], freq="M", name="month")))

    def column(self, name: str) -> str | None:
        """The panel's own heading for a series, under either of its names and in any case."""
        if name in self._positions:
            return name
        headings, key = self._by_folded_name, name.casefold()
        return headings.get(key) or headings.get(_OTHER_NAME.get(key, ""))

    def __contains__(self, name: str) -> bool:
        return self.column(name) is not None

    def select(self, names: Iterable[str]) -> pd.DataFrame:
        """The levels of these series, headed as asked."""
        names = list(names)
        headings = [self.column(name) for name in names]
        missing = [name for name, heading in zip(names, headings, strict=True) if heading is None]
        if missing:
            near = get_close_matches(missing[0], list(self.levels.columns), n=3)
            hint = f" Similar names: {', '.join(near)}." if near else ""
            raise MissingSeries(
                f"The macro panel has no series {', '.join(missing)}. Name other series in the "
                f"model's settings, or choose a panel that has them.{hint}",
                missing,
            )
        values = self.levels.to_numpy()[:, [self._positions[str(name)] for name in headings]]
        return pd.DataFrame(values, self.levels.index, labels(names), copy=False)

    @cached_property
    def _by_folded_name(self) -> dict[str, str]:
        return {heading.casefold(): heading for heading in self._positions}

    @cached_property
    def _positions(self) -> dict[str, int]:
        return {heading: position for position, heading in enumerate(self.levels.columns.tolist())}

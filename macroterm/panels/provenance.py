"""What a panel was made from, and what a reader of its results should know."""

from dataclasses import dataclass


@dataclass(frozen=True)
class InputRecord:
    """One file. `address` is where it was downloaded from, or its path as the config gives it.

    `last_date` is YYYY-MM-DD, or YYYY-MM for a file that is dated by month or quarter.
    """

    name: str
    address: str
    sha256: str
    last_date: str


@dataclass(frozen=True)
class PanelRecord:
    """A curve or macro panel. `notes` are whole sentences for the report.

    A panel with vintages has the first and the last in `vintages`, and its months are the last's.
    """

    name: str
    first_month: str
    last_month: str
    inputs: tuple[InputRecord, ...]
    notes: tuple[str, ...] = ()
    vintages: tuple[str, ...] = ()
    missing_vintages: tuple[str, ...] = ()

"""Which studies a run may leave out when the data cannot support them."""

from collections.abc import Collection, Iterable

from macroterm.errors import InputError, ShortSample

SHORT_SAMPLE, ANY_DATA = "a short sample", "any unsuitable data"


class LeftOut(Exception):
    """Ends a job whose files only hold the place of `part`."""

    def __init__(self, part: str, reason: str) -> None:
        self.part, self.reason = part, reason


def excuse_for(named: bool, at_defaults: bool) -> str | None:
    """The faults that leave a study out instead of stopping the run.

    One that is `named` as a target has none. Where its settings are not the defaults, a series
    that is missing may be a slip of the pen, which the user would want to hear of.
    """
    if named:
        return None
    return ANY_DATA if at_defaults else SHORT_SAMPLE


def is_excused(error: InputError, excuse: str | None) -> bool:
    return excuse == ANY_DATA or (excuse == SHORT_SAMPLE and isinstance(error, ShortSample))


def study_of(names: Iterable[str], studies: Collection[str]) -> str | None:
    """The study whose folder, in the results or in their `work/`, holds these files."""
    folders = (name.removeprefix("work/").partition("/")[0] for name in names)
    return next((folder for folder in folders if folder in studies), None)

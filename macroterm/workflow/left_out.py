"""Which studies a run may leave out when the data cannot support them."""

from collections.abc import Collection, Iterable

from macroterm.errors import InputError, ShortSample
from macroterm.settings.config import STUDIES, Config

SHORT_SAMPLE, ANY_DATA = "a short sample", "any unsuitable data"


class LeftOut(Exception):
    """Ends a job whose files only hold the place of `part`."""

    def __init__(self, part: str, reason: str) -> None:
        self.part, self.reason = part, reason


def excuses(config: Config, named: Collection[str]) -> dict[str, str]:
    """By study, the faults that leave it out instead of stopping the run.

    One that is `named` as a target has none. Where its settings are not the defaults, a series
    that is missing may be a slip of the pen, which the user would want to hear of.
    """
    defaults = Config()
    return {
        study: ANY_DATA if getattr(config, study) == getattr(defaults, study) else SHORT_SAMPLE
        for study in STUDIES
        if study not in named
    }


def is_excused(error: InputError, excuse: str | None) -> bool:
    return excuse == ANY_DATA or (excuse == SHORT_SAMPLE and isinstance(error, ShortSample))


def study_of(names: Iterable[str]) -> str | None:
    """The study whose folder, in the results or in their `work/`, holds these files."""
    folders = (name.removeprefix("work/").partition("/")[0] for name in names)
    return next((folder for folder in folders if folder in STUDIES), None)

"""What an exception in a forecaster costs: its origin, or the run.

A *passing fault*, such as too little memory or a file that cannot be read, says nothing about the
model or the data. Its result is never kept.
"""

import logging
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass
from subprocess import SubprocessError

import pandas as pd

from macroterm.errors import InputError
from macroterm.fitted.status import FitStatus
from macroterm.race.entrants import is_built_in

Errors = tuple[type[InputError], ...]

PASSING = (MemoryError, OSError, ImportError, SubprocessError, BrokenExecutor)

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Interrupted(FitStatus):
    """The status of a fit that met a passing fault. The next run tries it again."""


def status_after(
    error: Exception, kind: type, origin: pd.Period, forgiven: Errors = ()
) -> FitStatus:
    """The status of the fit at `origin`, in which a forecaster of the class `kind` raised `error`.

    Two errors are raised again: bad input that is not `forgiven`, since the user must mend it,
    and a passing fault in a built-in model. A user's model may lack a file at some origins for
    good, so there a passing fault costs only the origin.
    """
    passing = _is_passing(error)
    if passing and is_built_in(kind):
        raise error
    if isinstance(error, forgiven):
        note = str(error)
    elif isinstance(error, InputError):
        raise error
    else:
        log.warning("%s failed at %s", kind.__name__, origin, exc_info=error)
        note = f"{type(error).__name__}: {error}"
    return (Interrupted if passing else FitStatus)(False, note=note)


def _is_passing(error: BaseException | None) -> bool:
    """Libraries wrap such faults in errors of their own, so the causes count too."""
    seen = set()
    while error is not None and id(error) not in seen:
        if isinstance(error, PASSING):
            return True
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return False

"""Parts of a run that the data cannot support, and the files that stand in for their outputs."""

import errno
import json
from pathlib import Path

_OPENING = b'{"left_out": '
_PASSING = (errno.EIO, errno.EMFILE, errno.ENFILE, errno.ENOMEM, errno.ESTALE)


class LeftOut(Exception):
    """Raised when a study or an optional panel is skipped.

    The job writes placeholder outputs, so that the run goes on. `short_sample` says whether the
    sample's length is the only fault.
    """

    def __init__(self, part: str, reason: str, short_sample: bool = False) -> None:
        self.part, self.reason, self.short_sample = part, reason, short_sample

    def write(self, path: str) -> None:
        Path(path).write_text(json.dumps({"left_out": vars(self)}), encoding="utf-8")


def placeholder(path: str | Path) -> LeftOut | None:
    """What the file stands in for, or None if it is a real output, a folder or missing."""
    if not Path(path).is_file():
        return None
    with Path(path).open("rb") as file:
        if file.read(len(_OPENING)) != _OPENING:
            return None
        return LeftOut(**json.loads(_OPENING + file.read())["left_out"])


def passing_fault(error: BaseException | None) -> BaseException | None:
    """The machine's fault behind a complaint about the data, for which nothing may be left out."""
    while error and not (isinstance(error, MemoryError) or getattr(error, "errno", 0) in _PASSING):
        error = error.__context__
    return error

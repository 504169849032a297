"""Which vintage a file is, by its name."""

import re

_DATE = re.compile(
    r"(?<!\d)((?:19|20)\d\d)(?:(-rev-)|[-_.m]?)(0[1-9]|1[0-2])(?:[-_.]?(0[1-9]|[12]\d|3[01]))?(?!\d)",
    re.IGNORECASE,
)
_CORRECTED = 32


def release_of(name: str) -> tuple[str, int] | None:
    """The month as YYYY-MM, and a rank within it: the day, or the highest for a correction."""
    found = _DATE.findall(name)
    if len(found) != 1:
        return None
    year, corrected, month, day = found[0]
    return f"{year}-{month}", _CORRECTED if corrected else int(day or 0)

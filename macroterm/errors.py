"""The exceptions and warnings that users are meant to see, and helpers for their messages."""

import re
from collections.abc import Sequence

# Control characters but tab and newline, marks that reorder a line, and undecodable bytes.
_UNPRINTABLE = re.compile(r"[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class InputError(ValueError):
    """Data or settings that cannot be used. The message names the cause and the remedy.

    Examples
    --------
    >>> issubclass(api.InputError, ValueError)
    True
    """

    def __str__(self) -> str:
        return printable(super().__str__())


class ShortSample(InputError):
    """The sample is too short for a model. A run leaves such a default part out, and goes on."""


class ConvergenceWarning(UserWarning):
    """A fit is used although its search did not reach a maximum.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", api.ConvergenceWarning)  # stop at any such use
    """


class FitWarning(UserWarning):
    """A fit converged, but its numbers are unreliable, as they are with explosive dynamics.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", api.FitWarning)  # stop at any such use
    """


class MaturityWarning(UserWarning):
    """A model was asked for a maturity that it does not cover, and gave NaN.

    Examples
    --------
    >>> import warnings
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("ignore", api.MaturityWarning)
    """


def printable(text: str) -> str:
    """`text` with each character that a terminal would obey spelt out, as `repr` spells it.

    Tabs and newlines stay. Whatever may hold a user's names passes through here to be printed.
    """
    return _UNPRINTABLE.sub(lambda match: repr(match[0])[1:-1], text)


def first_few(items: Sequence[object], most: int = 6) -> str:
    """The first `most` items and a count of the rest, as in "a, b, c and 4 more"."""
    text = ", ".join(map(str, items[:most]))
    return text if len(items) <= most else f"{text} and {len(items) - most} more"

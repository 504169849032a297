"""A model of the race, as a job is told about it."""

from dataclasses import dataclass, field
from typing import Any, Literal

from macroterm.errors import InputError, ShortSample


@dataclass(frozen=True)
class Entrant:
    """`target` is `module:Class` or `file.py:Class`, and `code` a digest of all that it runs.

    family: models of one family run together, and may share work.
    needs_macro: it is left out of a run without macro data.
    leniency: which complaints about its input cost it an origin, and do not stop the run.
    has_premia: it may split yields into expected short rates and term premia.
    retry: a token that changes when a job met a passing fault, so that the next run repeats it.
    """

    name: str
    target: str
    settings: dict[str, Any] = field(default_factory=dict)
    code: str = ""
    family: str = ""
    needs_macro: bool = False
    leniency: Literal["none", "short_sample", "any_data"] = "none"
    has_premia: bool = True
    retry: str = ""

    @property
    def forgiven(self) -> tuple[type[InputError], ...]:
        return {"short_sample": (ShortSample,), "any_data": (InputError,)}.get(self.leniency, ())

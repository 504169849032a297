"""A model of the race as a job is told about it, and which of its errors are forgiven."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from macroterm.errors import InputError, ShortSample
from macroterm.settings.race import RaceSettings
from macroterm.settings.register import FORECASTERS, RESERVED, YARDSTICKS

Leniency = Literal["none", "short_sample", "any_data"]


@dataclass(frozen=True)
class Entrant:
    """A model of the race, in plain values that a rule can pass to its job.

    target, settings: its class, as `module:Class` or `file.py:Class`, and that class's arguments.
    code: a digest of all the code that it runs.
    family: models of one family run in the same job, where they may share work.
    needs_macro, needs_surveys: it is left out of a run without those data.
    leniency: which complaints about its input cost it an origin, and do not stop the run.
    has_premia: it may split yields into expected short rates and term premia.
    retry: a token that changes when a job met a passing fault, so that the next run repeats it.
    """

    name: str
    target: str = ""
    settings: dict[str, Any] = field(default_factory=dict)
    code: str = ""
    family: str = ""
    needs_macro: bool = False
    leniency: Leniency = "none"
    has_premia: bool = True
    retry: str = ""
    needs_surveys: bool = False

    @property
    def forgiven(self) -> tuple[type[InputError], ...]:
        """The classes of errors that its `leniency` forgives."""
        return {"short_sample": (ShortSample,), "any_data": (InputError,)}.get(self.leniency, ())

    def in_side_run(self) -> "Entrant":
        """The entrant in the warm-up or on revised data, where no bad input may stop the race."""
        return replace(self, leniency="any_data")


def leniency_of(race: RaceSettings, model: str, unasked: Collection[str] = ()) -> Leniency:
    """Which complaints about its input cost `model` an origin, where others stop the run.

    The user's own models and the yardsticks must run. Any complaint is forgiven to a model that
    is newer than the first release, so that it stops no older config, and to the `unasked`, which
    run only because the pool brings them. The first release's models must run if they were picked,
    and may find the sample too short if the race has all models, as it does by default, or all that
    the data allow, as `race.left_out` shows.
    """
    if model in race.extra_models or model in YARDSTICKS:
        return "none"
    if model in unasked or model not in RESERVED:
        return "any_data"
    # A config that lists all the models of release 0.2.0 lacks the one with surveys.
    usual = {name for name, entry in FORECASTERS.items() if not entry.needs_surveys}
    return "short_sample" if race.left_out or set(race.models) >= usual else "none"

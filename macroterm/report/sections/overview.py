"""The few sentences that open the full report, below the briefing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from macroterm.exhibits import Findings, Reading
from macroterm.report.names import counted, label, listed, month_name
from macroterm.report.sections.provenance import data_sentences
from macroterm.report.sections.scorecard import Scorecard


@dataclass(frozen=True)
class Topic:
    """A heading that links to the section `anchor`, and that section's gist."""

    title: str
    anchor: str
    sentences: tuple[str, ...]


def overview(
    provenance: Mapping[str, Any],
    race: Mapping[str, Findings],
    studies: Mapping[str, Findings],
    scorecard: Scorecard | None,
    fits: Findings,
    left_out: Mapping[str, str],
) -> list[Topic]:
    """The topics that have something to say, in the page's order."""
    found = [Topic(part.title, name, part.gist) for name, part in race.items()]
    if race:
        readings = [reading for study in studies.values() for reading in study.latest[:2]]
        found.append(Topic("Macro risks", "outlook", _risks(readings)))
    if scorecard:
        found.append(Topic("Replication", "scorecard", (scorecard.sentence,)))
    if not race:
        found += [Topic(label(name), name, study.gist) for name, study in studies.items()]
        found.append(Topic("Data", "provenance", data_sentences(provenance)))
    found.append(Topic("Fits", "fits", (*fits.gist, *_omissions(studies))))
    absent = (f"{label(name)}: {reason}" for name, reason in left_out.items())
    found.append(Topic("Left out", "fits", tuple(absent)))
    return [topic for topic in found if topic.sentences]


def _risks(readings: Sequence[Reading]) -> tuple[str, ...]:
    """One sentence a month. The values and their units are in the outlook's table."""
    by_month: dict[str, list[str]] = {}
    for reading in readings:
        low, high = map(round, reading.percentile_range or (reading.percentile,) * 2)
        name = reading.label.partition(",")[0].lower()
        ranks = _ordinal(low) if low == high else f"{_ordinal(low)} to {_ordinal(high)}"
        clause = f"{name} {_level(low, high)} ({ranks} percentile"
        clauses = by_month.setdefault(month_name(reading.month), [])
        clauses.append(f"{clause})" if clauses else f"{clause} of its history)")
    sentences = [f"In {month} {listed(clauses)}." for month, clauses in by_month.items()]
    if any(reading.percentile_range for reading in readings):
        sentences.append("The ranges span splits into supply and demand that fit about as well.")
    return tuple(sentences)


def _level(low: int, high: int) -> str:
    """Words that are true of every percentile from `low` to `high`."""
    if high <= 25 or low >= 75:
        return "was low" if high <= 25 else "was high"
    if low <= 25 and high >= 75:
        return "could have been low or high"
    if low <= 25 or high >= 75:
        return "was not high" if low <= 25 else "was not low"
    return "was in its usual range"


def _ordinal(number: int) -> str:
    ending = "th" if 11 <= number <= 13 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number}{ending}"


def _omissions(studies: Mapping[str, Findings]) -> list[str]:
    count = sum(len(study.omitted) for study in studies.values())
    if not count:
        return []
    return [
        f"The studies leave out or reduce {counted(count, 'part')} of their papers, and say why."
    ]

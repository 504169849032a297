"""Limits on a config's depth and size, checked before anything walks through it."""

from typing import Any

import yaml

MOST_LEVELS = 50
MOST_CHARACTERS = 1_000_000
TOO_DEEP = f"lists or mappings are nested more than {MOST_LEVELS} deep, which no setting needs"
TOO_LONG = (
    f"with its aliases written out, the YAML has more than {MOST_CHARACTERS:,} characters. Look "
    "for anchors that repeat other anchors"
)


def check_yaml(text: str) -> None:
    """Raise a YAML error, with its line, if `text` is too deep or its aliases make it too long.

    Only the parser's events are read, so nothing is built and no alias is followed.
    """
    size = 0
    anchored: dict[str | None, int] = {}  # each anchor's size
    unclosed: list[tuple[str | None, int]] = []  # each list's or mapping's anchor and start
    for event in yaml.parse(text, yaml.FullLoader):
        mark: Any = event.start_mark
        if isinstance(event, yaml.ScalarEvent):
            anchored[event.anchor] = len(event.value) + 1
            size += anchored[event.anchor]
        elif isinstance(event, yaml.CollectionStartEvent):
            unclosed.append((event.anchor, size))
            size += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, start = unclosed.pop()
            anchored[anchor] = size - start
        elif isinstance(event, yaml.AliasEvent):
            if event.anchor in dict(unclosed):  # it stands within itself, and so has no end
                raise yaml.MarkedYAMLError(problem=TOO_DEEP, problem_mark=mark)
            size += anchored.get(event.anchor, 0)
        if len(unclosed) > MOST_LEVELS or size > MOST_CHARACTERS:
            problem = TOO_LONG if size > MOST_CHARACTERS else TOO_DEEP
            raise yaml.MarkedYAMLError(problem=problem, problem_mark=mark)


def check_depth(value: Any, levels: int = MOST_LEVELS) -> None:
    """Raise RecursionError, as the parsers do further down, if `value` is nested too deeply."""
    if isinstance(value, dict | list | tuple):
        if not levels:
            raise RecursionError
        for item in value.values() if isinstance(value, dict) else value:
            check_depth(item, levels - 1)

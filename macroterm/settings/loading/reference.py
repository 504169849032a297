"""The config's keys with their defaults and meanings, as a starter file and as a manual page."""

import json
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from macroterm.settings.base import CEILING, MOST
from macroterm.settings.config import Config
from macroterm.settings.loading.problems import section_type

STARTER = """\
# Settings for: macroterm run --configfile {name}
# Every key is here with its default, switched off. To change one, take the "# " from its line
# and from the lines of the sections above it. Keys left off come from the preset.
seed: {seed}
# ## What if? For each yield or macro series, give {{months ahead: value}}.
# scenarios:
#   deep_cuts: {{yields: {{3: {{6: 3.0, 12: 2.0}}}}}}            # the 3-month yield, in percent
#   sticky_inflation: {{macro: {{CPIAUCSL: {{12: 4.0}}}}}}       # percent over twelve months
#   steeper: {{yields: {{120: {{12: 0.5}}}}, from_baseline: true}}
"""
MANUAL = """\
# Config

Settings come in layers: the defaults below, then the preset, then your own file, then `--config`.

```sh
macroterm init                      # writes macroterm.yaml: every key, commented out
macroterm run --preset live --configfile macroterm.yaml --config end=2019-12
macroterm run --config race.first_origin=2000-01 seed=7 --config 'race.horizons=[1, 12]'
snakemake --cores 2 --configfile config/live.yaml macroterm.yaml --config 'race={lower_bound: 0}'
```

Unknown keys, impossible values and a key that stands twice in one file are refused before any job
starts. So are more than 10,000 jobs in the race or a study, nesting beyond 50 levels, and YAML of
over a million characters once its aliases are written out. A section with nothing under it changes
nothing. A list or mapping that you give replaces its default whole, but a mapping that the preset's
file also has is merged with it key by key: to drop one of its keys, work on a copy of that file.

`macroterm run` reads files in UTF-8, UTF-16 and Windows-1252, and keys with dots. Plain `snakemake`
takes only UTF-8, and needs the braces of the last example.

Months are written YYYY-MM. A transformation is `level`, `log`, `change_N`, `growth_N` (100 times
the change in logs over N months) or a FRED-MD code from 1 to 7. `NAME` stands for a name of your
choice. [The glossary](glossary.md) explains the acronyms. `make docs` writes this page from the
checked settings.
"""


@dataclass(frozen=True)
class Key:
    """One key of the config. `default` is JSON, which is also YAML, and None for a section."""

    path: tuple[str, ...]
    default: str | None
    meaning: str


def starter_config(name: str) -> str:
    """The text of a config file called `name`, with every key explained and commented out."""
    lines = [STARTER.format(name=name, seed=Config().seed)]
    for key in _keys(Config, Config()):
        # These two stand at the top. Snakemake refuses a file with no key.
        if "NAME" in key.path or key.path in (("seed",), ("scenarios",)):
            continue
        indent = "  " * (len(key.path) - 1)
        lines += [""] if key.default is None else []
        lines += [f"# {indent}## {line}" for line in textwrap.wrap(key.meaning, 90 - len(indent))]
        lines.append(f"# {indent}{key.path[-1]}: {key.default or ''}".rstrip())
    return "\n".join(lines) + "\n"


def manual_page() -> str:
    """The Markdown of docs/config.md."""
    header = "\n| key | default | meaning |\n|---|---|---|"
    lines = [MANUAL, "## Top level", header]
    keys = list(_keys(Config, Config()))
    sections = {key.path[0] for key in keys if key.default is None}
    keys.sort(key=lambda key: key.path[0] in sections)
    for namesakes, run in groupby(keys, key=lambda key: _first_place(key, keys)):
        if len(together := list(run)) > 2 and namesakes:
            names = ", ".join(f"`{'.'.join(key.path[1:])}`" for key in together)
            lines.append(f"| {names} | | As under `{'.'.join(namesakes)}`. |")
            continue
        for key in together:
            if key.default is None and len(key.path) == 1:
                lines += [f"\n## {key.path[0]}", header]
            elif key.default is not None:
                name = ".".join(key.path[key.path[0] in sections :])
                default = f"`{key.default}`" if key.default else "required"
                lines.append(f"| `{name}` | {default} | {key.meaning.replace('|', '/')} |")
    return "\n".join(lines) + "\n"


def _first_place(key: Key, keys: list[Key]) -> tuple[str, ...]:
    """The earlier section with a key of the same name, default and meaning, or () if none has."""
    alike = (k.path for k in keys if len(k.path) > 1 and replace(k, path=key.path) == key)
    first = next((path for path in alike if path[-1] == key.path[-1]), key.path)
    return () if first == key.path else first[:-1]


def _keys(
    kind: type[BaseModel], values: BaseModel | None, path: tuple[str, ...] = ()
) -> Iterator[Key]:
    for name, field in kind.model_fields.items():
        value = getattr(values, name) if values else field.get_default(call_default_factory=True)
        here, meaning = (*path, name), field.description or ""
        choices = _choices(field.annotation)
        if not all(f"`{choice}`" in meaning for choice in choices):
            meaning += f" Choices: {', '.join(f'`{choice}`' for choice in choices)}."
        meaning += "".join(_limits([*field.metadata, field.annotation]))
        if isinstance(value, BaseModel):
            yield Key(here, None, meaning)
            yield from _keys(type(value), value, here)
            continue
        required = values is None and field.is_required()
        yield Key(here, "" if required else json.dumps(to_jsonable_python(value)), meaning)
        if entry := section_type(field.annotation):
            yield from _keys(entry, None, (*here, "NAME"))


def _limits(parts: Iterable[Any]) -> Iterator[str]:
    """A sentence on each upper limit in a field's type."""
    for part in parts:
        if part is CEILING:
            yield f" More than {MOST:,} counts as that."
        elif isinstance(most := getattr(part, "le", None), int):
            yield f" At most {most:,}."
        else:
            yield from _limits(part.metadata if isinstance(part, FieldInfo) else get_args(part))


def _choices(annotation: Any) -> list[object]:
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for part in get_args(annotation) for choice in _choices(part)]

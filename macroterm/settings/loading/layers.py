"""Config files and `--config` pairs, read strictly and laid over each other."""

import codecs
import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Union, get_args, get_origin

import yaml
from pydantic import BaseModel

from macroterm.errors import InputError
from macroterm.settings.base import is_section
from macroterm.settings.config import Config
from macroterm.settings.loading.limits import TOO_DEEP, check_depth, check_yaml

_TEXT, _NULL, _MERGE = (f"tag:yaml.org,2002:{name}" for name in ("str", "null", "merge"))


def layered(files: Iterable[str | Path], pairs: Iterable[str] = ()) -> dict[str, Any]:
    """The settings of `files` and then of the KEY=VALUE `pairs`. Later ones win, key by key."""
    settings: dict[str, Any] = {}
    for layer in (*map(_from_file, map(Path, files)), *map(_from_pair, pairs)):
        settings = overlaid(settings, layer)
    return settings


def overlaid(under: Any, over: Any, kind: Any = Config) -> Any:
    """`over` merged into `under`, key by key. `kind` is their type; a null section is ignored."""
    if over is None and is_section(kind):
        return {} if under is None else under
    if not (isinstance(under, dict) and isinstance(over, dict)):
        return over
    return under | {
        key: overlaid(under.get(key), value, _inner(kind, key)) for key, value in over.items()
    }


def pairs_among(arguments: Sequence[str]) -> list[str]:
    """The pairs of every `--config` on a command line."""
    pairs, inside = [], False
    for argument in arguments:
        if argument.startswith("-"):
            inside = argument in ("--config", "-C")
            if attached := re.fullmatch(r"(?:--config=|-C=?)(.+)", argument, re.DOTALL):
                pairs.append(attached[1])
        elif inside:
            pairs.append(argument)
    return pairs


def _from_file(path: Path) -> dict[str, Any]:
    try:
        text = _decoded(path.read_bytes())
    except OSError as error:
        raise InputError(f"The config file {path} cannot be read: {error.strerror}.") from None
    try:
        values = _from_text(text)
        check_depth(values)
    except RecursionError:
        raise InputError(f"{path}: {TOO_DEEP}.") from None
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line if error.problem_mark else 0
        tab = "\\t" in str(error.problem)
        problem = "YAML allows no tab here. Use spaces" if tab else error.problem
        raise InputError(f"{path}, line {line + 1}: {problem}.") from None
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"{path} is not YAML: {str(error).splitlines()[0]}.") from None
    if not isinstance(values, dict | None):
        raise InputError(f"The config file {path} should hold lines of `key: value`.")
    return values or {}


def _decoded(content: bytes) -> str:
    """Text in any of the encodings in which Windows editors save."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return content.decode("utf-32", "replace")
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", "replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-be" if content[0] == 0 else "utf-16-le", "replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _from_text(text: str) -> Any:
    """JSON, or else YAML, in the order in which Snakemake tries them."""
    with suppress(json.JSONDecodeError):
        return json.loads(text, object_pairs_hook=_once_each)
    if re.search(r"^__use_yte__ *:", text, re.MULTILINE):  # a template, as Snakemake allows
        from yte import process_yaml

        check_yaml(text)
        return process_yaml(text, require_use_yte=True)
    return _parsed(text, Config)


def _once_each(items: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in items).items():
        if count > 1:
            raise InputError(f"`{key}` stands twice. Join the two into one.")
    return dict(items)


def _from_pair(pair: str) -> dict[str, Any]:
    dotted, equals, text = pair.partition("=")
    keys = dotted.split(".")
    if not (equals and all(keys)):
        raise InputError(
            f"--config takes KEY=VALUE, not {pair!r}. Other words, such as a target, go before it."
        )
    try:
        value = _pair_value(text, reduce(_inner, keys, Config))
        for key in reversed(keys):
            value = {key: value}
        check_depth(value)
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        problem = (
            TOO_DEEP if isinstance(error, RecursionError) else getattr(error, "problem", error)
        )
        raise InputError(f"--config {dotted[:100]}: {problem}.") from None
    return dict(value)


def _pair_value(text: str, kind: Any) -> Any:
    if _is_text(kind) and not re.fullmatch(r"|null|'.*'|\".*\"", text):
        return text
    if re.fullmatch(r"[-+]?[0-9]+", text):  # YAML would take 010 for octal
        return int(text)
    return _parsed(text, kind)


def _parsed(text: str, kind: Any) -> Any:
    """The YAML `text` as plain values. `kind` is their type, which says what is text."""
    check_yaml(text)
    loader = yaml.FullLoader(text)
    node = loader.get_single_node()
    if node is None:
        return None
    _prepare(node, kind)
    return loader.construct_document(node)


def _prepare(node: yaml.Node, kind: Any) -> None:
    """Refuse a repeated key, and keep text as it is written: 2024_01 is no number, nor NO false."""
    if isinstance(node, yaml.ScalarNode):
        if _is_text(kind) and node.tag != _NULL:
            node.tag = _TEXT
    elif isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _prepare(item, _inner(kind, ""))
    else:
        lines: dict[str, int] = {}
        for key, value in node.value:
            if key.tag == _MERGE or not isinstance(key, yaml.ScalarNode):
                continue
            if key.value in lines:
                problem = f"`{key.value}` is also in line {lines[key.value]}. Join the two into one"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            lines[key.value], key.tag = key.start_mark.line + 1, _TEXT
            _prepare(value, _inner(kind, key.value))


def _alternatives(kind: Any) -> list[Any]:
    """The types that an annotation allows, other than None."""
    if get_origin(kind) is Annotated:
        return _alternatives(get_args(kind)[0])
    if get_origin(kind) in (Union, UnionType):
        return [each for part in get_args(kind) for each in _alternatives(part)]
    return [] if kind is NoneType else [kind]


def _is_text(kind: Any) -> bool:
    return _alternatives(kind) == [str]


def _inner(kind: Any, key: str) -> Any:
    """The type of a section's key, a mapping's values or a list's items; Any if it is unknown."""
    for each in _alternatives(kind):
        if get_origin(each) in (dict, Mapping, tuple):
            return get_args(each)[0 if get_origin(each) is tuple else 1]
        if isinstance(each, type) and issubclass(each, BaseModel) and key in each.model_fields:
            return each.model_fields[key].annotation
    return Any

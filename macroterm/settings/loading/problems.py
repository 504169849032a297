"""Validation whose failures read as advice."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from macroterm.errors import InputError

M = TypeVar("M", bound=BaseModel)

_LONGEST_VALUE = 200  # characters of a wrong value that a message repeats


def checked(model: type[M], values: Mapping[str, Any], where: str = "") -> M:
    """`values` as a `model`, or an InputError with a line for each wrong key under `where`."""
    try:
        return model.model_validate(values)
    except ValidationError as error:
        lines = dict.fromkeys(_advice(model, problem, where) for problem in error.errors())
        raise InputError("\n".join(lines)) from None


def _advice(model: type[BaseModel], problem: Mapping[str, Any], where: str) -> str:
    path = [str(part) for part in problem["loc"] if part != "[key]"]
    key = ".".join(filter(None, [where, *path]))
    if problem["type"] == "extra_forbidden":
        keys = _keys_at(model, path[:-1])
        near = get_close_matches(path[-1], keys, n=1)
        remedy = f"Did you mean `{near[0]}`?" if near else f"The keys here are {', '.join(keys)}."
        return f"`{key}` is not a setting. {remedy}"
    reason = problem["msg"].removeprefix("Value error, ")
    value = repr(problem["input"])
    value = value if len(value) <= _LONGEST_VALUE else f"{value[:_LONGEST_VALUE]}..."
    given = "" if isinstance(problem["input"], Mapping) else f" is {value}"
    return f"`{key}`{given}: {reason}." if key else f"{reason}."


def _keys_at(model: type[BaseModel], path: list[str]) -> list[str]:
    for part in path:
        if part in model.model_fields:  # otherwise a name in a mapping, or a list's index
            model = section_type(model.model_fields[part].annotation) or model
    return list(model.model_fields)


def section_type(annotation: Any) -> type[BaseModel] | None:
    """The section inside an annotation such as `dict[str, Section] | None`, if there is one."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(section_type, get_args(annotation))), None)

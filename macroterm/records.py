"""Dataclasses of arrays and frames to plain JSON values and back, exactly and without pickles.

Decoding follows the dataclass's annotations, so a file names no class and runs no code. A field
added later with a default still opens in an older file. A field that the class lacks is refused,
since dropping it would lose what the file holds.
"""

import dataclasses
import math
import types
from collections.abc import Mapping
from typing import Any, Union, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd
from pydantic import BaseModel

from macroterm.errors import InputError


def encode(value: Any) -> Any:
    """`value` as standard JSON: nan becomes null, and an infinity becomes text."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else str(value)
    if value is None or isinstance(value, str | int):
        return value
    if value is pd.NA or value is pd.NaT:
        return None
    if isinstance(value, pd.Period | pd.Timestamp):
        return str(value)
    if isinstance(value, np.ndarray):
        return {"shape": list(value.shape), **_encode_vector(value.ravel())}
    if isinstance(value, pd.Index):
        return _encode_axis(value)
    if isinstance(value, pd.Series):
        index = _encode_axis(value.index)
        return {"name": encode(value.name), "index": index, **_encode_vector(value)}
    if isinstance(value, pd.DataFrame):
        return {
            "index": _encode_axis(value.index),
            "columns": _encode_axis(value.columns),
            "data": [_encode_vector(column) for _, column in value.items()],
        }
    if isinstance(value, BaseModel):
        return value.model_dump(mode="json")
    if dataclasses.is_dataclass(value):
        return {item.name: encode(getattr(value, item.name)) for item in dataclasses.fields(value)}
    if isinstance(value, Mapping):
        return {str(key): encode(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [encode(item) for item in value]
    raise TypeError(f"A record cannot hold {type(value).__name__}")


def decode(kind: Any, value: Any) -> Any:
    """The value that `encode` turned into the JSON `value`, rebuilt as the annotation `kind`."""
    origin, parts = get_origin(kind) or kind, get_args(kind)
    if origin in (Union, types.UnionType):
        options = [part for part in parts if part is not type(None)]
        return decode(options[0], value) if value is not None and len(options) == 1 else value
    if origin is float:
        return math.nan if value is None else float(value)
    if origin is pd.Period:
        return pd.Period(value)
    if origin is np.ndarray:
        return np.asarray(_decode_vector(value)).reshape(value["shape"])
    if origin in (pd.Index, pd.PeriodIndex):
        return _decode_axis(value)
    if origin is pd.Series:
        return pd.Series(_decode_vector(value), _decode_axis(value["index"]), name=value["name"])
    if origin is pd.DataFrame:
        columns = dict(enumerate(map(_decode_vector, value["data"])))
        frame = pd.DataFrame(columns, _decode_axis(value["index"]))
        return frame.set_axis(_decode_axis(value["columns"]), axis=1)
    if origin is tuple and parts[-1] is not Ellipsis:
        return tuple(decode(part, item) for part, item in zip(parts, value, strict=True))
    if origin in (tuple, list):
        return origin(decode(parts[0], item) for item in value)
    if origin in (dict, Mapping):
        key = int if parts[0] is int else str
        return {key(name): decode(parts[1], item) for name, item in value.items()}
    if isinstance(origin, type) and issubclass(origin, BaseModel):
        return origin.model_validate(value)
    if isinstance(origin, type) and dataclasses.is_dataclass(origin):
        hints = get_type_hints(origin)
        _check_fields(origin, value)
        return origin(**{name: decode(hints[name], item) for name, item in value.items()})
    return value


def required_fields(kind: type) -> set[str]:
    """The fields of a dataclass that have no default."""
    missing = dataclasses.MISSING
    fields = dataclasses.fields(kind)
    return {item.name for item in fields if item.default is item.default_factory is missing}


def _check_fields(kind: type, value: Mapping[str, Any]) -> None:
    if unknown := value.keys() - {item.name for item in dataclasses.fields(kind)}:
        raise InputError(
            f"It has the field {min(unknown)!r}, which this macroterm does not know. If a later "
            "release wrote it, upgrade."
        )
    if missing := required_fields(kind) - value.keys():
        raise InputError(f"It lacks the field {min(missing)!r}.")


def _encode_vector(vector: Any) -> dict[str, Any]:
    if isinstance(vector.dtype, pd.PeriodDtype):
        distinct, positions = np.unique(vector.array.asi8, return_inverse=True)
        names = encode(list(pd.PeriodIndex.from_ordinals(distinct, freq=vector.dtype.freq)))
        return {"dtype": str(vector.dtype), "values": [names[position] for position in positions]}
    if vector.dtype.kind == "c":
        return {"dtype": str(vector.dtype), "values": [str(item) for item in vector.tolist()]}
    plain = isinstance(vector.dtype, np.dtype) and vector.dtype.kind in "biuf"
    items = vector.tolist()
    return {
        "dtype": str(vector.dtype),
        "values": items if plain and np.isfinite(vector).all() else encode(items),
    }


def _decode_vector(value: Mapping[str, Any]) -> Any:
    dtype = pd.api.types.pandas_dtype(value["dtype"])
    if isinstance(dtype, pd.PeriodDtype):
        positions, distinct = pd.factorize(np.array(value["values"], dtype=object))
        return pd.array(distinct, dtype=dtype).take(positions, allow_fill=True)
    if isinstance(dtype, np.dtype):
        return np.array(value["values"], dtype=dtype)
    return pd.array(value["values"], dtype=dtype)


def _encode_axis(axis: pd.Index) -> list[dict[str, Any]]:
    levels = (axis.get_level_values(level) for level in range(axis.nlevels))
    return [{"name": level.name, **_encode_vector(level)} for level in levels]


def _decode_axis(levels: list[dict[str, Any]]) -> pd.Index:
    parts = [pd.Index(_decode_vector(level), name=level["name"]) for level in levels]
    return parts[0] if len(parts) == 1 else pd.MultiIndex.from_arrays(parts)

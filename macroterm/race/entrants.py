"""Forecasters by name: the built-in ones and users' own classes."""

import importlib
import inspect
import sys
from collections.abc import Callable, Mapping
from functools import cache, partial
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import ModuleType
from typing import Any, get_type_hints

from macroterm.errors import InputError
from macroterm.models.interface import Forecaster
from macroterm.panels.known import Known
from macroterm.settings.entrant import Entrant

Maker = Callable[[], Forecaster]

NO_MACRO = "It needs macro data, and this run has none."
NO_SURVEYS = "It needs surveys of this market (`data.surveys`), and this run has none."


def forecaster_factory(target: str, settings: Mapping[str, Any]) -> Maker:
    """A function that makes a new forecaster of the class `module:Class` or `file.py:Class`."""
    location, _, name = target.rpartition(":")
    kind = getattr(_module(location), name, None)
    if not isinstance(kind, type) or not hasattr(kind, "forecast"):
        raise InputError(f"{location} has no class {name} with a method forecast(known, request).")
    if location.startswith("macroterm."):
        section = get_type_hints(kind.__init__)["settings"]  # type: ignore[misc]
        return partial(kind, section.model_validate(settings))
    try:
        inspect.signature(kind).bind(**settings)
    except TypeError as error:
        raise InputError(f"The `settings` of {target} do not fit its __init__: {error}.") from None
    return partial(kind, **settings)


def is_built_in(kind: type) -> bool:
    """Whether a forecaster's class is one of macroterm's. A user's subclass of one is not."""
    return kind.__module__.startswith("macroterm.")


def lacks_data(entrant: Entrant, known: Known) -> str:
    """A sentence on the data that the entrant needs and `known` lacks; empty if there are none."""
    if entrant.needs_surveys and known.surveys is None:
        return NO_SURVEYS
    return NO_MACRO if entrant.needs_macro and known.macro.levels.columns.empty else ""


def _module(location: str) -> ModuleType:
    if not location.endswith(".py"):
        try:
            return importlib.import_module(location)
        except ModuleNotFoundError as error:
            raise InputError(f"Cannot import the forecaster's {location}: {error}.") from None
    file = Path(location).resolve()
    return _loaded(file, file.read_bytes())


@cache
def _loaded(file: Path, source: bytes) -> ModuleType:
    """The file as a module. It runs once for each version of its `source`, not once a year."""
    spec = spec_from_file_location(f"macroterm_user_{file.stem}", file)
    assert spec and spec.loader
    sys.path.append(str(file.parent))  # for the modules beside it
    sys.modules[spec.name] = module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module

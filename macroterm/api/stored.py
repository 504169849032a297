"""From a model's own record, fresh or from a file, to a `Fit`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar, get_type_hints

import pandas as pd

from macroterm import storage
from macroterm.api.fit import Fit, Saved
from macroterm.errors import InputError
from macroterm.files import PathLike
from macroterm.models.canonical.estimate import without_data
from macroterm.models.canonical.model import FactorModel
from macroterm.models.curve_model import CurveModel
from macroterm.models.inflation_factor.model import InflationFactorFit
from macroterm.models.macro_risks.model import MacroRisksFit
from macroterm.records import required_fields
from macroterm.settings.register import FORECASTERS, REGISTER, imported

E = TypeVar("E")


def curve_models() -> dict[str, type[CurveModel]]:
    """The registered models whose estimates make a fitted model of the curve."""
    kinds = {name: imported(str(entry.forecaster)) for name, entry in FORECASTERS.items()}
    return {name: kind for name, kind in kinds.items() if issubclass(kind, CurveModel)}


def as_fit(title: str, estimates: E, yields: pd.DataFrame | None = None) -> Fit[E]:
    """A model's record as a `Fit`. `yields` is the observed curve, with any further maturities."""
    record: Any = estimates
    if isinstance(record, InflationFactorFit):
        factors = pd.DataFrame({"level": record.level, "variance": record.variance})
        return Fit(factors, record.status, estimates, title, record.parameter_table)
    if isinstance(record, MacroRisksFit):
        curve, shocks = record.curve.status, record.risks.fits
        bounds = [f"{name}: {bound}" for name, shock in shocks.items() for bound in shock.bounds]
        status = replace(
            curve,
            converged=curve.converged and all(shock.converged for shock in shocks.values()),
            note="; ".join(filter(None, [*bounds, curve.note])),
            on_bound=curve.on_bound or bool(bounds),
        )
        factors = record.risks.states.join(record.risks.shocks)
        premia = record.curve.term_premia
        return Fit(factors, status, estimates, title, record.parameter_table, None, premia)
    model = without_data(record) if isinstance(record, FactorModel) else record.as_model(yields)
    return Fit._of(title, estimates, model)


def load(path: PathLike, name: str | None) -> Fit[Any]:
    """The fit in a file of `Fit.save`, or of a study, which holds one record or several by name."""
    record, title = storage.read_json(path), None
    if isinstance(record, Mapping) and record and all(map(_recognised, record.values())):
        if name not in record:
            raise InputError(f"{path} holds several models. Name one of {', '.join(record)}.")
        title, record = name, record[name]
    elif name is not None:
        raise InputError(f"{path} holds one model only: leave out the name.")
    if isinstance(record, Mapping) and required_fields(Saved) <= record.keys():
        saved = storage.decoded(Saved, record, path)
        kind = next((kind for kind in _kinds() if kind.__name__ == saved.kind), None)
    else:
        kind = _recognised(record)
        saved = Saved(title or REGISTER[_kinds()[kind]].label if kind else "", "", record, None)
    if kind is None:
        raise InputError(f"{path} holds no fitted model that this macroterm knows.")
    return as_fit(saved.title, storage.decoded(kind, saved.estimates, path), saved.yields)


def _kinds() -> dict[type, str]:
    """Every class of estimates, with the model that it is named after."""
    kinds: dict[type, str] = {
        InflationFactorFit: "inflation_factor",
        MacroRisksFit: "macro_risks",
        FactorModel: "canonical",
    }
    for name, model in curve_models().items():
        kind = get_type_hints(model.estimate)["return"]
        if kind not in kinds or name == REGISTER[name].section:  # a paper's main model
            kinds[kind] = name
    return kinds


def _recognised(record: Any) -> type | None:
    """The class of estimates that has the record's fields, since a study's file names none."""
    keys = record.keys() if isinstance(record, Mapping) else set()
    matches = (kind for kind in _kinds() if required_fields(kind) <= keys)
    return min(matches, key=lambda kind: len(kind.__mro__), default=None)

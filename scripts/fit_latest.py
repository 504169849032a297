"""Refit the pool's members on today's and on earlier data, and keep the model of the scenarios."""

import macroterm.workflow.warm

from dataclasses import replace
from pathlib import Path

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.outlook.archive import compared_entry, curve_date, known_then
from macroterm.outlook.latest import fit_latest
from macroterm.panels.provenance import PanelRecord
from macroterm.race.store import Store
from macroterm.settings.entrant import Entrant
from macroterm.workflow.job import running

with running() as job:
    values, known = job.values, job.known()
    archive, request = Path(values["archive"]), Request(*map(tuple, values["request"]))
    curve = storage.read_record(PanelRecord, job.input.curve)
    day, _ = curve_date(curve, known.origin)
    entry = compared_entry(archive, curve.name, day, values["compare_with"], max(request.horizons))
    latest = fit_latest(
        [Entrant(**entrant) for entrant in values["entrants"]],
        values["members"],
        known,
        values["first_origin"],
        request,
        values["warm_up"],
        Store(retries=Path(job.output.latest).parents[1] / "retries"),
        known_then(archive, entry, known) if entry else None,
    )
    storage.write_record(replace(latest, since=entry.date if entry else ""), job.output.latest)

"""Refit the pool's members at the last two origins, and keep the model of the scenarios."""

import macroterm.workflow.warm

from pathlib import Path

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.outlook.latest import fit_latest
from macroterm.race.store import Store
from macroterm.settings.entrant import Entrant
from macroterm.workflow.job import running

with running() as job:
    values = job.values
    latest = fit_latest(
        [Entrant(**entrant) for entrant in values["entrants"]],
        values["members"],
        job.known(),
        values["first_origin"],
        Request(*map(tuple, values["request"])),
        values["warm_up"],
        Store(retries=Path(job.output.latest).parents[1] / "retries"),
    )
    storage.write_record(latest, job.output.latest)

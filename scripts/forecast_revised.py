"""Refit the macro models at each origin of a batch, on the newest vintage cut at that origin."""

import macroterm.workflow.warm

from pathlib import Path

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.race.loop import Share, run_race
from macroterm.race.origins import origins_of_batch
from macroterm.race.store import Store
from macroterm.settings.entrant import Entrant
from macroterm.workflow.job import running

with running() as job:
    known, values = job.known(), job.values
    # The newest vintage may lack a series of the earlier ones. That must not stop the race.
    entrants = [Entrant(**entrant).in_side_run() for entrant in values["entrants"]]
    folder = Path(job.output.batch).parents[2]
    batch = run_race(
        entrants,
        known,
        origins_of_batch(known, values["first_origin"]),
        Request(*map(tuple, values["request"])),
        Store(folder / "blocks", folder.parent / "retries"),
        Share(*job.batch()),
    )
    storage.write_record(batch, job.output.batch)

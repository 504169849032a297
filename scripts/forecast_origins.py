"""Refit models at each origin of a batch and to the whole sample, unless that was done before."""

import macroterm.workflow.warm

from dataclasses import replace
from pathlib import Path

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.race.loop import Share, run_race
from macroterm.race.origins import origins_of_batch, warm_up_origins
from macroterm.race.premia import premia_share
from macroterm.race.store import Store
from macroterm.settings.entrant import Entrant
from macroterm.workflow.job import running

with running() as job:
    known, values, share = job.known(), job.values, Share(*job.batch())
    entrants = [Entrant(**entrant) for entrant in values["entrants"]]
    request = Request(*map(tuple, values["request"]))
    folder = Path(job.output.batch).parents[2]
    store = Store(folder / "blocks", folder.parent / "retries")
    origins = origins_of_batch(known, values["first_origin"])
    batch = run_race(entrants, known, origins, request, store, share)
    storage.write_record(batch, job.output.batch)

    members = [each.in_side_run() for each in entrants if each.name in values["warmed_up"]]
    earlier = warm_up_origins(known, origins[0], values["warm_up"])
    apart = replace(store, folder=folder / "blocks" / "warm-up")
    batch = run_race(members, known, earlier, request, apart, share)
    storage.write_record(batch, job.output.warm_up)

    bootstrap = values["premium_draws"], values["seed"]
    premia = premia_share(entrants, known, request.maturities, *bootstrap, store, share)
    storage.write_record(premia, job.output.premia)

"""Split the change in the pool's forecast by its sources, and work out the scenarios."""

import macroterm.workflow.warm

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.outlook import scenarios
from macroterm.outlook.changes import changes, members_warnings
from macroterm.outlook.latest import Latest
from macroterm.race.pool import floor_of
from macroterm.settings.race import PoolRecipe
from macroterm.settings.scenarios import Scenario
from macroterm.workflow.job import running

with running() as job:
    known, latest = job.known(), storage.read_record(Latest, job.input.latest)
    request = Request(*map(tuple, job.values["request"]))
    floors = floor_of(known.yields, job.settings(PoolRecipe, "pool"))

    warning = members_warnings(storage.read_frame(job.input.fits), latest.walks, known.origin)
    rows = changes(latest.walks, floors, request).assign(warning=warning)
    releases = latest.walks["macro_yields"].releases if "macro_yields" in latest.walks else ()
    storage.write_frame(rows, job.output.changes)
    storage.write_record(releases, job.output.releases)

    found, asked = scenarios.Scenarios(), job.values["scenarios"]
    if latest.fit:
        model = latest.fit.as_model(known.yields)
        paths = {name: Scenario.model_validate(each) for name, each in (asked or {}).items()}
        paths = scenarios.example(model) if asked is None else paths
        reach = max(request.horizons), request.maturities
        outcomes = scenarios.outcomes(model, paths, *reach, floors.iloc[-1])
        found = scenarios.Scenarios.of(latest.model, model, outcomes)
    storage.write_frame(scenarios.joined_rows(found.outcomes), job.output.scenarios)
    storage.write_record(found, job.output.outcomes)

"""From the race's forecasts to the bands and the view, the sources of its change, and scenarios."""

import macroterm.workflow.warm

from pathlib import Path

import pandas as pd
from pydantic import TypeAdapter

from macroterm import storage
from macroterm.models.interface import Request
from macroterm.outlook.archive import as_issued, curve_date, new_entry, standing
from macroterm.outlook.changes import changes, members_warnings
from macroterm.outlook.latest import Latest
from macroterm.outlook.scenarios import Scenarios, work_out
from macroterm.outlook.uncertainty import measure_uncertainty
from macroterm.outlook.view import COLUMNS, build_view
from macroterm.panels.provenance import PanelRecord
from macroterm.race.pool import floor_of
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.race import PoolRecipe
from macroterm.settings.scenarios import Scenario
from macroterm.workflow.job import running

with running() as job:
    known, latest = job.known(), storage.read_record(Latest, job.input.latest)
    request = Request(*map(tuple, job.values["request"]))
    recipe, settings = (
        job.settings(PoolRecipe, "pool"),
        job.settings(EvaluationSettings, "settings"),
    )
    floors, united_states = floor_of(known.yields, recipe), job.values["united_states"]

    forecasts, warm_up = map(storage.read_frame, (job.input.forecasts, job.input.warm_up))
    uncertainty, quantiles, draws = measure_uncertainty(
        forecasts, known.yields, recipe, settings, warm_up, united_states
    )
    storage.write_frame(quantiles, job.output.quantiles)
    storage.write_frame(draws, job.output.draws)
    storage.write_frame(uncertainty.probabilities, job.output.probabilities)
    storage.write_frame(uncertainty.scores, job.output.scores)
    storage.write_record(uncertainty, job.output.uncertainty)

    history = pd.concat([warm_up, forecasts], ignore_index=True)
    curve = storage.read_record(PanelRecord, job.input.curve)
    view, curves = build_view(
        history,
        known.yields,
        recipe,
        uncertainty,
        settings.bands,
        united_states,
        curve.coupons_a_year,
    )
    storage.write_frame(view.rows[COLUMNS], job.output.view)
    storage.write_frame(curves.path_rows(), job.output.paths)
    storage.write_frame(view.returns, job.output.returns)
    storage.write_record(view, job.output.tables)

    archive, (day, finished) = Path(job.values["archive"]), curve_date(curve, known.origin)
    entry = new_entry(day, curve.name, job.values["basis"], view, request)
    archived = standing(archive, entry, finished, latest.since, known.yields)
    storage.write_frame(archived.scores, job.output.archive_scores)
    storage.write_record(archived, job.output.standing)

    issued = as_issued(archive, latest.since, entry, recipe) if latest.since else None
    fits = storage.read_frame(job.input.fits)
    warning = members_warnings(fits, latest.walks, known.origin, issued.age if issued else 1)
    rows = changes(latest.walks, floors, request, issued).assign(warning=warning)
    releases = latest.walks["macro_yields"].releases if "macro_yields" in latest.walks else ()
    storage.write_frame(rows, job.output.changes)
    storage.write_record(releases, job.output.releases)

    found = Scenarios()
    if latest.fit:
        asked = TypeAdapter(dict[str, Scenario] | None).validate_python(job.values["scenarios"])
        model = latest.fit.as_model(known.yields)
        found = work_out(latest.model, model, asked, curves, settings.scenario_baseline)
    storage.write_frame(found.rows, job.output.scenarios)
    storage.write_record(found, job.output.outcomes)

"""What the jobs that write the briefing and the race's sections both read."""

from macroterm import storage
from macroterm.outlook.uncertainty import Uncertainty
from macroterm.race.hindsight import restarts
from macroterm.report.results import Outlook
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe
from macroterm.workflow.job import Job


def load_outlook(job: Job) -> Outlook:
    known, recipe = job.known(), job.settings(PoolRecipe, "pool")
    fits = storage.read_frame(job.input.fits)
    return Outlook(
        forecasts=storage.read_frame(job.input.forecasts),
        fits=fits,
        yields=known.yields,
        macro_until=known.macro.levels.last_valid_index(),
        uncertainty=storage.read_record(Uncertainty, job.input.uncertainty),
        recipe=recipe,
        settings=job.settings(EvaluationSettings, "settings"),
        market=job.settings(Market, "market"),
        left_out=job.values["unraced"] | storage.read_record(dict[str, str], job.input.left_out),
        restarts=restarts(fits[fits["model"].isin(recipe.members)]),
    )

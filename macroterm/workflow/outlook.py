"""What the jobs that write the briefing and the race's sections both read."""

from pathlib import Path

from macroterm import storage
from macroterm.fitted.premia import YieldParts
from macroterm.models.interface import Release
from macroterm.outlook.archive import Standing
from macroterm.outlook.scenarios import Scenarios
from macroterm.outlook.uncertainty import Uncertainty
from macroterm.outlook.view import View
from macroterm.panels.known import usual_lag
from macroterm.report.premia import PremiaResults
from macroterm.report.results import Outlook
from macroterm.settings.evaluation import EvaluationSettings
from macroterm.settings.market import Market
from macroterm.settings.race import PoolRecipe
from macroterm.workflow.job import Job


def load_outlook(job: Job) -> Outlook:
    """The results that `OUTLOOK_INPUTS` and `OUTLOOK_SETTINGS` of rules/outlook.smk name."""
    given, known, market = job.input, job.known(), job.settings(Market, "market")
    premia = PremiaResults(
        rows=storage.read_frame(given.premia),
        by_origin=storage.read_frame(given.premia_by_origin),
        shadow_rates=storage.read_frame(given.shadow_rates),
        yields=known.yields,
        market=market,
        published={
            Path(path).stem.removeprefix("macro_"): storage.read_macro(path).levels
            for path in given.published
        },
        asked=tuple(job.values["published"]),
    )
    return Outlook(
        forecasts=storage.read_frame(given.forecasts),
        fits=storage.read_frame(given.fits),
        yields=known.yields,
        uncertainty=storage.read_record(Uncertainty, given.uncertainty),
        view=storage.read_record(View, given.view),
        premia=premia,
        parts=YieldParts(
            *map(storage.read_frame, (given.components, given.trends, given.policy_path))
        ),
        surveys=known.surveys,
        changes=storage.read_frame(given.changes),
        standing=storage.read_record(Standing, given.standing),
        releases=storage.read_record(tuple[Release, ...], given.releases),
        scenarios=storage.read_record(Scenarios, given.outcomes),
        recipe=job.settings(PoolRecipe, "pool"),
        settings=job.settings(EvaluationSettings, "settings"),
        market=market,
        left_out=job.values["unraced"] | storage.read_record(dict[str, str], given.left_out),
        macro_until=known.macro.levels.last_valid_index(),
        most_macro_until=known.origin - usual_lag(known.macro.levels),
    )

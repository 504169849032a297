"""Turn the term premia into a section of the briefing, and a longer one of the report."""

from pathlib import Path

from macroterm import storage
from macroterm.report.names import naming
from macroterm.report.premia import PremiaResults
from macroterm.report.sections.premia.findings import premia_findings, premium_briefing
from macroterm.settings.market import Market
from macroterm.workflow.job import running

with running() as job, naming(job.values["own_models"]):
    given = job.input
    premia = PremiaResults(
        rows=storage.read_frame(given.premia),
        by_origin=storage.read_frame(given.by_origin),
        shadow_rates=storage.read_frame(given.shadow_rates),
        yields=job.known().yields,
        market=job.settings(Market, "market"),
        published={
            Path(path).stem.removeprefix("macro_"): storage.read_macro(path).levels
            for path in given.published
        },
        asked=tuple(job.values["asked"]),
    )
    storage.write_record(premium_briefing(premia), job.output.briefing)
    storage.write_record(premia_findings(premia), job.output.section)

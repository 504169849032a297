"""What the jobs that fit the macro risks model and its variants both read."""

import pandas as pd

from macroterm import storage
from macroterm.models.macro_risks.quarterly import joined
from macroterm.panels.known import Known, known_at
from macroterm.panels.macro import MacroPanel
from macroterm.settings.base import Sample
from macroterm.workflow.job import Job


def load_data(job: Job) -> tuple[Known, pd.DataFrame | None, MacroPanel | None]:
    """The sample, and the real yields and liquidity factors if the config names them."""
    given = job.input
    macro = joined(*map(storage.read_macro, [given.macro, *given.more_macro]))
    return (
        known_at(None, storage.read_yields(given.yields), macro, job.settings(Sample, "sample")),
        storage.read_yields(given.real_yields[0]) if given.real_yields else None,
        storage.read_macro(given.liquidity[0]) if given.liquidity else None,
    )

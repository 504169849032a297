"""The inflation factor study: its application and its Monte Carlos, joined."""

from dataclasses import replace

import pandas as pd

from macroterm.exhibits import Findings
from macroterm.studies.inflation_factor.application import Application
from macroterm.studies.inflation_factor.monte_carlo_tables import monte_carlo_part
from macroterm.studies.parts import merged


def findings_of(application: Application, paths: pd.DataFrame) -> Findings:
    """The whole study's findings. `paths` holds the rows of `run_paths`, in any order."""
    whole = merged([*application.parts, monte_carlo_part(paths)])
    tables = sorted(whole.tables, key=lambda table: (table.name[:6] != "table_", table.name))
    return replace(
        whole,
        title="The inflation factor and its volatility",
        citation="Audrino, Corsi and Filipova (2016), Bond risk premia forecasting: a simple "
        "approach for extracting macroeconomic information from a panel of indicators, "
        "Econometric Reviews 35(2)",
        tables=tuple(tables),
        latest=application.latest,
        estimates={f"factor_{method}": fit for method, fit in application.factors.items()},
    )

"""A study's `Findings` as the files of its folder."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from macroterm import storage
from macroterm.exhibits import Findings
from macroterm.panels.recessions import RECESSIONS, Recessions
from macroterm.report.names import naming
from macroterm.report.render.charts import save_chart
from macroterm.report.render.grid import LONGEST_PRINTED, chart_frame, flat_frame
from macroterm.report.render.latex import to_latex


def publish(
    findings: Findings,
    folder: Path,
    own_models: Sequence[str] = (),
    recessions: Recessions | None = None,
) -> None:
    """Write tables as CSV and LaTeX, charts as PNG and CSV, and a study's forecasts and fits.

    `own_models` names the user's models. `recessions` are shaded; None stands for the NBER's.
    """
    own = {
        "forecasts.parquet": findings.forecasts,
        "fits.csv": findings.fits,
        "evaluation.csv": findings.evaluation,
        "term_premia.parquet": findings.term_premia,
    }
    frames = [(name, frame) for name, frame in own.items() if frame is not None]
    frames += [(f"{table.name}.csv", flat_frame(table)) for table in findings.tables]
    frames += [(f"{chart.name}_data.csv", chart_frame(chart)) for chart in findings.charts]
    files = Counter([*(name for name, _ in frames), *(f"{c.name}.png" for c in findings.charts)])
    if repeated := [name for name, count in files.items() if count > 1]:
        raise ValueError(f"{findings.title} has two exhibits for the file {repeated[0]}")

    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in frames:
        storage.write_frame(frame, folder / name)
    shaded = RECESSIONS if recessions is None else recessions
    with naming(own_models):
        for table in findings.tables:
            if len(table.frame) <= LONGEST_PRINTED:
                (folder / f"{table.name}.tex").write_text(to_latex(table), encoding="utf-8")
        for chart in findings.charts:
            save_chart(chart, folder / f"{chart.name}.png", own_models, shaded)
    for name, estimate in findings.estimates.items():
        storage.write_record(estimate, folder / f"{name}.json")

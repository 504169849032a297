"""The templates, and what both pages need in them."""

import re
from base64 import b64encode
from functools import cache
from pathlib import Path

import jinja2
import pandas as pd
from markupsafe import Markup, escape

from macroterm.exhibits import Chart, Table
from macroterm.panels.recessions import RECESSIONS, Recessions
from macroterm.report.render.grid import LONGEST_PRINTED, csv_text, flat_frame, grid_of

TEMPLATES = Path(__file__).with_name("templates")


def template(name: str) -> jinja2.Template:
    """A file of `templates/`, which escapes all text and refuses an undefined name."""
    return _environment().get_template(name)


def address(media_type: str, content: bytes) -> str:
    """A data address that holds `content`, so that the page needs no other file."""
    return f"data:{media_type};base64,{b64encode(content).decode()}"


def shading(own: Recessions | None, chart: Chart) -> str:
    """The sentence on the chart's grey bands, or empty. `own` is None for the NBER's recessions."""
    shaded = any(
        pd.Period(peak, "M").end_time < index.max().end_time
        and pd.Period(trough, "M").end_time > index.min().end_time
        for index in (panel.series.index for panel in chart.panels if panel.kind != "histogram")
        if isinstance(index, pd.PeriodIndex) and len(index)
        for peak, trough in (RECESSIONS if own is None else own)
    )
    if not shaded:
        return ""
    return "Grey bands are NBER recessions." if own is None else "Grey bands are recessions."


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"longest_printed": LONGEST_PRINTED}
    environment.filters |= {
        "grid": grid_of,
        "prose": _prose,
        "number_in_paper": _number_in_paper,
        "unbroken": _unbroken,
        "csv": lambda table: csv_text(flat_frame(table)),
        "text_address": lambda text: address("application/octet-stream", text.encode()),
    }
    return environment


def _number_in_paper(exhibit: Chart | Table) -> str:
    """The words Table 5 for an exhibit named `table_5`. Empty if its title begins with them."""
    found = re.match(r"(table|figure)_([a-d]?\d+|[ivx]+)(_|$)", exhibit.name, re.IGNORECASE)
    if not found or exhibit.title.lower().startswith(found[1]):
        return ""
    return f"{found[1].capitalize()} {found[2].upper()}"


def _prose(text: str) -> Markup:
    """Escaped text, with the config keys that stand between backticks set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


def _unbroken(text: str) -> Markup:
    """Escaped text in which no line ends within a maturity such as 3-month."""
    return Markup(
        re.sub(r"\d+-(month|year)", r'<span class="term">\g<0></span>', str(escape(text)))
    )

"""Tables and charts as a spreadsheet, in which numbers are numbers and text is never a formula."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from openpyxl import Workbook
from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.axis import DateAxis
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.worksheet import Worksheet

from macroterm.errors import printable
from macroterm.exhibits import Chart, Panel, Table
from macroterm.report.names import label, own_models
from macroterm.report.render import marks, style
from macroterm.report.render.grid import flat_frame, panel_series

BOLD, WRAPPED = Font("Calibri", 11, bold=True), Alignment(wrap_text=True, vertical="top")
HEADING_ROW, CHART_ROWS = 4, 17  # the first row of a sheet's data, and a chart's height
CHART_COLUMNS = 7
LINE = 15  # points; not every program fits a row to its wrapped text
LONGEST_NAME = 31  # of a sheet


def save_workbook(
    path: Path,
    title: str,
    sentences: Iterable[str],
    exhibits: Sequence[Table | Chart],
    drawn: Collection[str],
) -> None:
    """Write a sheet of `sentences` and contents, and then one for each table or chart.

    The charts that are named in `drawn` also get a native chart for each panel.
    """
    book = Workbook()
    front = book.worksheets[0]
    front.title, front.column_dimensions["A"].width = "Contents", 100
    _put(front, 1, 1, title).font = BOLD
    for row, sentence in enumerate([*sentences, ""], 3):
        _put(front, row, 1, sentence).alignment = WRAPPED
        front.row_dimensions[row].height = LINE * (1 + len(sentence) // 90)
    for exhibit in exhibits:
        is_table = isinstance(exhibit, Table)
        name = re.sub(r"[^\w -]", "_", exhibit.name)[: LONGEST_NAME - 8]  # leave room for a number
        sheet = book.create_sheet(name if is_table else f"{name} chart")
        _put(sheet, 1, 1, exhibit.title).font = BOLD
        _put(sheet, 2, 1, exhibit.note)
        if isinstance(exhibit, Table):
            _put_frame(sheet, flat_frame(exhibit), HEADING_ROW, 1, exhibit.digits)
        else:
            _put_panels(sheet, exhibit.panels, exhibit.name in drawn)
        link = _put(
            front, front.max_row + 1, 1, f"{'Table' if is_table else 'Chart'}: {exhibit.title}"
        )
        link.hyperlink, link.style = Hyperlink("", location=f"'{sheet.title}'!A1"), "Hyperlink"
    for sheet in book.worksheets:
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
    book.save(path)


def _put(sheet: Worksheet, row: int, column: int, value: Any, digits: int = 2) -> Any:
    """The cell, with `value` in it. A month becomes its last day."""
    cell = sheet.cell(row, column)
    value = value.item() if isinstance(value, np.generic) else value
    if pd.isna(value) is True or value == "":
        return cell
    if isinstance(value, float) and math.isfinite(value):
        cell.value, cell.number_format = value, f"0.{'0' * digits}".rstrip(".")
    elif isinstance(value, int | date):
        cell.value = value.date() if isinstance(value, pd.Timestamp) else value
    elif isinstance(value, pd.Period):
        cell.value, cell.number_format = value.end_time.date(), "mmm yyyy"
    else:
        cell.value = _text(label(value))
        # The library takes =... for a formula and #N/A for an error, and so would a later edit.
        cell.data_type, cell.quotePrefix = "s", True
    return cell


def _text(text: str) -> str:
    """`text` without the characters that XML forbids."""
    return re.sub("[\ufffe\uffff]", "\ufffd", printable(text))


def _put_frame(sheet: Worksheet, frame: pd.DataFrame, top: int, left: int, digits: int) -> None:
    sheet.row_dimensions[top].height = 3 * LINE
    for column, (heading, values) in enumerate(frame.items(), left):
        cell = _put(sheet, top, column, heading)
        cell.font = BOLD
        words = [len(label(value)) for value in values if isinstance(value, str)]
        cell.alignment = Alignment("left" if words else "right", wrap_text=True)
        sheet.column_dimensions[get_column_letter(column)].width = min(max([12, *words]) + 2, 60)
        for row, value in enumerate(values, top + 1):
            _put(sheet, row, column, value, digits)


def _put_panels(sheet: Worksheet, panels: Sequence[Panel], drawn: bool) -> None:
    """The panels' data side by side, each below its chart if they are `drawn`."""
    top, left = HEADING_ROW + 1 + (CHART_ROWS if drawn else 0), 1
    for panel in panels:
        series = {name: values for name, _, values in panel_series(panel)}
        frame = pd.DataFrame(series).rename_axis(panel.x_label or None)
        heading = "month" if marks.is_dated(panel) else panel.x_label or " "
        frame = frame.reset_index(names=heading, allow_duplicates=True)
        _put(sheet, top - 1, left, ", ".join(filter(None, [panel.title, panel.unit]))).font = BOLD
        _put_frame(sheet, frame, top, left, 2)
        if drawn and panel.kind != "histogram" and len(frame):
            anchor = f"{get_column_letter(left)}{HEADING_ROW}"
            sheet.add_chart(_native_chart(sheet, panel, frame, top, left), anchor)
        left += max(frame.shape[1] + 1, CHART_COLUMNS)


def _native_chart(sheet: Worksheet, panel: Panel, frame: pd.DataFrame, top: int, left: int) -> Any:
    """The panel's series, and its bands' edges as thin lines. A second axis is left out."""
    bars, dated = panel.kind == "bars", marks.is_dated(panel)
    scaled = not (bars or dated or marks.categories(panel))
    chart = BarChart() if bars else ScatterChart() if scaled else LineChart()
    if dated and not bars:
        chart.x_axis, chart.y_axis.crossAx = DateAxis(crossAx=100, baseTimeUnit="months"), 500
        chart.x_axis.number_format, chart.x_axis.majorTimeUnit = "mmm yyyy", "years"
        chart.x_axis.majorUnit = 1 + len(frame) // 60
    last = top + len(frame)
    x = Reference(sheet, left, top + 1, left, last)
    colours = [pen.colour for pen in style.pens(panel.series.columns, own_models()).values()]
    for number in range(panel.series.shape[1] + 2 * len(panel.bands)):
        values = Reference(sheet, left + 1 + number, top, left + 1 + number, last)
        series = Series(values, x if scaled else None, title_from_data=True)
        colour, width = (colours[number], 20000) if number < len(colours) else ("#9aa1ab", 6000)
        line = LineProperties(solidFill=colour[1:], w=width)
        series.graphicalProperties = GraphicalProperties(solidFill=colour[1:], ln=line)
        series.smooth, series.invertIfNegative = False, False
        if not bars:
            series.marker.symbol = "circle" if panel.kind == "points" else "none"
        chart.series.append(series)
    if not scaled:
        chart.set_categories(x)
    chart.title, chart.y_axis.title = _text(label(panel.title)) or None, _text(panel.unit) or None
    for title in filter(None, (chart.title, chart.y_axis.title)):
        title.overlay = False
    chart.y_axis.majorGridlines.spPr = GraphicalProperties(
        ln=LineProperties(solidFill=style.RULE[1:])
    )
    chart.x_axis.delete = chart.y_axis.delete = False
    chart.x_axis.tickLblPos, chart.legend.position = "low", "b"
    chart.width, chart.height = 17, 8.5  # centimetres
    return chart

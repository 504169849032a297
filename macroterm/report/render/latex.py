"""A `Table` as LaTeX, for a document that loads booktabs, graphicx and longtable."""

import re
import unicodedata

from macroterm.exhibits import Table
from macroterm.report.render.grid import Cell, Grid, Row, grid_of

_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    # After a line break, a bare [ or * would be read as its argument.
    **{character: f"{{{character}}}" for character in "[]*"},
    **{character: f"${character}$" for character in "<>|"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "\N{MINUS SIGN}": "$-$",
    "\N{MULTIPLICATION SIGN}": r"$\times$",
    "\N{LESS-THAN OR EQUAL TO}": r"$\leq$",
    "\N{GREATER-THAN OR EQUAL TO}": r"$\geq$",
    "\N{INFINITY}": r"$\infty$",
}
_PAGE_ROWS, _LINE_CHARACTERS = 42, 88
_GREEK_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"


def escaped(text: str) -> str:
    """`text` with LaTeX's special characters escaped, so that it is printed and never run."""
    return "".join(_SPECIAL.get(sign) or _greek(sign) or sign for sign in " ".join(text.split()))


def to_latex(table: Table) -> str:
    """The table as a float, shrunk if it is wider than a line, or as a longtable if it is long."""
    grid = grid_of(table)
    stubs = len(grid.head[-1].stubs)
    alignment = "l" * stubs + "".join("r" if numeric else "l" for numeric in grid.numeric)
    caption = rf"\caption{{{escaped(table.title)}}}"
    footnote = rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {escaped(table.note)}}}"
    note = [footnote] if table.note else []
    head, body = _head(grid), _body(grid)
    if len(grid.body) > _PAGE_ROWS:
        lines = [r"{\footnotesize\setlength{\tabcolsep}{4pt}\setlength{\parindent}{0pt}"]
        lines += [rf"\begin{{longtable}}{{{alignment}}}", _line([caption]), *head, r"\endfirsthead"]
        lines += [*head, r"\endhead", *body, r"\end{longtable}", *note, "}"]
    else:
        lines = [rf"\begin{{tabular}}{{{alignment}}}", *head, *body, r"\end{tabular}"]
        if grid.width() > _LINE_CHARACTERS:
            lines = [r"\resizebox{\linewidth}{!}{\ignorespaces", *lines, r"\unskip}"]
        lines = [
            r"\begin{table}[htbp]",
            r"\centering\small",
            caption,
            *lines,
            *note,
            r"\end{table}",
        ]
    return "\n".join([*lines, ""])


def _head(grid: Grid) -> list[str]:
    *upper, last = grid.head
    headings = _line([*map(escaped, last.stubs), *(escaped(cell.text) for cell in last.cells)])
    return [r"\toprule", *(line for row in upper for line in _spanning(row)), headings, r"\midrule"]


def _body(grid: Grid) -> list[str]:
    lines = []
    for row in grid.body:
        if row.opens_group:
            lines.append(r"\addlinespace")
        lines.append(_line([*map(escaped, row.stubs), *map(_cell, row.cells)]))
    return [*lines, r"\bottomrule"]


def _greek(sign: str) -> str:
    found = re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(sign, ""))
    if not found or found[2] == "OMICRON":
        return ""
    name = found[2].replace("LAMDA", "LAMBDA").capitalize()
    if found[1] == "SMALL":
        return f"$\\{name.lower()}$"
    return f"$\\{name}$" if name in _GREEK_CAPITALS.split() else ""


def _cell(cell: Cell) -> str:
    text = cell.text.replace("-", "$-$") if cell.is_number else escaped(cell.text)
    if cell.mark and not cell.mark.strip("*"):
        return rf"{text}\rlap{{$^{{{cell.mark}}}$}}"
    return f"{text} {escaped(cell.mark)}".strip()


def _spanning(row: Row) -> list[str]:
    cells, rules, first = [], [], len(row.stubs) + 1
    for cell in row.cells:
        cells.append(rf"\multicolumn{{{cell.span}}}{{c}}{{{escaped(cell.text)}}}")
        if cell.text:
            rules.append(rf"\cmidrule(lr){{{first}-{first + cell.span - 1}}}")
        first += cell.span
    return [_line([*row.stubs, *cells]), *rules]


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"

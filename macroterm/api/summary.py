"""A fit in words and numbers, for a terminal or a notebook."""

from dataclasses import dataclass
from html import escape

import pandas as pd


@dataclass(frozen=True, repr=False)
class Summary:
    """`facts` are lines about the fit, and `table` has a row a parameter."""

    title: str
    facts: dict[str, str]
    table: pd.DataFrame | None = None

    def __repr__(self) -> str:
        width = max(map(len, self.facts))
        lines = [self.title, *(f"  {key:<{width}}  {text}" for key, text in self.facts.items())]
        if self.table is not None:
            lines += ["", self.table.to_string(float_format=_number, na_rep="")]
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        facts = pd.Series(self.facts).to_frame().to_html(header=False)
        table = "" if self.table is None else self.table.to_html(float_format=_number, na_rep="")
        return f"<strong>{escape(self.title)}</strong>{facts}{table}"


def _number(value: float) -> str:
    return f"{value:.5g}"

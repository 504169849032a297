"""The house style of the figures: one colour a model, in every figure."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from macroterm.settings.register import REGISTER

INK, MUTED, RULE, RECESSION = "#1c2430", "#5b6573", "#d6dae0", "#ececec"
RANGE = "#c79a2b"  # of a band that spans several models
FONT_SIZE = 8.5
PARAMETERS: Any = {
    "font.family": "DejaVu Sans",  # comes with matplotlib, so figures look alike everywhere
    "font.size": FONT_SIZE,
    "text.color": INK,
    "text.parse_math": False,  # a dollar sign in a user's name is a dollar sign
    "text.hinting": "no_hinting",  # quicker, and not needed at this resolution
    "svg.fonttype": "none",  # text stays text, in the page's own font
    "svg.hashsalt": "macroterm",  # the same picture gives the same bytes
    "axes.edgecolor": MUTED,
    "axes.labelcolor": MUTED,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-9, 12),
    "axes.spines.top": False,
    "axes.spines.left": False,
    "axes.spines.right": False,
    "grid.color": RULE,
    "grid.linewidth": 0.6,
    "xtick.color": MUTED,
    "xtick.labelsize": 8,
    "xtick.major.size": 2.5,
    "xtick.major.width": 0.6,
    "ytick.color": MUTED,
    "ytick.labelsize": 8,
    "ytick.major.size": 0,
    "legend.frameon": False,
    "legend.borderpad": 0,
    "legend.borderaxespad": 0,
    "legend.handlelength": 2.0,
    "legend.handletextpad": 0.5,
    "legend.columnspacing": 1.4,
    "legend.labelspacing": 0.45,
}


@dataclass(frozen=True)
class Pen:
    """A line's colour, its matplotlib dash pattern, and its width in points."""

    colour: str
    dashes: Any = "-"
    width: float = 1.2


_DASHED, _DOTTED = (0, (4, 1.4)), (0, (1.2, 1.2))
_LINES: Any = {"solid": ("-",), "dashed": (_DASHED,), "dotted": (_DOTTED,), "bold": ("-", 1.8)}
MODEL_PENS = {name: Pen(entry.colour, *_LINES[entry.line]) for name, entry in REGISTER.items()}
_OWN_MODELS = ("#00c2d6", "#d4c400", "#ff5fd2", "#556b2f", "#7a8cff", "#ff8a80")
_OTHER = ("#1f3a5f", "#c8553d", "#2a9d8f", "#d9a520", "#8e6bb8", "#7d8590", "#6fa8dc", "#8c613c")
_BESIDE_MODELS = ("#30353d", "#c8553d", "#9aa1ab", "#d9a520", "#8e6bb8", "#2a9d8f")


def pens(names: Iterable[Hashable], own_models: Sequence[str] = ()) -> dict[Hashable, Pen]:
    """A pen by name for the series that share a legend. `own_models` names the user's models."""
    fixed: dict[Hashable, Pen] = dict(MODEL_PENS.items())
    fixed |= {name: _nth(_OWN_MODELS, number) for number, name in enumerate(own_models)}
    distinct = list(dict.fromkeys(names))
    others = [name for name in distinct if name not in fixed]
    colours = _OTHER if others == distinct else _BESIDE_MODELS
    fixed |= {name: _nth(colours, number) for number, name in enumerate(others)}
    return {name: fixed[name] for name in distinct}


def _nth(colours: Sequence[str], number: int) -> Pen:
    choices = list(product(("-", _DASHED, _DOTTED), colours))
    dashes, colour = choices[number % len(choices)]
    return Pen(colour, dashes)

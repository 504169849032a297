"""The bundled panels without the workflow."""

import pandas as pd

from macroterm.panels.macro import MacroPanel
from macroterm.settings.data import DataSettings
from macroterm.sources.build import Files, build_curve, build_macro
from macroterm.sources.fetching.locate import Locator


def bundled_panels() -> tuple[pd.DataFrame, MacroPanel]:
    """The curve, and the macro panel with real GDP added."""
    locator = Locator(DataSettings(), local_data=None, offline=True)

    def files(kind: str, *names: str) -> Files:
        return [(item, item.path) for name in names for item in locator.inputs(kind, name)]

    yields, _ = build_curve("bundled", files("yields", "bundled"))
    macro, _ = build_macro("bundled", files("macro", "bundled", "bundled_gdp"))
    return yields, macro

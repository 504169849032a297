"""A new built-in model is a folder and one entry in the register."""

import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from tests.pipeline.project import Project

SETTINGS = '''
from macroterm.settings.base import Section

class ToySettings(Section):
    """A flat curve at the short rate, which reverts to a target."""
    target: float = 4.0
'''
MODEL = """
from dataclasses import dataclass
import numpy as np
import pandas as pd
from macroterm.fitted import parameters
from macroterm.fitted.model import AffineCurve, between
from macroterm.fitted.model import FittedModel
from macroterm.fitted.status import FitStatus
from macroterm.models.curve_model import CurveModel
from macroterm.models.toy.settings import ToySettings
from macroterm.numerics.affine import YieldMap
from macroterm.numerics.var import Var

@dataclass(frozen=True)
class ToyFit:
    rate: pd.DataFrame
    dynamics: Var

    def as_model(self, yields=None):
        flat = lambda maturities: YieldMap(np.zeros(len(maturities)), np.ones((len(maturities), 1)))
        return FittedModel(
            ("rate",), self.dynamics, self.rate.to_numpy(), AffineCurve(flat, between(3, 120)),
            self.rate if yields is None else yields, (3,), 1, FitStatus(),
            lambda: parameters.table(parameters.of_var(self.dynamics, ["rate"])),
        )

@dataclass
class Toy(CurveModel):
    settings: ToySettings

    def estimate(self, known) -> ToyFit:
        halfway = Var(np.array([self.settings.target / 2]), np.eye(1) / 2, np.eye(1))
        return ToyFit(known.curve([3]), halfway)
"""
ENTRY = """REGISTER = {
    "toy": Entry(
        "Plaything", "the plaything", "Half the way each month.", "#123456", section="toy",
        forecaster="toy.model:Toy", settings="toy.settings:ToySettings", has_term_premia=True,
    ),"""
PROGRAM = """
from macroterm import api
from macroterm.report.render.style import pens
api.fit_model("toy", api.known(api.bundled_data()[0]), target=6).save("toy.json")
print(api.load_fit("toy.json").params["intercept[rate]"], pens(["toy"])["toy"].colour)
"""


@pytest.mark.slow
def test_one_entry_puts_a_model_in_the_race_the_premia_the_report_and_the_api(tmp_path):
    project = Project.copied(tmp_path)
    folder = project.code / "macroterm" / "models" / "toy"
    folder.mkdir()
    for name, text in {"__init__": "", "settings": SETTINGS, "model": MODEL}.items():
        (folder / f"{name}.py").write_text(text)
    register = project.code / "macroterm" / "settings" / "register.py"
    register.write_text(register.read_text().replace("REGISTER = {", ENTRY, 1))

    studies = ("inflation_factor", "macro_yields", "favar", "canonical", "macro_risks")
    off = {study: {"enabled": False} for study in studies}
    project.run("--cores", "2", race={"models": ["toy"]}, models={"toy": {"target": 6}}, **off)

    forecasts, premia, curve = (
        pd.read_parquet(project.results / f"{name}.parquet")
        for name in ("forecasts", "term_premia", "panels/yields_bundled")
    )
    rate = curve[curve["maturity"] == 3].set_index("month")["yield"]
    rows = forecasts.query("model == 'toy' and horizon == 1 and maturity == 120")
    assert len(rows) == 42
    np.testing.assert_allclose(rows["forecast"], (rate[rows["origin"]] + 6) / 2)
    rows = premia.query("model == 'toy' and maturity == 120")
    assert len(rows) == 27 * 12
    np.testing.assert_allclose(rows["expected_short_rate"], 6 + (rate[rows["month"]] - 6) / 60)
    page = (project.results / "report.html").read_text()
    assert "Plaything" in page
    assert "Half the way each month." in page

    printed = subprocess.check_output(
        [sys.executable, "-c", PROGRAM],
        cwd=project.folder,
        env=os.environ | {"PYTHONPATH": str(project.code)},
    )
    assert printed.split() == [b"3.0", b"#123456"]

from pathlib import Path

import pytest

from macroterm.evaluation.scorecard import scorecard, verdict
from macroterm.settings.config import STUDIES

PUBLISHED = Path(__file__).parents[2] / "config" / "published"


@pytest.mark.parametrize(
    ("published", "ours", "expected"),
    [
        ("0.80", 0.84, "replicates"),
        ("0.80", 0.85, "close"),
        ("0.80", 0.93, "differs"),
        ("0.02", 0.03, "replicates"),
        ("0.020", 0.03, "differs"),
        ("-0.11", 0.11, "differs"),
        ("5", 5, "replicates"),
        ("5", 6, "differs"),
        ("0.5", float("nan"), "differs"),
    ],
)
def test_the_rule(published, ours, expected):
    assert verdict(published, ours) == expected


def test_every_figure_that_differs_has_a_reason(tmp_path):
    (tmp_path / "s.yaml").write_text("""
figures:
- table: Table 1
  id: r2.{row}.{column}
  item: R2 of {row} at {column}
  labels: {a: model A}
  columns: [12, 24, 36]
  rows:
    a: [0.50, 0.50, ~]
    b: [0.50, 0.50, 0.50]
  reasons: {"*.a.*": other data}
- {table: Text, id: count, item: Factors, value: 5, note: calibrated}
""")
    figures = {"r2.a.12": 0.5, "r2.a.24": 0.1, "r2.b.12": 0.1, "r2.b.24": 0.55, "count": 5}
    card = scorecard("s", tmp_path / "s.yaml", figures).set_index("id")
    assert card.loc["s.r2.a.12", "item"] == "R2 of model A at 12"
    assert {key: (row.verdict, row.reason) for key, row in card.iterrows()} == {
        "s.r2.a.12": ("replicates", ""),
        "s.r2.a.24": ("differs", "other data"),
        "s.r2.b.12": ("differs", "cause unknown"),
        "s.r2.b.24": ("close", ""),
        "s.r2.b.36": ("differs", "not computed in this run"),
        "s.count": ("replicates", "calibrated"),
    }


@pytest.mark.parametrize("study", STUDIES)
def test_the_published_figures_have_distinct_ids(study):
    card = scorecard(study, PUBLISHED / f"{study}.yaml", {})
    assert len(card) > 20
    assert card["id"].is_unique

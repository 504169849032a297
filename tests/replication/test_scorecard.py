import math
from pathlib import Path

import pytest
from pydantic import ValidationError

from macroterm import storage
from macroterm.replication.published import read_paper
from macroterm.replication.scorecard import claims, scorecard
from macroterm.replication.verdicts import verdict
from macroterm.settings.config import STUDIES

PUBLISHED = Path(__file__).parents[2] / "config" / "published"
PAPER = """
claims:
- {claim: It wins., measure: the ratio, id: wins, published: 0.8, holds: < 1}
- {claim: It is significant., measure: p, id: p, holds: < 0.05}
- {claim: It lasts., measure: years, id: absent, holds: '>= 5'}
variants:
  late: {convention: prices are late, inferred: true}
  narrow: {convention: only b changes, ids: ["r2.b.*"]}
figures:
- table: Table 1
  id: r2.{row}.{column}
  item: R2 of {row} at {column}
  labels: {a: model A}
  columns: [12, 24, 36]
  rows:
    a: [0.50, 0.50, ~]
    b: [0.50, 0.50, 0.50]
  reasons: {"*.a.12": other data}
  lead: not the sample
- table: Table 2
  id: "{row}"
  item: "{row}"
  rows: {slope: 2.0, t_slope: 4.0, level: 1.00, level_error: 0.3, drift: 0.10, p: 0.30}
  t_id: t_{row}
  error_id: "{row}_error"
  errors: {drift: 0.00}
  kinds: {"t_*": derived, "*_error": standard_error}
  rules: {p: decision}
"""


@pytest.fixture
def paper(tmp_path):
    (tmp_path / "s.yaml").write_text(PAPER)
    return tmp_path / "s.yaml"


@pytest.mark.parametrize(
    ("published", "ours", "rule", "expected"),
    [
        ("0.80", 0.84, "tolerance", "replicates"),
        ("0.80", 0.85, "tolerance", "close"),
        ("0.80", 0.93, "tolerance", "differs"),
        ("0.02", 0.03, "tolerance", "replicates"),
        ("0.020", 0.03, "tolerance", "differs"),
        ("-0.11", 0.11, "tolerance", "differs"),
        ("5", 5, "tolerance", "replicates"),
        ("5", 6, "tolerance", "differs"),
        ("0.957", 1.090, "tolerance", "close"),
        ("0.957", 1.090, "ratio", "differs"),
        ("0.99", 1.01, "ratio", "close"),
        ("1.00", 1.04, "ratio", "replicates"),
        ("0.60", 0.90, "ratio", "differs"),
        ("0.38", 0.06, "decision", "replicates"),
        ("0.00", 0.04, "decision", "replicates"),
        ("0.06", 0.04, "decision", "close"),
        ("0.38", 0.04, "decision", "differs"),
        ("0.38", math.nan, "decision", "differs"),
        ("0.10", 0.12, "standard_error", "replicates"),
        ("0.10", 0.14, "standard_error", "close"),
        ("10.00", 10.05, "standard_error", "differs"),
    ],
)
def test_the_rules(published, ours, rule, expected):
    assert verdict(published, ours, rule, error=0.02) == expected


def test_a_reason_cites_a_variant_only_where_it_reconciles(paper):
    figures = dict.fromkeys(["r2.a.12", "r2.a.24", "r2.b.12", "r2.b.24"], 0.1)
    figures |= {"r2.a.12@late": 0.3, "r2.a.24@narrow": 0.5, "r2.b.24@late": 0.55}
    figures |= {"r2.b.12@late": 0.55, "r2.b.12@narrow": 0.51}
    card = scorecard("s", paper, figures).query("table == 'Table 1'").set_index("id")
    assert card.loc["s.r2.a.12", "item"] == "R2 of model A at 12"
    assert set(card["verdict"]) == {"differs"}
    assert {key: (row.cause, row.reason) for key, row in card.iterrows()} == {
        "s.r2.a.12": ("stated", "other data"),
        "s.r2.a.24": ("unknown", "cause unknown: not the sample"),
        "s.r2.b.12": ("variant", "replicates if only b changes (variant `narrow`)"),
        "s.r2.b.24": ("variant", "is close if prices are late (variant `late`, found by trying)"),
        "s.r2.b.36": ("not_computed", "not computed in this run"),
    }
    shown = card.loc["s.r2.b.12", ["ours", "variant", "variant_value", "ours_late"]]
    assert shown.tolist() == [0.1, "narrow", 0.51, 0.55]
    assert card.loc["s.r2.a.24", "ours_narrow"] == 0.5


def test_each_figure_gets_its_kind_its_rule_and_the_plain_tolerance(paper):
    figures = {"slope": 2.9, "t_slope": 4, "level": 1.25, "level_error": 1, "drift": 0.11, "p": 0.9}
    card = scorecard("s", paper, figures).query("table == 'Table 2'")
    assert card[["kind", "rule", "verdict", "tolerance_verdict"]].to_numpy().tolist() == [
        ["primary", "standard_error", "close", "differs"],
        ["derived", "tolerance", "replicates", "replicates"],
        ["primary", "standard_error", "replicates", "differs"],
        ["standard_error", "tolerance", "differs", "differs"],
        ["primary", "standard_error", "replicates", "replicates"],
        ["primary", "decision", "replicates", "differs"],
    ]
    assert card["published_error"].dropna().tolist() == [0.5, 0.3, 0]


def test_a_variant_never_makes_a_claim_hold(paper, tmp_path):
    found = claims("s", paper, {"wins": 1.2, "wins@late": 0.9, "p": 0.01, "p@late": 0.5})
    storage.write_frame(found, tmp_path / "claims.csv")
    assert (tmp_path / "claims.csv").read_text().splitlines() == [
        "study,claim,published,ours,holds,check,note",
        's,It wins.,0.8,1.2,False,the ratio is below 1,"holds, at 0.9, if prices are late '
        '(variant `late`, found by trying)"',
        "s,It is significant.,,0.01,True,p is below 0.05,",
        "s,It lasts.,,,,years is at least 5,not computed in this run",
    ]


def test_a_misspelt_key_is_refused(paper):
    paper.write_text(PAPER.replace("rules:", "rulse:"))
    with pytest.raises(ValidationError, match="rulse"):
        read_paper(paper)


@pytest.mark.parametrize("study", STUDIES)
def test_the_published_figures_have_distinct_ids(study):
    card = scorecard(study, PUBLISHED / f"{study}.yaml", {})
    assert len(card) > 20
    assert card["id"].is_unique


@pytest.mark.parametrize("study", STUDIES)
def test_a_papers_own_numbers_pass_the_checks_of_its_claims(study):
    path = PUBLISHED / f"{study}.yaml"
    printed = {claim.id: claim.published for claim in read_paper(path).claims}
    outcomes = claims(study, path, printed)["holds"]
    assert 5 <= len(outcomes) <= 8
    assert outcomes.dropna().all()


@pytest.mark.parametrize("study", STUDIES)
def test_no_stated_cause_says_that_it_is_unknown(study):
    figures = read_paper(PUBLISHED / f"{study}.yaml").each_figure()
    assert not [figure.id for figure in figures if "unknown" in figure.reason]

import pytest

from macroterm import storage
from macroterm.panels.known import known_at
from macroterm.settings.base import Sample
from macroterm.settings.config import load_config
from macroterm.sources.build import build_macro
from macroterm.sources.fetching.locate import Locator


def with_own_curve(short_end=None, **values):
    data = {"yields": "mine", "curves": {"mine": {"file": "a.csv", "short_end": short_end}}}
    return load_config({"data": data, "evaluation": {"published_premia": ["acm"]}} | values)


@pytest.mark.parametrize(
    ("config", "title", "shading"),
    [
        (load_config({}), "Treasury yields", None),
        (with_own_curve(), "Yields", ()),
        (with_own_curve("gsw"), "Treasury yields", None),
        (with_own_curve(market={"united_states": True}), "Treasury yields", None),
        (with_own_curve(market={"name": "gilt"}), "Gilt yields", ()),
    ],
)
def test_words_and_shading_follow_the_curve(config, title, shading):
    assert config.market_of(config.race).title == title
    assert config.recessions_of(config.race) == shading


def test_a_study_on_a_built_in_curve_stays_in_the_united_states():
    config = with_own_curve(market={"name": "gilt"}, favar={"yields": "gsw"})
    assert config.market_of(config.favar).yields == "Treasury yields"
    assert config.market_of(config.canonical).yields == "gilt yields"


def test_only_a_declared_foreign_market_loses_the_published_premia():
    assert with_own_curve().published_premia == ("acm",)
    assert with_own_curve(market={"united_states": False}).published_premia == ()


def test_a_run_can_have_no_macro_data_unless_the_user_has_taken_the_name(tmp_path, bundled_data):
    config = load_config({"data": {"macro": "none"}})
    assert Locator(config.data, None, offline=True).inputs("macro", "none") == []
    storage.write_macro(build_macro("none", [])[0], tmp_path / "none.parquet")
    known = known_at(None, bundled_data[0], storage.read_macro(tmp_path / "none.parquet"), Sample())
    assert known.macro.levels.shape == (len(known.yields), 0)
    own = load_config({"data": {"macro": "none", "macro_panels": {"none": {"file": "a.csv"}}}})
    [table] = Locator(own.data, None, offline=True).inputs("macro", "none")
    assert table.shown == "a.csv"

"""The configs of each release load, and mean what they meant."""

import json
from pathlib import Path

import pytest
import yaml

from macroterm.settings.config import load_config
from macroterm.settings.loading.layers import layered
from tests.released.frozen import HERE

CONFIGS = [(file.parts[-3], file.name) for file in sorted(HERE.glob("format_*/configs/*.yaml"))]


def assert_kept(given, loaded, key=""):
    """Every value that the user gave is still in force, under its own key."""
    if isinstance(given, dict):
        for name, value in given.items():
            assert_kept(value, loaded[str(name)], f"{key}.{name}")
    else:
        assert loaded == given, key


@pytest.mark.parametrize(("released", "name"), CONFIGS, indirect=["released"])
def test_a_config_loads_and_keeps_its_values(released, name):
    file = released / "configs" / name
    beneath = [file.with_name("live.yaml")] if file.stem == "docs_macro_risks" else []
    config = load_config(layered([*beneath, file], []))
    assert_kept(yaml.safe_load(file.read_text()), config.model_dump(mode="json"))


def test_a_config_means_what_it_meant(released):
    """provenance.json spells out the defaults that run.yaml left unsaid."""
    then = json.loads(Path("results/provenance.json").read_text())["config"]
    assert_kept(then, load_config(then).model_dump(mode="json"))

    now = load_config(yaml.safe_load(Path("run.yaml").read_text()))
    assert set(then["race"].pop("models")) <= set(now.race.models)  # more models may race
    if released.name == "format_1":
        del then["data"]["curves"]["short"]["quotes"]  # now read from a file that states it
    for section in then.values():
        for key in ("batches", "paths_per_job", "draws_per_job"):  # these change no number
            if isinstance(section, dict):
                section.pop(key, None)
    assert_kept(then, now.model_dump(mode="json"))

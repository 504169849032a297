import re
from operator import attrgetter
from pathlib import Path

import pytest
import yaml
from pydantic import BaseModel

from macroterm.errors import InputError
from macroterm.settings.config import Config, load_config
from macroterm.settings.loading.layers import layered
from macroterm.settings.loading.reference import manual_page, starter_config

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"ofline": True}, "`ofline` is not a setting. Did you mean `offline`?"),
        ({"race": {"horizon": [1]}}, "`race.horizon` is not a setting. Did you mean `horizons`?"),
        ({"race": {"zzz": 1}}, "The keys here are start, end,"),
        ({"end": "2020-13"}, "`end` is '2020-13': write a month as YYYY-MM"),
        ({"end": "1985-01"}, "`end` (1985-01) is before `race.first_origin`"),
        ({"seed": -1}, "`seed` is -1"),
        ({"race": {"horizons": [12, 1]}}, "increasing order"),
        ({"race": {"models": ["fvar"]}}, "no model 'fvar'; choose from random_walk"),
        ({"race": {"yields": "gws"}}, "`race.yields` is 'gws': choose from"),
        ({"data": {"yields": "gws"}}, "`yields` names 'gws': choose from"),
        ({"local_data": "nowhere"}, "`local_data` is 'nowhere', which is not a folder"),
        ({"race": {"extra_models": {"a b": {"forecaster": "favar"}}}}, "letters, digits or _"),
        ({"race": {"extra_models": {"favar": {"forecaster": "favar"}}}}, "a built-in name"),
        ({"race": {"extra_models": {"m": {"forecaster": "no.py:M"}}}}, "there is no file no.py"),
        (
            {"race": {"extra_models": {"m": {"forecaster": "favar", "settings": {"zzz": 1}}}}},
            "`race.extra_models.m.settings.zzz` is not a setting",
        ),
    ],
)
def test_a_wrong_key_or_value_gets_one_line_with_the_remedy(values, message):
    with pytest.raises(InputError, match=re.escape(message)) as error:
        load_config(values)
    assert "\n" not in str(error.value)


@pytest.mark.parametrize("preset", ["default", "live", "papers"])
def test_each_preset_is_valid_and_has_its_own_folder(preset):
    config = load_config(yaml.safe_load((ROOT / "config" / f"{preset}.yaml").read_text()))
    assert config.results_dir == f"results/{preset.replace('default', 'bundled')}"


def test_values_typed_on_the_command_line_arrive_as_text():
    config = load_config({"offline": "true", "data": {"outliers": {"threshold": "null"}}})
    assert (config.offline, config.data.outliers.threshold) == (True, None)


def test_a_variant_changes_only_the_keys_it_names():
    variant = {"forecaster": "macro_yields", "settings": {"loadings": "free"}}
    config = load_config({"race": {"extra_models": {"free": variant}}})
    target, settings = config.forecaster("macro_yields")
    assert settings["loadings"] == "anchored"
    assert config.forecaster("free") == (target, settings | {"loadings": "free"})


def test_the_starter_config_changes_nothing_switched_off_or_on():
    text = starter_config("mine.yaml")
    assert load_config(yaml.safe_load(text)) == Config()
    body = text.split("\n\n", 1)[1]
    assert load_config(yaml.safe_load(re.sub(r"(?m)^# ", "", body))) == Config()


def test_the_starter_configs_example_scenarios_work_when_switched_on():
    top = starter_config("mine.yaml").split("\n\n")[0].partition("seed: 1\n")[2]
    scenarios = load_config(yaml.safe_load(re.sub(r"(?m)^# ", "", top))).scenarios
    assert scenarios["deep_cuts"].yields == {3: {6: 3.0, 12: 2.0}}


def test_the_manual_explains_every_key():
    page = manual_page()
    assert not [line for line in page.splitlines() if line.endswith("|  |")]
    assert (ROOT / "docs" / "config.md").read_text() == page, "run `make docs`"


def _counts(section, path=()):
    for name, field in type(section).model_fields.items():
        value = getattr(section, name)
        if isinstance(value, BaseModel):
            yield from _counts(value, (*path, name))
        elif field.annotation in (int, int | None) or type(value) is int:
            yield ".".join((*path, name))


@pytest.mark.parametrize("key", sorted(set(_counts(Config())) - {"seed"}))
def test_an_absurd_count_is_refused_or_cut_to_its_limit(key):
    try:
        config = load_config(layered([], [f"{key}={10**12}"]))
    except InputError as error:
        assert key in str(error)
    else:
        assert attrgetter(key)(config) == 1_000_000


CLASSES = {f"m{n}": {"forecaster": "mine:Model"} for n in range(300)}


@pytest.mark.parametrize(
    ("section", "values", "remedy"),
    [
        ("macro_yields", {"bootstrap_draws": 10**6, "draws_per_job": 1}, "draws_per_job"),
        (
            "macro_yields",
            {"bootstrap_draws": 10**6, "draws_per_job": 150, "both_loadings": True},
            "draws_per_job",
        ),
        ("inflation_factor", {"paths": 10**5, "paths_per_job": 2}, "paths_per_job"),
        ("macro_risks", {"paths": 10**5, "paths_per_job": 1}, "paths_per_job"),
        ("race", {"extra_models": CLASSES, "batches": 50}, "batches"),
    ],
)
def test_settings_that_ask_for_too_many_jobs_are_refused(section, values, remedy):
    with pytest.raises(InputError, match=f"{section}.*jobs.*limit is 10,000.*{remedy}"):
        load_config({section: values})
    assert not getattr(load_config({section: values | {"enabled": False}}), section).enabled


def test_the_papers_counts_may_run_one_a_job_and_the_largest_in_default_batches():
    single = {"bootstrap_draws": 1000, "draws_per_job": 1, "both_loadings": True}
    load_config({"macro_yields": single, "inflation_factor": {"paths": 1000, "paths_per_job": 1}})
    most = {"bootstrap_draws": 10**6, "both_loadings": True}
    assert load_config({"macro_yields": most}).macro_yields.bootstrap_draws == 10**6


@pytest.mark.parametrize("folder", ["a{b}", "a<b>", "a\x1b[2Jb"])
def test_a_results_folder_that_snakemake_would_misread_or_print_is_refused(folder):
    with pytest.raises(InputError, match="`results_dir` cannot hold"):
        load_config({"results_dir": folder})


def test_a_long_wrong_value_is_not_repeated_whole():
    with pytest.raises(InputError, match="`seed` is") as error:
        load_config({"seed": list(range(10_000))})
    assert len(str(error.value)) < 300

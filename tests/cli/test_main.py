import json
from pathlib import Path

import pytest

from macroterm.cli import run
from macroterm.cli.main import main
from macroterm.layout import WORKFLOW
from macroterm.settings.config import load_config


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_init_never_overwrites(tmp_path, capsys):
    (tmp_path / "macroterm.yaml").write_text("mine")
    assert main(["init"]) == 1
    assert "exists and is left alone" in capsys.readouterr().err
    assert (tmp_path / "macroterm.yaml").read_text() == "mine"


def test_run_lays_files_and_pairs_over_the_preset_and_passes_the_rest_on(monkeypatch, tmp_path):
    commands = []
    monkeypatch.setattr(run, "supervise", lambda command, _: commands.append(command) or 0)
    (tmp_path / "mine.yaml").write_text("seed: 5\nend: 2019-12")
    words = "favar --preset live -n --configfile mine.yaml --profile slurm --config seed=2"
    main(["run", *words.split(), "--config", "data.macro_lag=2"])
    [command] = commands
    config = load_config(json.loads(Path(command[command.index("--configfile") + 1]).read_text()))
    assert (config.data.yields, config.data.macro_lag) == ("gsw", 2)
    assert (config.end, config.seed) == ("2019-12", 2)
    assert f"Snakefile favar -n --profile {WORKFLOW}/profiles/slurm" in " ".join(command)


def test_a_missing_config_file_is_named(capsys):
    assert main(["run", "--configfile", "nowhere.yaml"]) == 1
    assert "no config file nowhere.yaml" in capsys.readouterr().err

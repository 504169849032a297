import pytest

from macroterm.cli import run
from macroterm.cli.main import main


@pytest.mark.slow
def test_kind_is_taken_and_a_mistyped_option_gets_one_line(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(run, "start", lambda _, arguments: len(arguments.for_snakemake))
    rows = (f"{2010 + n // 12}-{n % 12 + 1:02},2,{3 + n % 7 / 10},3.8,4,4.2\n" for n in range(140))
    (tmp_path / "c.csv").write_text("".join(["date,3m,1y,2y,5y,10y\n", *rows]))
    assert main(["outlook", "c.csv", "--unit", "percent"]) == 1
    assert len(capsys.readouterr().err.splitlines()) == 1 and not (tmp_path / "results").exists()
    assert main(["outlook", "c.csv", "--kind", "yields", "--dry-run"]) == 4  # outlook --cores all

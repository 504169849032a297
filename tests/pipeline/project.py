"""A copy of the project to run and edit, and ways to see what a run did."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import yaml

ROOT = Path(__file__).parents[2]
REDUCED = Path(__file__).with_name("reduced.yaml")
PARTS = [
    "macroterm",
    "snakemake_logger_plugin_macroterm",
    "rules",
    "scripts",
    "config",
    "envs",
    "profiles",
    "data/bundled",
]
MANUAL = (ROOT / "docs" / "own_model.md").read_text()


@dataclass(frozen=True)
class Project:
    """`code` holds the copy, and `folder` is where a user runs it."""

    code: Path
    folder: Path

    @classmethod
    def copied(cls, parent):
        """The reduced run, with the manual's example of a user's own model in the race."""
        code = parent / "code"
        for part in PARTS:
            shutil.copytree(ROOT / part, code / part, ignore=shutil.ignore_patterns("*.tmp.*"))
        shutil.copy(ROOT / "Snakefile", code)
        return cls(code, parent).in_folder(parent / "my results")

    def in_folder(self, folder):
        folder.mkdir(exist_ok=True)
        (folder / "mean_reversion.py").write_text(_fenced("python"))
        (folder / "mine.yaml").write_text(_fenced("yaml"))
        return Project(self.code, folder)

    @property
    def results(self):
        return self.folder / "results" / "bundled"

    def start(self, *arguments, command="run", **settings):
        (self.folder / "changes.yaml").write_text(yaml.safe_dump({"seed": 1} | settings))
        files = ["--configfile", REDUCED, "mine.yaml", "changes.yaml"]
        with (self.folder / "output.txt").open("w") as output:
            return subprocess.Popen(
                [sys.executable, "-m", "macroterm", command, *arguments, *files],
                cwd=self.folder,
                env=os.environ | {"PYTHONPATH": str(self.code)},
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
            )

    @property
    def output(self):
        return (self.folder / "output.txt").read_text()

    def run(self, *arguments, succeeds=True, **settings):
        status = self.start(*arguments, **settings).wait()
        assert (status == 0) == succeeds, self.output[-6000:]
        return self.output

    def pending(self, **settings):
        return jobs_in(self.run("--dry-run", "--cores", "1", **settings))


def jobs_in(log):
    """The jobs in Snakemake's log, as `rule` or `rule:wildcard,wildcard`."""
    _, *pieces = re.split(r"^ *(?:local)?rule (\w+):", log, flags=re.MULTILINE)
    jobs = set()
    for rule, block in zip(pieces[::2], pieces[1::2], strict=True):
        wildcards = re.search(r"wildcards: (.*)", block)
        values = re.findall(r"=([^,]+)", wildcards[1]) if wildcards else []
        jobs.add(":".join(filter(None, [rule, ",".join(values)])))
    assert re.search(rf"^total +{len(jobs)}$", log, re.MULTILINE), "a job went unread"
    return jobs - {"all"}


def _fenced(language):
    return re.search(rf"```{language}\n(.*?)```", MANUAL, re.DOTALL)[1]


@contextmanager
def edited(file):
    """The file with one more line, and afterwards as it was."""
    text, times = file.read_text(), file.stat()
    file.write_text(text + "\n")
    try:
        yield
    finally:
        file.write_text(text)
        os.utime(file, ns=(times.st_atime_ns, times.st_mtime_ns))


def assert_same_numbers(one, other):
    """Every published table, to the last bit."""

    def tables(results):
        files = [*results.rglob("*.csv"), *results.rglob("*.parquet")]
        return {
            file.relative_to(results) for file in files if not file.is_relative_to(results / "work")
        }

    assert tables(one) == tables(other)
    assert len(tables(one)) > 50
    for name in tables(one):
        if name.suffix == ".csv":
            assert (one / name).read_text() == (other / name).read_text(), name
        else:
            frames = (pd.read_parquet(results / name) for results in (one, other))
            pd.testing.assert_frame_equal(*frames, check_exact=True, obj=str(name))

"""Whole runs of today's code beside those of an earlier commit, on the bundled data.

    python -m benchmarks.whole_runs [--commit 8a551e8] [--cores 2] [--config KEY=VALUE ...]

Both are copied to a temporary folder and run with this Python. It takes about ten minutes, and
measures wall time, so the machine should be otherwise idle.
"""

import argparse
import io
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[1]
RELEASED = "8a551e8"


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: int  # of the largest job


@dataclass(frozen=True)
class Checkout:
    """A copy of the project in `home`/code, run from folders beside it."""

    home: Path
    cores: int
    settings: tuple[str, ...]

    def run(self, folder: str, target: str = "", end: str = "", kernels: str = "kernels") -> Run:
        """A run in `folder`, which keeps its compiled kernels in the folder `kernels`."""
        place = self.home / folder
        place.mkdir(exist_ok=True)
        settings = ["results_dir=results", *self.settings, *([f"end={end}"] if end else [])]
        command = [sys.executable, "-m", "macroterm", "run", *target.split()]
        command += ["--cores", str(self.cores), "--config", *settings]
        paths = {"PYTHONPATH": self.home / "code", "NUMBA_CACHE_DIR": self.home / kernels}
        environment = os.environ | {name: str(path) for name, path in paths.items()}
        began = time.time()
        done = subprocess.run(command, cwd=place, env=environment, capture_output=True, text=True)
        seconds = time.time() - began
        if done.returncode:
            sys.exit(f"{' '.join(command)} failed:\n{(done.stdout + done.stderr)[-3000:]}")
        logs = [log for log in place.glob("results/logs/**/*.log") if log.stat().st_mtime >= began]
        sizes = [int(mb) for log in logs for mb in re.findall(r"CPU and (\d+) MB", log.read_text())]
        return Run(seconds, max(sizes, default=0))

    def last_month(self, folder: str) -> pd.Period:
        provenance = json.loads((self.home / folder / "results" / "provenance.json").read_text())
        return pd.Period(provenance["panels"]["yields_bundled"]["last_month"], "M")


def _git(*arguments: str) -> bytes:
    done = subprocess.run(["git", *arguments], cwd=ROOT, capture_output=True)
    if done.returncode:
        sys.exit(f"git {' '.join(arguments)} failed: {done.stderr.decode().strip()}")
    return done.stdout


def _copy_commit(commit: str, code: Path) -> None:
    with tarfile.open(fileobj=io.BytesIO(_git("archive", commit))) as archive:
        archive.extractall(code, filter="data")


def _copy_working_tree(code: Path) -> None:
    listed = _git("ls-files", "-z", "--cached", "--others", "--exclude-standard")
    for name in listed.decode().split("\0"):
        if (ROOT / name).is_file():
            (code / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, code / name)


def _rows(then: Checkout, now: Checkout) -> Iterator[tuple[str, Run, Run]]:
    """Each of today's runs, and the earlier commit's default preset with kernels in like state."""
    compiling = then.run("first")
    yield "default preset, first run, which compiles", now.run("first"), compiling
    first_outlook = now.run("first outlook", "outlook", kernels="other kernels")
    yield "`outlook`, first run, which compiles", first_outlook, compiling
    compiled = then.run("second")
    yield "default preset, into an empty folder", now.run("second"), compiled
    yield "`outlook`, into an empty folder", now.run("outlook", "outlook"), compiled
    last = now.last_month("second")
    now.run("monthly", "outlook", end=str(last - 1))
    yield "`outlook`, one more month", now.run("monthly", "outlook", end=str(last)), compiled
    yield "default preset, nothing to do", now.run("second"), compiled


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--commit", default=RELEASED, help="the commit to compare with")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--config", nargs="+", default=(), help="settings for both sides")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        then, now = (
            Checkout(Path(scratch, side), arguments.cores, tuple(arguments.config))
            for side in ("then", "now")
        )
        _copy_commit(arguments.commit, then.home / "code")
        _copy_working_tree(now.home / "code")
        print(
            f"| run | wall, s | largest job, MB | {arguments.commit}'s default, s | share of it |"
        )
        print("|---|--:|--:|--:|--:|")
        for name, ours, theirs in _rows(then, now):
            print(
                f"| {name} | {ours.seconds:.1f} | {ours.megabytes or ''} | {theirs.seconds:.1f} "
                f"| {ours.seconds / theirs.seconds:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()

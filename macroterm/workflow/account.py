"""A job's dealings with the ledger: parts that were left out before it, and its own receipt."""

import shutil
import time
from pathlib import Path
from typing import Any

from macroterm.workflow.folder import move_in
from macroterm.workflow.ledger import Ledger, Receipt, digests_within, spec_digests
from macroterm.workflow.left_out import LeftOut, study_of


class Account:
    """Opened before a script's work and closed after it. It adapts `snakemake`'s named files."""

    def __init__(self, snakemake: Any) -> None:
        self.began = time.monotonic()
        self.snakemake, self.run = snakemake, snakemake.config["run"]
        self.ledger = ledger = Ledger(self.run["results"])
        self.job = ledger.job(snakemake.log[0])
        self.spec = spec_digests(snakemake.params[0])
        self.outputs = list(map(ledger.name, snakemake.output))
        self.study = study_of(self.outputs, self.run["excuses"])
        self.excuse = self.run["excuses"].get(self.study)
        # Taken now, so that a file which changes during the job is noticed by the next run.
        self.inputs = {name: ledger.digest(name) for name in map(ledger.name, snakemake.input)}
        self.left_out: dict[str, str] = {}
        self.absent: dict[str, str] = {}
        for name, digest in self.inputs.items():
            if maker := ledger.maker(name, digest):
                self.left_out |= maker.left_out
                self.absent |= {name: maker.stands_for} if maker.stands_for else {}
        self.scratch: dict[str, Path] = {}
        for key in self.run["folders"].get(snakemake.rule, []):
            self._divert(key)

    def drop_absent_inputs(self) -> None:
        """A list does without them. A job that needs one by itself is left out with it."""
        for key, given in list(self.snakemake.input.items()):
            paths = [given] if isinstance(given, str) else list(given)
            parts = [self.absent.get(self.ledger.name(path)) for path in paths]
            for part in filter(None, parts):
                if isinstance(given, str) or part == self.study:
                    raise LeftOut(part, self.left_out[part])
            if any(parts):
                kept = [path for path, part in zip(paths, parts, strict=True) if not part]
                setattr(self.snakemake.input, key, kept)

    def close(self, absent: LeftOut | None = None) -> None:
        if not self.ledger.covers(self.snakemake.output):
            return
        files: dict[str, str] = {}
        for name in self.outputs:
            path = self.scratch.get(name, self.ledger.results / name)
            if absent:
                note = path / "LEFT_OUT.txt" if path.is_dir() else path
                note.write_text(f"{absent.part} is left out. {absent.reason}\n", encoding="utf-8")
            if name in self.scratch:
                files |= move_in(self.ledger, path, name)
            else:
                files |= digests_within(path, self.ledger.results)
        receipt = Receipt(
            files,
            self.inputs,
            self.spec,
            self.run["config"],
            seconds=round(time.monotonic() - self.began, 2),
            left_out=self.left_out | ({absent.part: absent.reason} if absent else {}),
            stands_for=absent.part if absent else None,
            excuse=self.excuse,
        )
        self.ledger.write(self.job, receipt)

    def _divert(self, key: str) -> None:
        """A script fills an empty folder in place of its output, where a user's files may lie."""
        name = self.ledger.name(getattr(self.snakemake.output, key))
        self.scratch[name] = scratch = self.ledger.results / "work" / "unfinished" / name
        shutil.rmtree(scratch, ignore_errors=True)
        scratch.mkdir(parents=True)
        setattr(self.snakemake.output, key, str(scratch))

"""A script's view of its job: files, settings and a log."""

import gc
import logging
import resource
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any, TypeVar

from pydantic import BaseModel

from macroterm import storage
from macroterm.errors import InputError, ShortSample
from macroterm.panels.known import Known, known_at
from macroterm.settings.base import Sample
from macroterm.sources.vintage_store import read_vintages
from macroterm.workflow.closing import BEGUN, CRASH, DONE, PROBLEM
from macroterm.workflow.left_out import LeftOut, passing_fault, placeholder
from macroterm.workflow.lock import end_with_run
from macroterm.workflow.stamps import Stamps

M = TypeVar("M", bound=BaseModel)

log = logging.getLogger("macroterm")


@dataclass(frozen=True)
class Job:
    """`input`, `output` and `wildcards` go by name. `values` is the rule's `spec`.

    `absent` has the parts that were left out before this job. Their files are gone from its lists
    of inputs.
    """

    input: Any
    output: Any
    wildcards: Any
    values: dict[str, Any]
    absent: list[LeftOut]

    @property
    def left_out(self) -> dict[str, str]:
        """The reason for each absent part."""
        return {each.part: each.reason for each in self.absent}

    def settings(self, kind: type[M], key: str) -> M:
        return kind.model_validate(self.values[key])

    def known(self) -> Known:
        """The whole sample, from the inputs `yields` and `macro` and the setting `sample`.

        A file in the input `vintages` takes the place of `macro`, and one in `surveys` is added.
        """
        stores = getattr(self.input, "vintages", [])
        macro = read_vintages(stores[0]) if stores else storage.read_macro(self.input.macro)
        yields = storage.read_yields(self.input.yields)
        surveys = map(storage.read_frame, getattr(self.input, "surveys", []))
        return known_at(None, yields, macro, self.settings(Sample, "sample"), next(surveys, None))

    def by_part(self, key: str) -> dict[str, str]:
        """A list of inputs that has one file a study, by the study's name."""
        return {Path(path).parent.name: path for path in getattr(self.input, key)}

    def paths(self) -> range:
        """The path numbers of a batch named by `path_batches`."""
        first, last = map(int, self.wildcards.paths.split("-"))
        return range(first, last + 1)

    def batch(self) -> tuple[int, int]:
        """The number, from 0, and the count of a batch named by `origin_batches`."""
        number, count = map(int, self.wildcards.batch.split("of"))
        return number - 1, count


@contextmanager
def running() -> Iterator[Job]:
    """The body of a script. Bad input leaves a study out, and ends any other job with a message."""
    began, snakemake = time.monotonic(), sys.modules["__main__"].snakemake
    end_with_run()
    logging.basicConfig(
        filename=snakemake.log[0],
        filemode="w",
        encoding="utf-8",
        format="%(asctime)s %(message)s",
        force=True,
    )
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    logging.getLogger("macroterm.progress").addHandler(logging.StreamHandler())
    gc.freeze()  # collecting among the imported modules costs a sixth of a short job
    log.info("%s %s", BEGUN, snakemake.rule)
    values = snakemake.params[0]
    results, studies = values["run"]["results"], values["run"]["studies"]
    output = Path(snakemake.output[0])
    study = next((s for s in studies if output.is_relative_to(Path(results, "work", s))), None)

    def finish(absent: LeftOut | None = None) -> None:
        if absent:
            log.info("%s is left out: %s", absent.part, absent.reason)
            for path in snakemake.output:
                absent.write(path)
        Stamps(results).leave(snakemake.log[0])
        gc.freeze()  # likewise at exit
        log.info("%s %.1f s; %s", DONE, time.monotonic() - began, _usage())

    try:
        inputs, absent = _present(snakemake.input, study)
        yield Job(inputs, snakemake.output, snakemake.wildcards, values, absent)
    except (LeftOut, InputError) as error:
        if fault := passing_fault(error):
            log.error("%sThe rule %s met a passing fault: %r.", PROBLEM, snakemake.rule, fault)
        elif isinstance(error, LeftOut):
            finish(error)
            sys.exit(0)
        elif study:
            finish(LeftOut(study, str(error), isinstance(error, ShortSample)))
            sys.exit(0)
        else:
            log.error("%s%s", PROBLEM, error)
        sys.exit(1)
    except Exception:
        log.exception(CRASH)
        sys.exit(1)
    finish()


def _present(inputs: Any, study: str | None) -> tuple[SimpleNamespace, list[LeftOut]]:
    """The named inputs without placeholders, and the parts that those stood for.

    A list does without such a file. A job that needs one by itself is left out with it, as is any
    job of the same study.
    """
    present, absent = SimpleNamespace(), []
    for key, given in inputs.items():
        single = isinstance(given, str)
        found = {path: placeholder(path) for path in ([given] if single else given)}
        for part in filter(None, found.values()):
            if single or part.part == study:
                raise part
            absent.append(part)
        setattr(present, key, given if single else [path for path in given if not found[path]])
    return present, absent


def _usage() -> str:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"the process took {usage.ru_utime + usage.ru_stime:.1f} s of CPU and {megabytes:.0f} MB"

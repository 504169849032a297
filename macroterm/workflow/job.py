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
from typing import Any, NoReturn, TypeVar

from pydantic import BaseModel

from macroterm import storage
from macroterm.errors import InputError
from macroterm.panels.known import Known, known_at
from macroterm.settings.base import Sample
from macroterm.sources.vintage_store import read_vintages
from macroterm.workflow.account import Account
from macroterm.workflow.left_out import LeftOut, is_excused
from macroterm.workflow.logs import CRASH, PROBLEM

M = TypeVar("M", bound=BaseModel)

log = logging.getLogger("macroterm")


@dataclass(frozen=True)
class Job:
    """`input`, `output` and `wildcards` are Snakemake's. `values` is the rule's `spec`.

    `left_out` has the reason for each part that was left out before this job, whose files are gone
    from its lists of inputs. What a script adds there reaches the later jobs and the user.
    """

    input: Any
    output: Any
    wildcards: Any
    values: dict[str, Any]
    left_out: dict[str, str]

    def settings(self, kind: type[M], key: str) -> M:
        return kind.model_validate(self.values[key])

    def known(self) -> Known:
        """The whole sample, from the inputs `yields` and `macro` and the setting `sample`.

        A file in the input `vintages` takes the place of `macro`.
        """
        stores = getattr(self.input, "vintages", [])
        macro = read_vintages(stores[0]) if stores else storage.read_macro(self.input.macro)
        yields = storage.read_yields(self.input.yields)
        return known_at(None, yields, macro, self.settings(Sample, "sample"))

    def by_part(self, key: str) -> dict[str, str]:
        """A list of inputs that has one file a study, by the study's name."""
        return {Path(path).parent.name: path for path in getattr(self.input, key)}

    def leave_out(self, part: str, reason: str) -> NoReturn:
        """End the job well, and let the run go on without its outputs."""
        raise LeftOut(part, reason)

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
    """The body of a script. Bad input ends it with one message, which the workflow prints."""
    snakemake = sys.modules["__main__"].snakemake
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
    log.info("started %s", snakemake.rule)
    account, files = Account(snakemake), (snakemake.input, snakemake.output)
    try:
        account.drop_absent_inputs()
        yield Job(*files, snakemake.wildcards, snakemake.params[0], account.left_out)
    except LeftOut as absent:
        _leave_out(account, absent)
    except InputError as error:
        if account.study and is_excused(error, account.excuse):
            _leave_out(account, LeftOut(account.study, str(error)))
        log.error("%s%s", PROBLEM, error)
        sys.exit(1)
    except Exception:
        log.exception(CRASH)
        sys.exit(1)
    account.close()
    gc.freeze()  # likewise at exit
    log.info("finished in %.1f s; %s", time.monotonic() - account.began, _usage())


def _leave_out(account: Account, absent: LeftOut) -> NoReturn:
    account.close(absent)
    log.info("%s is left out: %s", absent.part, absent.reason)
    sys.exit(0)


def _usage() -> str:
    usage = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return f"the process took {usage.ru_utime + usage.ru_stime:.1f} s of CPU and {megabytes:.0f} MB"

"""The archive's entries by name, and when the jobs that read them must run again.

The archive is no input of a rule, since Snakemake would miss a deleted entry. Each rule that reads
it has a `token` among its parameters. Light enough for the Snakefile to import.
"""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

from macroterm.errors import InputError
from macroterm.files import replacing

KEPT_TOKEN = Path("work/outlook/archive_token.txt")
_READ = (".json", ".parquet")


def dates_in(archive: Path) -> list[str]:
    """The entries' dates as YYYY-MM-DD, the earliest first. Anything else there is passed over."""
    try:
        names = [each.name for each in os.scandir(archive) if each.is_dir()]
    except FileNotFoundError:
        return []
    except OSError as error:
        raise InputError(f"`archive_dir` ({archive}) cannot be read: {error.strerror}.") from None
    return sorted(name for name in names if re.fullmatch(r"\d{4}-\d\d-\d\d", name))


def token(archive: Path, results: Path) -> str:
    """A text that changes with any entry, but for one that `keep_token` has excused."""
    listing, excused, kept = _listing(archive), "", ""
    with suppress(OSError):
        excused, _, kept = (results / KEPT_TOKEN).read_text().partition(" ")
    return kept if listing == excused else hashlib.sha256(f"{listing}{kept}".encode()).hexdigest()


def keep_token(archive: Path, results: Path, earlier: str) -> None:
    """Let the `earlier` token stand after an outlook was archived: it never reads its own entry."""
    with replacing(results / KEPT_TOKEN) as scratch:
        scratch.write_text(f"{_listing(archive)} {earlier}")


def _listing(archive: Path) -> str:
    files = []
    with suppress(InputError, OSError):  # the job that reads the archive names the fault
        for day in dates_in(archive):
            read = [each for each in os.scandir(archive / day) if each.name.endswith(_READ)]
            files += [(day, f.name, f.stat().st_size, f.stat().st_mtime_ns) for f in read]
    return hashlib.sha256(repr(sorted(files)).encode()).hexdigest()

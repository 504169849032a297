"""Writing a file whole or not at all, and the paths that a rule can name."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from macroterm.errors import printable

PathLike = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[Path]:
    """Yield a scratch file to write, which replaces `path` if the block ends without an error.

    So `path` is never half written. Its folder is created, and the scratch file has its suffix.
    """
    final = Path(path)
    final.parent.mkdir(parents=True, exist_ok=True)
    scratch = final.with_name(f".{final.stem}.{os.getpid()}.part{final.suffix}")
    try:
        yield scratch
        scratch.replace(final)
    finally:
        scratch.unlink(missing_ok=True)


def suits_snakemake(path: str) -> bool:
    """Whether a rule can name `path`. Snakemake fills in {x} and <x>, and logs paths unescaped."""
    return printable(path) == path and not re.search(r"[{}\n]|<[a-z][a-z0-9_]*>", path)

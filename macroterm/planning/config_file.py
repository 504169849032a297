"""The config that repeats an outlook, as a file that is never written over a user's changes."""

import hashlib
import shlex
import textwrap
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import yaml

from macroterm.errors import InputError
from macroterm.files import replacing

_SEAL = "# Unless you change this file, `macroterm outlook FILE` writes it anew. Checksum: "


def repeating_command(path: Path) -> str:
    return f"macroterm outlook --configfile {shlex.quote(str(path))}"


def write_config(path: Path, settings: Mapping[str, Any], choices: Sequence[str]) -> None:
    """`choices` stand above the settings as comments."""
    lines = ["To repeat this run, from the same folder:", _printable(repeating_command(path)), ""]
    lines += [line for text in choices for line in textwrap.wrap(_printable(text), 98)]
    body = "".join(f"# {line}".rstrip() + "\n" for line in lines) + "\n"
    body += yaml.safe_dump(
        dict(settings), sort_keys=False, allow_unicode=True, default_flow_style=None, width=100
    )
    try:
        if path.exists() and not _is_ours(path.read_text(encoding="utf-8", errors="replace")):
            raise InputError(
                f"{path} has changes of yours, and is left alone. Run it with "
                f"`{repeating_command(path)}`, or choose another folder with --out."
            )
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as scratch:
            scratch.write_text(f"{_SEAL}{_checksum(body)}\n{body}", encoding="utf-8")
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def _printable(text: str) -> str:
    """YAML refuses control characters even in a comment, and a heading may have some."""
    return "".join(character if character.isprintable() else " " for character in text)


def _checksum(body: str) -> str:
    return hashlib.sha256(body.encode()).hexdigest()[:12]


def _is_ours(text: str) -> bool:
    first, _, body = text.partition("\n")
    return first == f"{_SEAL}{_checksum(body)}"

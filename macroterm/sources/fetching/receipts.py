"""A small file beside each download, which says where it came from."""

import json
from pathlib import Path

from macroterm.files import replacing

_ABSENT = b"This file could not be downloaded.\n"


def write_receipt(download: Path, address: str, sha256: str) -> None:
    with replacing(_receipt(download)) as scratch:
        scratch.write_text(json.dumps({"address": address, "sha256": sha256}), encoding="utf-8")


def downloaded_from(download: Path, sha256: str) -> str | None:
    """The address that a file with this digest came from; None if it was put there by hand."""
    try:
        receipt = json.loads(_receipt(download).read_text(encoding="utf-8"))
        return str(receipt["address"]) if receipt["sha256"] == sha256 else None
    except (OSError, ValueError, KeyError):
        return None


def hold_place(download: Path, reason: str) -> None:
    """Write `reason` in place of an optional download, so that only a refresh tries it again."""
    with replacing(download) as scratch:
        scratch.write_bytes(_ABSENT + reason.encode())


def why_absent(download: Path) -> str | None:
    """The reason that `hold_place` wrote; None for a real download."""
    with download.open("rb") as file:
        return file.read().decode() if file.read(len(_ABSENT)) == _ABSENT else None


def _receipt(download: Path) -> Path:
    return download.with_name(f"{download.name}.receipt.json")

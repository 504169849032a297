"""A small file beside each download, which says where it came from."""

import json
from pathlib import Path

from macroterm.storage import replacing


def write_receipt(download: Path, address: str, sha256: str) -> None:
    with replacing(_receipt(download)) as scratch:
        scratch.write_text(json.dumps({"address": address, "sha256": sha256}), encoding="utf-8")


def downloaded_from(download: Path, sha256: str) -> str | None:
    """None for a file that was put there by hand."""
    try:
        receipt = json.loads(_receipt(download).read_text(encoding="utf-8"))
        return str(receipt["address"]) if receipt["sha256"] == sha256 else None
    except (OSError, ValueError, KeyError):
        return None


def _receipt(download: Path) -> Path:
    return download.with_name(f"{download.name}.receipt.json")

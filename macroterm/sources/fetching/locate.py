"""Where each input of a panel is. Light enough for the Snakefile to import."""

import re
from dataclasses import dataclass
from pathlib import Path

from macroterm.errors import InputError
from macroterm.layout import RAW, WORKFLOW
from macroterm.settings.data import DataSettings
from macroterm.settings.sources import CURVES, MACRO_PANELS, SURVEY_SOURCES, Source, page_of
from macroterm.sources.cells.files import MAX_FILE_BYTES, read_bytes, sha256, tables_in

BUNDLED = Path("data/bundled")
CORRECTION = (
    "The publisher serves a corrected vintage as YYYY-rev-MM-md.csv. `macroterm refresh` asks for "
    "that first, or you can save it in the folder that `local_data` names."
)
_SUFFIXES = (".csv", ".txt", ".xlsx", ".xls", ".parquet")
_VINTAGE = re.compile(
    r"(?:fred[-_]?md[-_])?(\d{4})(?:-(rev-)?|m)(0[1-9]|1[0-2])(?:-md)?", re.IGNORECASE
)
_DATE = re.compile(
    r"(?<!\d)((?:19|20)\d\d)(?:(-rev-)|[-_.m]?)(0[1-9]|1[0-2])(?:[-_.]?(0[1-9]|[12]\d|3[01]))?(?!\d)",
    re.IGNORECASE,
)
_CORRECTED = 32  # the rank of a corrected release, after any day of its month


@dataclass(frozen=True)
class Input:
    """A file of a panel. `source` is None for the user's own table.

    `shown` is its path as the config gives it. `digest` marks a file that the user may swap for
    one with an older time stamp, which the workflow would otherwise overlook.
    """

    name: str
    source: Source | None
    shown: str
    digest: str = ""

    @property
    def path(self) -> Path:
        bundled = self.source and self.source.bundled
        return WORKFLOW / self.shown if bundled else Path(self.shown).expanduser()


@dataclass(frozen=True)
class Locator:
    """Finds each panel's files: bundled, in `local_data`, downloaded, or the user's own."""

    data: DataSettings
    local_data: str | None
    offline: bool

    def inputs(self, kind: str, panel: str) -> list[Input]:
        """The files of the panel of this name. `kind` is "yields", "macro" or "surveys"."""
        if kind == "surveys":
            public = panel == "spf"
            return list(map(self._public, SURVEY_SOURCES)) if public else [self._own(kind, panel)]
        own = self.data.curves if kind == "yields" else self.data.macro_panels
        if panel in own:
            return [self._own(panel, own[panel].file)]
        if kind == "macro" and panel in self.data.vintage_names:
            return self._vintages(panel)
        return [
            self._public(name) for name in (CURVES if kind == "yields" else MACRO_PANELS)[panel]
        ]

    def problem(self, item: Input) -> str | None:
        """A sentence on why a file is missing and cannot be downloaded; None if it can be had."""
        if item.path.is_file() or (item.source is None and item.path.is_dir()):
            return None
        if item.source is None:
            return f"The table {item.name} is missing: there is no file {item.shown}. Fix `file`."
        if item.source.addresses and not self.offline:
            return None
        why = "`offline` is set" if item.source.addresses else "it has no address to download from"
        advice = remedy(item.name, item.source)
        return f"{item.source.title} ({item.name}) is missing, and {why}. {advice}"

    def _own(self, name: str, file: str) -> Input:
        places = [Path(file), *([Path(self.local_data, file)] if self.local_data else [])]
        path = next((place for place in places if place.expanduser().exists()), places[0])
        return Input(name, None, path.as_posix(), digest_of(path.expanduser()))

    def _vintages(self, panel: str) -> list[Input]:
        if panel in self.data.macro_vintages:
            own = self._own(panel, self.data.macro_vintages[panel].file)
            tables = tables_in(own.path) if own.path.is_dir() else []
            return [self._own(panel, f"{own.shown}/{table.name}") for table in tables] or [own]
        *archives, recent = map(self._public, MACRO_PANELS[panel])
        singles = [
            Input(recent.name, recent.source, path.as_posix(), digest_of(path))
            for path in (tables_in(Path(self.local_data)) if self.local_data else [])
            if _VINTAGE.fullmatch(path.stem) and path.suffix.lower() in _SUFFIXES
        ]
        # Whoever supplies the archives by hand supplies the later vintages too, if there are any.
        fetched = not self.offline and Path(archives[-1].shown).parent == RAW
        later = [recent] if fetched or recent.path.is_file() else []
        return [*archives, *later, *singles]

    def _public(self, name: str) -> Input:
        source = self.data.source(name)
        if source.bundled:
            return Input(name, source, (BUNDLED / source.file).as_posix())
        local = local_copy(source, Path(self.local_data)) if self.local_data else None
        if local:
            return Input(name, source, local.as_posix(), digest_of(local))
        return Input(name, source, (RAW / source.file).as_posix())


def remedy(name: str, source: Source) -> str:
    """What to save where, for a user who fetches the file by hand."""
    page = f" The publisher's page is {page_of(name)}." if page_of(name) else ""
    return f"Save {what_to_save(source)} in the folder that `local_data` names.{page}"


def what_to_save(source: Source) -> str:
    """The source's address and the name to give its file, as the object of "Save"."""
    if not source.addresses:
        return f"its authors' file as {source.file}"
    dated = [
        address.replace("{year}", "YYYY").replace("{month}", "MM")
        for address in source.addresses
        if "{month}" in address
    ]
    address = source.addresses[-1].replace("{end}", "YYYY")
    if dated and not source.vintage:
        which = "each later" if source.layout == "recent" else "the newest"
        plain = [f"{each.rpartition('/')[2]} if it has no correction" for each in dated[1:2]]
        return f"{which} {' or '.join([dated[0], *plain])}"
    if source.layout == "archive":
        return address
    return (
        f"{source.file} out of {address}" if is_archive(address) else f"{address} as {source.file}"
    )


def is_archive(address: str) -> bool:
    return address.partition("?")[0].lower().endswith(".zip")


def local_copy(source: Source, folder: Path) -> Path | None:
    """The newest file in `folder` that goes by one of the source's names, or None."""
    try:
        names = [path.name for path in sorted(folder.iterdir()) if path.is_file()]
    except OSError as error:
        raise InputError(f"`local_data` cannot be read: {error.strerror}.") from None
    name = best_name(source, names)
    undated = folder / source.file
    if name and source.layout == "fred_md" and not source.vintage and undated.is_file():
        # A vintage ends before its own month, so one that reaches that month is newer.
        vintage = (_rank(source, Path(name)) or [""])[0][:7]
        name = source.file if _last_month(undated) >= vintage else name
    return folder / name if name else None


def _last_month(fred_md: Path) -> str:
    dates = re.findall(rb'^"?(\d\d?)/0?1/(\d{4})', read_bytes(fred_md), re.MULTILINE)
    return max((f"{int(year)}-{int(month):02d}" for month, year in dates), default="")


def check_header(name: str, fred_md: bytes) -> None:
    """Refuse a file of FRED-MD whose names do not stand above their transformation codes."""
    header, codes, *_ = (line.rstrip(b"\r, ") for line in (fred_md + b"\n").split(b"\n", 2))
    if codes.startswith(b"Transform:") and header.count(b",") != codes.count(b","):
        raise InputError(f"The header of {name} is shifted against its columns.")


def release_of(name: str) -> tuple[str, int] | None:
    """The vintage in a file's name, as YYYY-MM and a rank in that month; None without one date."""
    found = _DATE.findall(name)
    if len(found) != 1:
        return None
    year, corrected, month, day = found[0]
    return f"{year}-{month}", _CORRECTED if corrected else int(day or 0)


def best_name(source: Source, names: list[str]) -> str | None:
    """The newest among the names that the source goes by, in any case and with any suffix."""
    ranks = {name: rank for name in names if (rank := _rank(source, Path(name))) is not None}
    return max(ranks, key=ranks.__getitem__, default=None)


def _rank(source: Source, file: Path) -> tuple[str, bool] | None:
    """A key that is larger for a newer or more usual file; None if it is not the source's."""
    stem, usual = file.stem.casefold(), Path(source.file)
    if usual.suffix == ".zip":  # the later archive's name ends in its years
        named = re.fullmatch(rf"{re.escape(usual.stem)}(-\d{{4}}-\d\d-to-\d{{4}}-\d\d)?", stem)
        return (stem, True) if named and file.suffix.lower() == ".zip" else None
    if file.suffix.lower() not in _SUFFIXES:
        return None
    usual_suffix = file.suffix.lower() == usual.suffix
    if source.layout == "fred_md" and (match := _VINTAGE.fullmatch(stem)):
        year, revised, month = match.groups(default="")
        wanted = source.vintage in (None, f"{year}-{month}")
        return (f"{year}-{month}{revised}", usual_suffix) if wanted else None
    if source.layout == "liquidity" and re.fullmatch(r"liq_data_\d{4}_\d{4}", stem):
        return stem, usual_suffix
    return ("", usual_suffix) if stem == usual.stem.casefold() else None


def digest_of(path: Path) -> str:
    """Empty for a file that its reader will refuse with a better message."""
    try:
        readable = path.is_dir() or (path.is_file() and path.stat().st_size <= MAX_FILE_BYTES)
        return sha256(path) if readable else ""
    except InputError:
        return ""

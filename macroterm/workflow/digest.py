"""A digest of the code that a script really runs, since an import is no rerun trigger."""

import ast
import hashlib
import site
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from macroterm.layout import PACKAGE


def code_digest(*modules: str) -> str:
    """SHA-256 over these modules, each a file or a dotted name, and over all that they import.

    Imports are followed into macroterm and into the user's own code, but not into libraries.
    """
    files = {file for module in modules for file in imported_files(module)}
    digests = sorted(_scanned(file)[0] for file in files)
    return hashlib.sha256("".join(digests).encode()).hexdigest()[:16]


def imported_files(module: str) -> set[Path]:
    """The files that loading `module` runs, at any depth and wherever an import stands."""
    if module.endswith(".py"):
        waiting, own_package = [Path(module).resolve()], None
        beside = [waiting[0].parent]
    else:
        own_package, beside = module.partition(".")[0], []
        waiting = list(_package_files(module) or _files_of(module, _homes(own_package)))
    found: set[Path] = set()
    while waiting:
        file = waiting.pop()
        if file in found:
            continue
        found.add(file)
        for level, name in _scanned(file)[1]:
            if level:
                waiting.extend(_files_of(name, file.parents[level - 1 : level]))
            elif ours := _package_files(name):
                waiting.extend(ours)
            elif not file.is_relative_to(PACKAGE):
                # A module's own package is followed even where it is installed among the libraries.
                top = name.partition(".")[0]
                homes = [home for home in _homes(top) if top == own_package or _is_own(home)]
                waiting.extend(_files_of(name, homes + beside))
    return found


def _homes(package: str) -> list[Path]:
    """The folders in which Python would find it, which may lie off the path if it is editable."""
    with suppress(ImportError, ValueError):
        if (spec := find_spec(package)) and (spec.submodule_search_locations or spec.has_location):
            places = spec.submodule_search_locations or [str(spec.origin)]
            return [Path(place).absolute().parent for place in places]
    return []


def _is_own(folder: Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), *site.getsitepackages(), site.getusersitepackages()]
    return not any(folder.resolve().is_relative_to(Path(each).resolve()) for each in libraries)


@cache
def _package_files(name: str) -> tuple[Path, ...]:
    is_ours = name.partition(".")[0] == PACKAGE.name
    return tuple(_files_of(name, [PACKAGE.parent])) if is_ours else ()


def _files_of(name: str, roots: Iterable[Path]) -> Iterator[Path]:
    """The files under any of `roots` that `import name` runs: each package's, then the module's."""
    for folder in roots:
        for part in name.split("."):
            folder = folder / part
            for file in (folder / "__init__.py", folder.parent / f"{part}.py"):
                if file.is_file():
                    yield file.resolve()
                    break


def _scanned(file: Path) -> tuple[str, Sequence[tuple[int, str]]]:
    """The file's digest, and for each import its count of leading dots and its dotted name."""
    status = file.stat()
    return _parsed(file, status.st_ctime_ns, status.st_size)


@cache
def _parsed(file: Path, *state: int) -> tuple[str, Sequence[tuple[int, str]]]:
    source = file.read_bytes()
    try:
        imports = tuple(_imports(ast.parse(source, file).body))
    except (SyntaxError, ValueError):
        imports = ()  # the job that loads it will say what is wrong
    return hashlib.sha256(source).hexdigest(), imports


def _imports(statements: list[ast.stmt]) -> Iterator[tuple[int, str]]:
    for node in statements:
        if isinstance(node, ast.Import):
            yield from ((0, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            # The name after `import` may be a module itself.
            for alias in node.names:
                yield node.level, ".".join(filter(None, [node.module, alias.name]))
            yield from [(node.level, "__init__")] if node.level else []
        else:
            for block in ("body", "orelse", "finalbody", "handlers", "cases"):
                yield from _imports(getattr(node, block, []))

"""Finding each panel's files before any job starts."""

import re
from functools import cache

from macroterm.files import suits_snakemake
from macroterm.settings.sources import MACRO_PANELS, OPTIONAL_PANELS, SOURCES, SURVEY_SOURCES
from macroterm.sources.fetching.by_hand import by_hand, without_macro
from macroterm.sources.fetching.locate import RAW, Locator, digest_of
from macroterm.sources.fetching.receipts import why_absent

LOCATOR = Locator(CONFIG.data, CONFIG.local_data, CONFIG.offline)
# Only a file that is not there is a rule's output, so Snakemake never deletes a download.
TO_DOWNLOAD = {
    source.file: (name, source)
    for name, source in zip(SOURCES, map(CONFIG.data.source, SOURCES))
    if source.addresses and not CONFIG.offline and not (RAW / source.file).exists()
}
OPTIONAL_SOURCES = {name for panel in OPTIONAL_PANELS for name in MACRO_PANELS.get(panel, ())}
OPTIONAL_SOURCES |= set(SURVEY_SOURCES if CONFIG.has_surveys else ())
DOWNLOAD_NOTES = f"{WORK}/downloads"  # on this run's failures and silent hosts
OPTIONS = os.getenv(console.OPTIONS, "<this run's preset, files and settings>")


def with_downloads_joined(problems):
    """The `problems`, with one message for all failed downloads that lists every file still lacking."""
    causes = [file.read_text(encoding="utf-8") for file in sorted(Path(DOWNLOAD_NOTES).glob("*.cause"))]
    others = [problem for problem in problems if not problem.startswith(tuple(causes))]
    wanted = {name: RAW / file for file, (name, _) in TO_DOWNLOAD.items() if str(RAW / file) in WANTED}
    lacking = [name for name, path in wanted.items() if not path.exists() or why_absent(path)]
    return problems if others == problems else [*others, by_hand(causes, lacking, CONFIG, OPTIONS)]


def one_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


@cache
def inputs_of(kind, name):
    return LOCATOR.inputs(kind, name)


def vintage_store(name):
    return f"{RESULTS}/panels/vintages_{name}.parquet"


def is_optional(kind, name):
    return kind == "macro" and name in OPTIONAL_PANELS and name not in CONFIG.data.macro_panels


def problems_of(kind, name):
    return list(filter(None, map(LOCATOR.problem, inputs_of(kind, name))))


def files_of(kind, name):
    """A panel's files. If one cannot be had, the run ends with a list of all such files."""
    if problems_of(kind, name):
        if is_optional(kind, name):
            return []
        panels = [(kind, name), *(Path(path).stem.split("_", 1) for path in panels_in_use())]
        needed = [panel for panel in panels if not is_optional(*panel)]
        lines = "\n".join(dict.fromkeys(line for panel in needed for line in problems_of(*panel)))
        lacking = [item.name for panel in needed for item in inputs_of(*panel) if LOCATOR.problem(item)]
        stop("\n".join(["data are missing.", lines, *without_macro(lacking, CONFIG, OPTIONS)]))
    # The job finds a file of any other name through its params, which also hold the file's digest.
    return list(filter(suits_snakemake, (str(item.path) for item in inputs_of(kind, name))))


def survey_files(wildcards):
    """The user's own table must be there. The public files are read as far as they can be had."""
    inputs = inputs_of("surveys", CONFIG.data.surveys)
    if inputs[0].source is None:
        return files_of("surveys", CONFIG.data.surveys)
    return list(filter(suits_snakemake, (str(item.path) for item in inputs if not LOCATOR.problem(item))))


def from_surveys(name):
    """That output of `build_surveys` as a list, which is empty in a run without surveys."""
    return [rules.build_surveys.output[name]] if CONFIG.has_surveys else []


def base_of(kind, name):
    """The panel that one of the user's builds on, and its record."""
    if kind == "yields":
        base = name in CONFIG.data.curves and CONFIG.data.curves[name].short_end
    else:
        base = name in CONFIG.data.macro_panels and CONFIG.data.macro_panels[name].extends
    stem = f"{kind}_{base}"
    return [f"{RESULTS}/panels/{stem}.parquet", f"{WORK}/sources/{stem}.json"] if base else []


def panel_spec(kind, name, script=None, **settings):
    """The digest of each file is in it, since one that is replaced may keep an old date."""
    inputs = plain({"inputs": inputs_of(kind, name)})["inputs"]
    for item, given in zip(inputs, inputs_of(kind, name)):
        item["digest"] = given.digest or digest_of(given.path)
        if item["source"]:
            del item["source"]["addresses"]  # a new address alone changes no panel
    return spec(script or f"build_{kind}", inputs=inputs, **settings)

"""The one message on all the files that could not be downloaded. Light enough for the Snakefile."""

from collections.abc import Collection, Iterable

from macroterm.settings.config import Config
from macroterm.settings.sources import MACRO_PANELS, OPTIONAL_PANELS, SURVEY_SOURCES, page_of
from macroterm.sources.fetching.locate import what_to_save


def by_hand(causes: Iterable[str], names: Collection[str], config: Config, options: str) -> str:
    """The `causes`, and then how to get each of the sources `names` without a download.

    `options` are the words of the command line that gave `config`.
    """
    optional = {name for panel in OPTIONAL_PANELS for name in MACRO_PANELS[panel]}
    optional |= set(SURVEY_SOURCES) - {"tips"}  # a study may need TIPS
    lines = [*causes, "Save these files in a folder, and name it in the setting `local_data`:"]
    for name in names:
        source = config.data.source(name)
        lines.append(f"- {source.title} ({name}{', optional' if name in optional else ''})")
        lines.append(f"    {what_to_save(source)}")
        lines.append(f"    The publisher's page: {page_of(name) or 'none is known'}")
    lines.append("If a file has moved, set `data.downloads.addresses.<its name in brackets>`.")
    return "\n".join([*lines, *without_macro(names, config, options)])


def without_macro(names: Collection[str], config: Config, options: str) -> list[str]:
    """The command for an outlook on yields alone, if the race's macro data are among `names`."""
    if not set(names) & set(MACRO_PANELS.get(config.macro_of(config.race), ())):
        return []
    setting = f"--config {'race' if config.race.macro else 'data'}.macro=none"
    command = " ".join(filter(None, ["macroterm outlook", options, setting]))
    return [f"For an outlook on yields alone, which needs no macro data: {command}"]

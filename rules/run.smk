"""What a run does before its first job and after its last: the folder's lock and the closing words."""

import shutil
import time
from contextlib import ExitStack
from datetime import date

from snakemake.exceptions import WorkflowError

from macroterm.sources.fetching.staleness import old_data_warnings
from macroterm.workflow import closing, console, fork_server, lock, study_folder

STARTED, STAMPS_AT_START = time.time(), Stamps(RESULTS).found()
WANTED, HELD = set(), ExitStack()


def begin_run():
    console.emit("seconds", {r.name: r.priority for r in workflow.rules if r.priority != FIRST})
    try:
        lock.take(Path(RESULTS))
        HELD.callback(lock.release, Path(RESULTS))
        if Stamps(RESULTS).found() != STAMPS_AT_START:
            raise InputError(f"Another run has just written to {RESULTS}. Give the command again.")
    except InputError as error:
        HELD.close()
        console.say(f"macroterm: {error}")
        raise WorkflowError("The run did not begin.") from None
    fork_server.start(shlex.split(sys.executable)[0], HELD)
    Path(RESULTS, "OUTDATED.txt").unlink(missing_ok=True)  # format 2 of the folder had this list
    shutil.rmtree(DOWNLOAD_NOTES, ignore_errors=True)
    # A user who forces the race wants new fits, for a reason that no digest can see.
    asked = workflow.dag_settings
    if asked.forceall or {"forecast_origins", "forecast_revised"} & set(asked.forcerun):
        for part in ("race", "revised"):
            shutil.rmtree(f"{WORK}/{part}/blocks", ignore_errors=True)


def end_run():
    console.say(closing_words())
    HELD.close()


def end_failed_run():
    """Bad input gets its own message. Anything else is left to Snakemake."""
    for message in with_downloads_joined(closing.problems(Path(RESULTS, "logs"), STARTED)):
        console.say(f"macroterm: {message}")
    HELD.close()


def announced(file):
    """An input function that adds no file. It tells the closing words that the targets need `file`."""

    def note(wildcards):
        WANTED.add(file.format(**wildcards))
        if console.is_heard():  # with nothing to do, Snakemake calls no handler
            console.emit("if_idle", closing_words())
        return []

    return note


def closing_words():
    """Remarks on the results that the targets asked for, and where to find them."""
    asked, results = workflow.dag_settings, Path(RESULTS)
    wanted = [] if asked.until or asked.omit_from else sorted(map(Path, WANTED))
    remarks = [
        *old_data_warnings(CONFIG, Path(WORK, "sources"), date.today()),
        *closing.remarks(results, wanted, STARTED),
    ]
    return "\n".join([*(f"macroterm: {each}" for each in remarks), *closing.outcome(results, wanted)])


if workflow.is_main_process:
    for part in (*STUDIES, "race", "figures"):
        if not study_folder.is_whole(Path(RESULTS, part)):
            Path(published(part)).unlink(missing_ok=True)  # Snakemake sees only this file
    if console.is_heard():
        lock.end_with_run()

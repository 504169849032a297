"""Snakemake's judgement of what must run again, replaced by that of the results folder's ledger.

Snakemake goes by time stamps and by records in .snakemake/, which do not travel with the folder. It
has no public hook for this, so three of its methods are wrapped; pyproject.toml caps its version.
"""

from snakemake.dag import DAG
from snakemake.io import _IOFile
from snakemake.jobs import Job
from snakemake.settings.enums import RerunTrigger

from macroterm import __version__
from macroterm.workflow import folder
from macroterm.workflow.ledger import Ledger, is_internal, is_outside, value_digest
from macroterm.workflow.left_out import excuse_for, study_of


def excuses(named):
    defaults = type(CONFIG)()
    return {
        study: excuse_for(study in named, getattr(CONFIG, study) == getattr(defaults, study))
        for study in STUDIES
    }


# What `running()` needs to write a receipt. It is no part of any `spec`.
RUN = config["run"] = {
    "results": RESULTS,
    "config": value_digest([__version__, CONFIG.model_dump(mode="json", exclude={"results_dir"})]),
    "excuses": excuses(named=()),
}


def describe_run():
    """Complete `RUN`, once the rules and the targets are known."""
    if workflow.is_main_process:  # a job on a cluster has another target, and inherits the user's
        targets = workflow.dag_settings.targets
        named = [study_of([target, os.path.relpath(target, RESULTS)], STUDIES) for target in targets]
        os.environ.update(MACROTERM_NAMED=" ".join(filter(None, named)))
    RUN["excuses"] = excuses(os.getenv("MACROTERM_NAMED", "").split())
    RUN["folders"] = {
        each.name: [key for key, file in each.output.items() if getattr(file, "is_directory", False)]
        for each in workflow.rules
    }


def recorded_jobs(ledger, dag):
    """The jobs that leave a receipt, by its name."""
    return {ledger.job(job.log[0]): job for job in dag.jobs if ledger.covers(job.output)}


def give_reason(ledger, receipt, job, reason):
    if receipt is None:
        if any(map(os.path.exists, job.output)):
            reason.params_changed = "no receipt says what made the output"
        else:
            reason.missing_output.update(job.output)
        return
    changes = ledger.changes(receipt, job.output, job.input, job.params[0])
    reason.updated_input.update(file for file in job.input if ledger.name(file) in changes.inputs)
    reason.code_changed = "code" in changes.settings
    others = [key for key in changes.settings if key != "code"]
    others += [f"the output {name} is missing or altered" for name in changes.outputs]
    if receipt.stands_for and receipt.excuse != RUN["excuses"].get(receipt.stands_for):
        others.append(f"whether {receipt.stands_for} may be left out")
    if others:
        reason.params_changed = ", ".join(others)


async def update_needrun(dag, *arguments, snakemakes=DAG.update_needrun, **options):
    ledger = Ledger(RESULTS)
    for name, job in recorded_jobs(ledger, dag).items():
        give_reason(ledger, ledger.receipts.get(name), job, dag.reason(job))
    dag.workflow.dag_settings.rerun_triggers &= {RerunTrigger.SOFTWARE_ENV}
    await snakemakes(dag, *arguments, **options)


async def no_time_stamp(job):
    return None


async def remove(file, *arguments, snakemakes=_IOFile.remove, **options):
    """Snakemake would delete an output folder with all that is in it."""
    ledger = Ledger(RESULTS)
    name = ledger.name(file)
    if is_outside(name) or is_internal(name):
        await snakemakes(file, *arguments, **options)
    else:
        folder.clear(ledger, name)


_IOFile.remove = remove
if workflow.is_main_process:
    DAG.update_needrun = update_needrun
    Job.output_mintime = property(no_time_stamp)

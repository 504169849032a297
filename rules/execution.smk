"""What surrounds the jobs: the folder's lock, their order and workers, and the closing words."""

import logging
import signal
import subprocess

from snakemake.script import PythonScript

from macroterm.workflow import closing
from macroterm.workflow.lock import locked
from macroterm.workflow.logs import note_killed, problems_since
from macroterm.workflow.warm import Workers

WORKERS = Workers(shlex.split(sys.executable)[0])


def execute_script(script, file, snakemakes=PythonScript.execute_script, **options):
    """A job with an environment of its own starts afresh, as does any where forking is unsafe."""
    special = script.conda_env or script.container_img or script.env_modules or script.bench_record
    if special or script.threads > 1 or sys.platform != "linux":
        snakemakes(script, file, **options)
    elif status := WORKERS.run(file):
        if status == -signal.SIGKILL:
            note_killed(Path(script.log[0]))
        raise subprocess.CalledProcessError(status, script.rulename)


class Watcher(logging.Filter):
    """Passes Snakemake's events to the progress display, and drops its account of a failed script."""

    def filter(self, record):
        event = getattr(record, "event", None)
        if event == "job_info":
            events.emit("started", record.jobid)
        elif event == "job_finished":
            events.emit("finished", record.job_id)
        elif event == "error":
            events.emit("error", str(record.msg))
        return not (event == "error" and "CalledProcessError" in str(record.msg))


def first_guess(job):
    """Seconds. A rule asks a cluster for about as many minutes, to be safe on a slow node."""
    return 1 if job.rule.name in workflow._localrules else job.resources.get("runtime", 0.1)


def plan_jobs():
    """Start the longest chains first, going by the time that each job took before."""
    dag, ledger = workflow.dag, Ledger(RESULTS)
    seconds = {job: first_guess(job) for job in dag.needrun_jobs()}
    for name, job in recorded_jobs(ledger, dag).items():
        if job in seconds and name in ledger.receipts:
            seconds[job] = ledger.receipts[name].seconds + 0.1
    chain = {}
    for level in reversed(list(dag.toposorted(set(seconds)))):
        for job in level:
            chain[job] = seconds[job] + max((chain.get(j, 0) for j in dag.depending[job]), default=0)
            dag._priority[job] += round(chain[job])
    plan = [[job.jobid, job.rule.name, seconds[job], chain[job]] for job in seconds]
    events.emit("plan", {"jobs": plan, "cores": workflow.cores if workflow.local_exec else len(plan)})


def settle_folder(whole=False):
    ledger = Ledger(RESULTS)
    jobs = recorded_jobs(ledger, workflow.dag)
    pending = set(workflow.dag.needrun_jobs())
    current = [name for name in jobs if jobs[name] not in pending and name in ledger.receipts]
    return ledger, current, folder.settle(ledger, RUN["config"], current, {*jobs} - {*current}, whole)


def begin_run():
    settle_folder()  # now as well, in case the run is killed
    plan_jobs()


def end_run(moved_before):
    limits = workflow.dag_settings
    whole = any(job.rule.name == "all" for job in workflow.dag.jobs) and not limits.omit_from
    ledger, current, outdated = settle_folder(whole and not limits.until)
    moved = closing.count_set_aside(ledger.results) - moved_before
    with events.for_the_user():
        announce_old_data()
        for remark in closing.remarks(ledger, current, moved, outdated):
            print(f"macroterm: {remark}", file=sys.stderr)
        print(*closing.outcome(ledger, current), sep="\n", file=sys.stderr)


def end_failed_run():
    """Bad input gets its own message and no other. Anything else is left to Snakemake."""
    if workflow.scheduler is not None:
        settle_folder()
    if messages := problems_since(Path(RESULTS, "logs"), STARTED):
        stop("\n\nmacroterm: ".join(messages), status=1)


def execute(snakemakes=workflow.execute, **options):
    describe_run()
    workflow.dag_settings.force_incomplete = True
    if options["executor_plugin"].common_settings.dryrun_exec or not workflow.is_main_process:
        return snakemakes(**options)
    if options["executor_plugin"].common_settings.local_exec:
        workflow.scheduling_settings.max_jobs_per_timespan = None  # its timer delays the exit
    try:
        with locked(Path(RESULTS)) as held:
            workflow.execution_settings.lock &= not held  # Snakemake's own lifts other runs' too
            folder.take_over(Ledger(RESULTS), STUDIES)
            moved_before = closing.count_set_aside(Path(RESULTS))
            try:
                snakemakes(**options)
            except WorkflowError:
                end_failed_run()
                raise
            finally:
                WORKERS.close()
            end_run(moved_before)
    except InputError as error:
        stop(error)


workflow.execute = execute
if workflow.is_main_process:
    PythonScript.execute_script = execute_script
    logger.addFilter(Watcher())

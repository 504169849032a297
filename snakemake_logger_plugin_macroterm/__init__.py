"""A logger plugin that passes Snakemake's progress on to the `macroterm` command.

Snakemake finds a plugin by its package's name, so this one stands beside `macroterm`.
"""

from logging import Handler, LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase, Handler):
    """Adds events to the usual log, whatever `--quiet` hides there."""

    writes_to_stream = writes_to_file = needs_rulegraph = False
    has_filter = has_formatter = True

    def __post_init__(self) -> None:
        Handler.__init__(self)  # early versions of the interface leave this to the plugin

    def emit(self, record: LogRecord) -> None:
        # Imported late: every Snakemake here loads the plugin, also beside another macroterm.
        from macroterm.workflow import console

        fields = vars(record)
        event = fields.get("event")
        if event == "run_info" and "stats" in fields:
            console.emit("counts", fields["stats"])
        elif event == "job_info":
            console.emit("started", [fields["jobid"], fields["rule_name"]])
        elif event == "job_finished":
            console.emit("finished", fields["job_id"])
        elif event == "error":
            console.emit("error", str(record.msg))
        elif str(record.msg).startswith("Nothing to be done"):
            console.emit("idle")

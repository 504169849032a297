"""Build the race's surveys, and the TIPS curve that goes with the public ones."""

import macroterm.workflow.warm

from pydantic import TypeAdapter

from macroterm import storage
from macroterm.errors import InputError
from macroterm.sources.fetching.locate import Input
from macroterm.sources.surveys import build_surveys
from macroterm.workflow.job import running
from macroterm.workflow.left_out import LeftOut

with running() as job:
    inputs = TypeAdapter(list[Input]).validate_python(job.values["inputs"])
    try:
        surveys, real, record = build_surveys(inputs, job.values["missing"])
    except InputError as error:
        if inputs[0].source:  # the user's own table must be mended
            raise LeftOut("the surveys", str(error)) from None
        raise
    storage.write_frame(surveys, job.output.surveys)
    storage.write_record(record, job.output.record)
    if isinstance(real, str):
        LeftOut("the TIPS parts of the premium", real).write(job.output.real_yields)
    else:
        storage.write_record(real, job.output.real_yields)

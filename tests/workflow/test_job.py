"""Which faults of a job are kept as a part that is left out."""

import json
import subprocess
import sys

import pytest

from macroterm.workflow import closing

JOB = """
import errno
from types import SimpleNamespace
from macroterm.errors import InputError
from macroterm.workflow.job import running
from macroterm.workflow.left_out import LeftOut

run = dict(results=".", studies=["favar"])
files = dict(log=["job.log"], input={{}}, output=["{output}"])
snakemake = SimpleNamespace(rule="r", wildcards=None, params=[dict(run=run)], **files)
with running():
    try:
        raise {fault}
    except Exception:
        raise {complaint} from None
"""


@pytest.mark.parametrize(
    ("output", "complaint"),
    [("work/favar/out", "InputError('unread')"), ("out", "LeftOut('the panel', 'unread')")],
)
@pytest.mark.parametrize(
    ("fault", "kept"),
    [("ValueError()", True), ("MemoryError()", False), ("OSError(errno.EIO, 'I/O')", False)],
)
def test_a_passing_fault_is_not_kept(tmp_path, output, complaint, fault, kept):
    (tmp_path / "work" / "favar").mkdir(parents=True)
    program = JOB.format(output=output, complaint=complaint, fault=fault)
    status = subprocess.run([sys.executable, "-c", program], cwd=tmp_path).returncode
    assert (status, (tmp_path / output).exists()) == (int(not kept), kept)
    assert len(closing.problems(tmp_path, since=0)) == int(not kept)


def test_the_closing_words_name_a_model_that_met_a_passing_fault_in_this_run(tmp_path):
    (token := tmp_path / "work" / "retries" / "mine.json").parent.mkdir(parents=True)
    token.write_text(json.dumps("token"))
    [remark] = closing.remarks(tmp_path, [], since=0)
    assert "mine" in remark and "fits.csv" in remark
    assert not list(closing.remarks(tmp_path, [], since=token.stat().st_mtime + 1))

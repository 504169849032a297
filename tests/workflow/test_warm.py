import signal
import sys

import pytest

from macroterm.workflow.warm import Workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="jobs are forked only on Linux")


def test_a_job_leaves_nothing_behind_and_its_end_is_reported(tmp_path):
    workers, script = Workers(sys.executable), tmp_path / "my script.py"
    for source, status in [
        ("import numpy; numpy.spoilt = True; print(7, flush=True)", 0),
        ("raise ValueError", 1),
        ("import os; os.kill(os.getpid(), 9)", -signal.SIGKILL),
        ("import sys, numpy; sys.exit(hasattr(numpy, 'spoilt') or 'numba' not in sys.modules)", 0),
    ]:
        script.write_text(source)
        assert workers.run(str(script)) == status, source
    workers.close()

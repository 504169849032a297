import subprocess
import sys

from macroterm.layout import PACKAGE


def test_other_workflows_can_load_the_plugin_without_macroterm():
    program = "import sys, snakemake_logger_plugin_macroterm; print('macroterm' in sys.modules)"
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=PACKAGE.parent)
    assert printed.strip() == b"False"

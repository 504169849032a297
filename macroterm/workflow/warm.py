"""A script imports this first, to be run by the fork server where there is one."""

from macroterm.workflow.fork_server import hand_over

hand_over()

"""The subcommands of ``dualdwc``, with one module for each.

To add a command, write a module that defines ``COMMAND``, and list it here. `frontier` is the
shortest example. A flag that only one command has is declared in that command's module, and a
shared one in `cli.flags`.
"""

from . import (
    communities,
    compare,
    demo,
    explain,
    frontier,
    groups,
    layers,
    modules,
    peaks,
    significance,
    solve,
    stability,
)

#: In the order in which the help lists them.
COMMANDS = (
    demo.COMMAND,
    layers.COMMAND,
    frontier.COMMAND,
    solve.COMMAND,
    communities.COMMAND,
    modules.COMMAND,
    explain.COMMAND,
    peaks.COMMAND,
    stability.COMMAND,
    significance.COMMAND,
    groups.COMMAND,
    compare.COMMAND,
)

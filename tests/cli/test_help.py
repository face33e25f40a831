"""The help of each command."""

import shlex
import shutil
from pathlib import Path

import pytest

from igraph_dualdwc.cli import main
from igraph_dualdwc.cli.commands import COMMANDS

DOCS = Path(__file__).parents[2] / "docs"
# The example of groups needs folders of subjects.
WITH_FILES_IN_DOCS = [command.name for command in COMMANDS if command.name != "groups"]


@pytest.mark.parametrize("name", WITH_FILES_IN_DOCS)
def test_the_example_in_each_commands_help(name, capsys, tmp_path):
    for path in DOCS.glob("*.csv"):
        shutil.copy(path, tmp_path)
    with pytest.raises(SystemExit):
        main([name, "--help"])
    line = capsys.readouterr().out.partition("example:\n  dualdwc ")[2].splitlines()[0]
    if "--plot" in line:
        pytest.importorskip("matplotlib")
    assert main(shlex.split(line)) == 0


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_every_flag_has_help(command):
    assert [flag.name for flag in command.flags if not flag.options.get("help")] == []


def test_every_command_that_reads_layers_has_mutual():
    lacking = [c.name for c in COMMANDS if "--mutual" not in [flag.name for flag in c.flags]]
    assert lacking == ["demo"]

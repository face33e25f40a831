import pytest

from igraph_dualdwc.cli import main
from igraph_dualdwc.cli.commands import demo

DEMO_DRAWS = 4


@pytest.fixture(autouse=True)
def short_demo(monkeypatch):
    """The tests in the demo's JSON need only a few draws here."""
    monkeypatch.setattr(demo, "_DRAWS", DEMO_DRAWS)


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    """Run a command line, and return its exit status, its output and its messages."""

    def run(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run

"""Run the code in the manual, the docstrings, the README and ``examples/``.

``check_package.py`` runs the README again from an installed package, and ``.ci/run`` its tests.
"""

import doctest
import importlib
import pkgutil
import re
import runpy
import shlex
import shutil
import sys
import textwrap
from pathlib import Path

import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.cli import main

ROOT = Path(__file__).parent.parent


def docstrings():
    found = []
    for module in pkgutil.walk_packages(dwc.__path__, "igraph_dualdwc."):
        found += doctest.DocTestFinder().find(importlib.import_module(module.name), globs={})
    return [test for test in found if test.examples]


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    for path in ROOT.glob("docs/*.csv"):
        shutil.copy(path, tmp_path)
    monkeypatch.chdir(tmp_path)
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


def skip_without_extras(text):
    if re.search(r"\.plot\(|--plot ", text):
        pytest.importorskip("matplotlib")
    if "from dask" in text:
        pytest.importorskip("distributed")


def passes(test):
    report = []
    assert not doctest.DocTestRunner().run(test, out=report.append).failed, "".join(report)


@pytest.mark.parametrize("test", docstrings(), ids=lambda test: test.name)
def test_docstring(test):
    skip_without_extras("".join(example.source for example in test.examples))
    passes(test)


PAGES = [
    path
    for path in sorted(ROOT.glob("docs/*.rst"))
    if re.search(">>>|code-block", path.read_text("utf-8"))
]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_page(page, capsys, compiled_kernels):
    text = page.read_text("utf-8")
    skip_without_extras(text)
    passes(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))
    for language, block in re.findall(r"code-block:: (\w+)\n\n((?:   .*\n|\n)+)", text):
        assert language in ("console", "text"), "write Python as a doctest, so that it is run"
        for session in textwrap.dedent(block).split("$ dualdwc ")[1:]:
            line, _, expected = session.partition("\n")
            assert main(shlex.split(line)) == 0
            assert capsys.readouterr().out.strip() == expected.strip()


def test_the_citation_has_this_version():
    assert f"\nversion: {dwc.__version__}\n" in (ROOT / "CITATION.cff").read_text("utf-8")


def readme_blocks(language):
    readme = (ROOT / "README.md").read_text("utf-8")
    return "".join(re.findall(f"```{language}\n(.*?)```", readme, re.DOTALL))


@pytest.mark.filterwarnings("error::igraph_dualdwc.DualDWCWarning")
def test_readme(capsys):
    exec(readme_blocks("python"), {})
    assert capsys.readouterr().out == readme_blocks("text") != ""


def test_the_demo_tells_the_readmes_story(capsys):
    pytest.importorskip("matplotlib")
    assert main(["demo", "--plot", "brain.png"]) == 0
    story = " ".join(capsys.readouterr().out.split())
    assert story[: story.index("?")] in (ROOT / "README.md").read_text("utf-8")
    sizes = re.findall(r"\d+ regions", readme_blocks("text"))
    assert sizes and all(size in story for size in sizes) and "communities" in story
    assert Path("brain.png").read_bytes().startswith(b"\x89PNG")


def test_the_readme_is_short_and_links_every_page():
    readme = (ROOT / "README.md").read_text("utf-8")
    assert len(readme.split()) <= 900
    pages = {f"docs/{path.name}" for path in ROOT.glob("docs/*.rst")} - {"docs/index.rst"}
    assert set(re.findall(r"\]\((docs/[^)#]+)", readme)) == pages


@pytest.mark.parametrize(
    ("name", "needs", "prints"),
    [
        ("quick_start", None, "Ada, Bo, Cy, Di, Ed, Flo"),
        ("choosing_k", None, "Unbeaten"),
        ("block_model", None, "BFF-AA"),
        ("twitter", "sanremo2016/Sanremo2016_final_Multiplex_Social.zip", " 5    48          22"),
        ("structure_function", None, "16.11"),
        ("gene_modules", "drosophila/drosophila_genetic_multiplex.edges", "CycB, cdc2, CycA"),
        ("yeast_complexes", "yeast_complexes", "20S proteasome"),
        ("brains", "brain_children", "94.985671"),
    ],
)
def test_example(name, needs, prints, request, monkeypatch, capsys, compiled_kernels):
    pytest.importorskip("matplotlib")
    arguments = [str(request.getfixturevalue("data") / needs)] if needs else []
    monkeypatch.setattr(sys, "argv", [name, *arguments])
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"), run_name="__main__")
    assert prints in capsys.readouterr().out
    assert Path(f"{name}.png").read_bytes().startswith(b"\x89PNG")

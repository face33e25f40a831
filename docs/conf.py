"""Sphinx settings, with hooks that build the gallery and the chart of running times."""

import ast
import csv
import os
import shutil
import subprocess
import sys
import textwrap
from importlib.metadata import version as installed
from pathlib import Path

from matplotlib.figure import Figure

from igraph_dualdwc.report.figures import BLUE, ORANGE, PALE

project = "igraph-dualdwc"
release = installed(project)
extensions = ["sphinx.ext.autodoc", "sphinx.ext.napoleon"]
default_role = "py:obj"
# Types are prose, such as "iterable of vertices", so Sphinx must not look up each word.
napoleon_use_param = napoleon_use_rtype = False
exclude_patterns = ["_build", "_generated"]
autodoc_member_order = "bysource"
autodoc_typehints = "none"
html_theme = "furo"
html_title = project
html_show_copyright = False

DOCS = Path(__file__).parent
# Each example, with the public data that it needs.
EXAMPLES = {
    "structure_function": None,
    "quick_start": None,
    "choosing_k": None,
    "block_model": None,
    "twitter": "sanremo2016/Sanremo2016_final_Multiplex_Social.zip",
    "gene_modules": "drosophila/drosophila_genetic_multiplex.edges",
    "yeast_complexes": "yeast_complexes",
    "brains": "brain_children",
}


def make_gallery(app):
    """Run each example, and write a page with its source, its picture and what it prints."""
    out = DOCS / "_generated"
    shutil.rmtree(out, ignore_errors=True)
    out.mkdir()
    shared = os.environ.get("DUALDWC_SHARED")
    page = []
    for name, data in EXAMPLES.items():
        script = DOCS.parent / "examples" / f"{name}.py"
        module = ast.parse(script.read_text("utf-8"))
        title, _, about = ast.get_docstring(module).partition("\n\n")
        page += [f"{title}\n{'-' * len(title)}", about]
        page += [f".. literalinclude:: /../examples/{name}.py\n   :lines: {module.body[1].lineno}-"]
        if data and not shared:
            continue
        arguments = [Path(shared, "data", data).resolve()] if data else []
        env = {**os.environ, "MPLBACKEND": "Agg"}
        printed = subprocess.check_output([sys.executable, script, *arguments], cwd=out, env=env)
        first = textwrap.indent(printed.decode().split("\n\n")[0], "   ")
        page += [f".. image:: /_generated/{name}.png\n   :alt: {title}"]
        page += [f".. code-block:: text\n\n{first}"]
    (out / "gallery.txt").write_text("\n\n".join(page) + "\n", "utf-8")


def make_chart(app):
    """Draw the first table of performance.rst, so that its figures are written only once."""
    table = (DOCS / "performance.rst").read_text("utf-8").split(":header: ")[1].split("\n\n")[1]
    names, _, *columns = zip(*csv.reader(table.splitlines(), skipinitialspace=True))
    ax = Figure(figsize=(7, 3.8), layout="constrained").add_subplot()
    styles = ("warm", "o", BLUE), ("cold", "s", "black"), ("plain", "^", ORANGE)
    for column, (label, marker, colour) in zip(columns, styles):
        ax.plot([float(x or "nan") for x in column], names, marker, color=colour, label=label)
    ax.axvline(1, color="black", linewidth=0.8, zorder=1)
    ax.set(xscale="log", xlabel="times igraph's coreness() on the same graphs")
    ax.xaxis.set_major_formatter("{x:g}")
    ax.invert_yaxis()
    ax.grid(axis="y", color=PALE)
    ax.legend(loc="upper right")
    ax.figure.savefig(DOCS / "_generated" / "performance.png", dpi=150)


def setup(app):
    app.connect("builder-inited", make_gallery)
    app.connect("builder-inited", make_chart)

"""What each subcommand does. Results go to standard output, and notes to standard error."""

from __future__ import annotations

import json
import math
import sys
import warnings
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

import igraph as ig

from .. import datasets
from ..analysis import comparison
from ..io import reader
from ..report import plotting
from ..report.table import Table, printable
from ..solver import api

FORMAT_VERSION = 1

_READ_OPTIONS = (
    "columns", "header", "encoding", "format", "max_bytes", "max_line_length", "max_vertices",
)  # fmt: skip
_LAYERS_LISTED = 40


def note(text: str, kind: str = "note") -> None:
    print(f"dualdwc: {kind}: {printable(text)}", file=sys.stderr)


def demo(arguments: Namespace) -> None:
    """Solve the paper's block model; no file is needed."""
    G, H = datasets.block_model()
    frontier = api.dual_dwc_frontier(G, H)
    rows = frontier._table()
    for row in rows:
        blocks = Counter(G.vs[frontier[row["k"]].vertices]["block"])
        row["blocks"] = " ".join(f"{block}:{count}" for block, count in sorted(blocks.items()))
    introduction = (
        "Five blocks of 50 vertices. Block 5 is best connected in G, and block 1 densest in H.\n"
        "For each k, the k-edge-connected set of G with the highest minimum degree in H, and how\n"
        "many vertices it takes from each block:\n"
    )
    _emit(arguments, f"{introduction}\n{rows}", rows=rows)


def layers(arguments: Namespace) -> None:
    """Show what was read: the format, the layers and their sizes, and what was dropped."""
    reading = _read(arguments)
    n = len(reading.names)
    rows = Table(
        {
            "layer": layer.name,
            "id": layer.id,
            "vertices": n,
            "isolated": int((layer.edges.degrees(n) == 0).sum()),
            "edges": layer.edges.size,
            "loops": layer.loops,
            "repeats": layer.repeats,
        }
        for layer in reading.layers
    )
    files = [
        {
            "path": file.source.path,
            "format": file.contents.format,
            "columns": file.contents.columns,
            "inter_layer_edges": file.contents.inter_layer,
            "zero_weight_edges": file.contents.zero_weight,
            "notes": [entry.text for entry in file.source.notes],
        }
        for file in reading.files
    ]
    accounts = ("\n  ".join(map(printable, file.account(guesses=False))) for file in reading.files)
    _emit(arguments, "\n".join([*accounts, "", str(rows)]), rows=rows, files=files)


def solve(arguments: Namespace) -> None:
    """Find the optimum for one k."""
    problem = _problem(arguments)
    k, containing = arguments.k, arguments.containing
    best = api.dual_dwc(problem.G, problem.Hs, k, containing=containing, **problem.options)
    optima = best.optima
    extra = {}
    if best:
        ties = f" (the first of {len(optima)} optima)" if len(optima) > 1 else ""
        summary = (
            f"{len(best)} vertices, {k}-edge-connected in {problem.roles['connected']}, with "
            f"minimum degree {best.min_degree} in {', '.join(problem.roles['dense'])}{ties}"
        )
        text = "\n".join(map(printable, [summary, *best.names]))
    else:
        highest = extra["highest_feasible_k"] = api.highest_feasible_k(problem.G, containing)
        which = "No set that holds these vertices" if containing else "No set"
        advice = f"The highest feasible k is {highest}." if highest else "No k is feasible."
        text = f"{which} is feasible at k = {k}. {advice}"
        if arguments.json:
            note(text)
    _plot(arguments, best.plot if best else None)
    names = problem.G.vs["name"]
    _emit(
        arguments,
        text,
        k=k,
        min_degree=best.min_degree,
        size=len(best),
        vertices=best.names,
        optima=[[names[v] for v in optimum] for optimum in optima],
        **problem.roles,
        **extra,
    )


def frontier(arguments: Namespace) -> None:
    """Find the optimum for every k."""
    problem = _problem(arguments)
    found = api.dual_dwc_frontier(problem.G, problem.Hs, **problem.options)
    _plot(arguments, found.plot if found else None)
    _emit(arguments, str(found), rows=found._table(), **problem.roles)


def compare(arguments: Namespace) -> None:
    """Set the optimum beside the paper's baselines."""
    problem = _problem(arguments)
    table = comparison.compare(problem.G, problem.Hs, arguments.k, **problem.options)
    dense = problem.roles["dense"]
    for i, row in enumerate(table if len(dense) > 1 else ()):
        row["layer"] = dense[i % len(dense)]
    _plot(arguments, table.plot)
    # JSON has no NaN.
    rows = [
        {key: None if isinstance(x, float) and math.isnan(x) else x for key, x in row.items()}
        for row in table
    ]
    _emit(arguments, str(table), rows=rows, **problem.roles)


def _emit(arguments: Namespace, text: str, **fields: Any) -> None:
    for remark in arguments.notes:
        note(remark)
    print(json.dumps({"format_version": FORMAT_VERSION, **fields}) if arguments.json else text)


def _plot(arguments: Namespace, draw: Callable[[], Any] | None) -> None:
    if arguments.plot and draw is None:
        note(f"there is nothing to draw, so {arguments.plot} was not written")
    elif arguments.plot and draw:
        with warnings.catch_warnings(record=True) as caught:
            plotting.save(draw, arguments.plot)
        for warning in caught[:1]:  # such as a glyph that the font lacks
            note(str(warning.message))


def _read(arguments: Namespace) -> reader.Reading:
    with warnings.catch_warnings(record=True) as caught:  # igraph's parsers warn
        reading = reader.read(arguments.files, **{o: getattr(arguments, o) for o in _READ_OPTIONS})
    for warning in caught:
        note(str(warning.message))
    for guess in reading.guesses():
        note(guess)
    return reading


class _Problem(NamedTuple):
    G: ig.Graph
    Hs: list[ig.Graph]
    roles: dict[str, Any]
    options: dict[str, Any]


def _problem(arguments: Namespace) -> _Problem:
    if arguments.plot:
        plotting.require_matplotlib()  # before the long part
    reading = _read(arguments)
    connected, dense = _choose_layers(reading, arguments.connected, arguments.dense or [])
    # Shown with the result, so that a call that fails has just its one message.
    arguments.notes = ["; ".join(file.account()[:2]) for file in reading.files]
    roles = {"connected": connected.name, "dense": [layer.name for layer in dense]}
    arguments.notes.append(f"G is {connected.name}, and H is {', '.join(roles['dense'])}")
    options = {"method": arguments.method, "progress": sys.stderr.isatty()}
    return _Problem(reading.graph(connected), [reading.graph(h) for h in dense], roles, options)


def _choose_layers(
    reading: reader.Reading, connected: str | None, dense: list[str]
) -> tuple[reader.Layer, list[reader.Layer]]:
    known = reading.layers
    where = ", ".join(file.source.path for file in reading.files[:3])
    listing = ", ".join(
        layer.name if layer.id == layer.name else f"{layer.name} (id {layer.id})"
        for layer in known[:_LAYERS_LISTED]
    )
    if len(known) > _LAYERS_LISTED:
        listing += f" and {len(known) - _LAYERS_LISTED} more, which dualdwc layers lists"
    by_name = {layer.id: layer for layer in known} | {layer.name: layer for layer in known}
    for name in (connected, *dense):
        if name is not None and name not in by_name:
            raise ValueError(f"{where}: there is no layer {name!r}; the layers are {listing}")
    g = None if connected is None else by_name[connected]
    hs = list(dict.fromkeys(by_name[name] for name in dense))
    if g and hs:
        return g, hs
    others = [layer for layer in known if layer is not g and layer not in hs]
    if len(known) == 1:
        raise ValueError(
            f"{where}: there is only one layer, {listing}; give a second file, or name that "
            "layer for both --connected and --dense"
        )
    if not others or (len(reading.files) == 1 and len(known) > 2):
        raise ValueError(
            f"{where}: choose layers with --connected and --dense; the layers are {listing}"
        )
    g = g or others.pop(0)
    return g, hs or others

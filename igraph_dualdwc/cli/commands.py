"""What each subcommand does."""

from __future__ import annotations

from argparse import Namespace
from functools import partial
from typing import Any

import numpy as np

from ..analysis import comparison, explanations
from ..api import exact
from ..api.heuristic import dual_dwc_average, dual_dwc_modules
from ..api.problem import vertex_ids
from ..connectivity.chooser import BackendChooser
from ..layers import figures
from ..network.align import Network, unclashed
from ..results.dual_subgraph import DualSubgraph, first_names, summary
from ..results.frontier import remark
from ..results.subgraphs import overview
from ..results.table import Table, of_columns, printable
from . import problems
from .output import emit, without_nan
from .problems import Problem

# From this size on, nobody reads, draws or follows up a set.
_TOO_MANY_TO_READ = 100


def layers(arguments: Namespace) -> None:
    """Show what was read and dropped, how high k can go in each layer, and their overlap."""
    reading = problems.read(arguments, arguments.files)
    problems.warn_of_guesses(reading)
    n, rows = len(reading.names), Table()
    kept = [problems.thresholded(arguments, n, layer)[0] for layer in reading.layers]
    more = figures(n, [layer.name for layer in reading.layers], kept)
    for layer, edges, own in zip(reading.layers, kept, more):
        row: dict[str, Any] = {"layer": layer.name, "id": layer.id, "vertices": n}
        row |= {"isolated": int((edges.degrees(n) == 0).sum()), "edges": edges.size}
        row |= {"loops": layer.loops, "repeats": layer.repeats}
        if edges.w is not None:
            ends = [edges.w.min().item(), edges.w.max().item()] if edges.size else [None] * 2
            row |= dict(zip(("min_weight", "max_weight"), ends))
        rows.append(row | own)
    files = [
        {"path": file.source.path, **file.summary, "notes": [n.text for n in file.source.notes]}
        for file in reading.files
    ]
    accounts = ("\n  ".join(map(printable, file.account(guesses=False))) for file in reading.files)
    emit(arguments, "\n".join([*accounts, "", str(rows)]), rows.write, rows=rows, files=files)


def solve(arguments: Namespace) -> None:
    """Find the optimum for one k."""
    problem = problems.problem(arguments)
    k, containing, roles = arguments.k, arguments.containing, problem.roles
    extra: dict[str, Any] = {}
    if not arguments.average:
        best = exact.dual_dwc(problem.G, problem.Hs, k, containing=containing, **problem.options)
    elif containing:
        raise ValueError(
            "--average cannot hold given vertices; leave out --containing, or --average"
        )
    else:
        best = dual_dwc_average(problem.G, problem.Hs, k, **problem.options)
        extra |= {"average_degree": best.average_degree, "upper_bound": best.upper_bound}
    if best:
        text = "\n".join(map(printable, [summary(best, "with "), *best.names]))
        arguments.hints += [] if arguments.average else _hints(best, problem)
    else:
        text, extra["highest_feasible_k"] = _nothing_feasible(arguments, problem)
        arguments.notes += [text] * arguments.json
    names = problem.G.names or []
    if arguments.attributes:
        extra["rows"] = table = best.to_table(attributes=True)
        text = f"{printable(summary(best, 'with '))}\n{table}" if best else text
    emit(
        arguments,
        text,
        partial(best.write, attributes=arguments.attributes),
        partial(best.plot, kind=arguments.kind, color=arguments.color) if best else None,
        k=k,
        min_degree=best.min_degree,
        size=len(best),
        vertices=best.names,
        optima=[[names[v] for v in optimum] for optimum in best.optima],
        **roles,
        **extra,
    )


def _nothing_feasible(arguments: Namespace, problem: Problem) -> tuple[str, float]:
    containing = getattr(arguments, "containing", None)
    highest = exact.highest_feasible_k(problem.G, containing, arguments.capacity)
    which = "No set that holds these vertices" if containing else "No set"
    advice = f"The highest feasible k is {highest}." if highest else "No k is feasible."
    return f"{which} is feasible at k = {arguments.k}. {advice}", highest


def _hints(best: DualSubgraph, problem: Problem) -> list[str]:
    g, h = problem.roles["connected"], ", ".join(problem.roles["dense"])
    if best.min_degree == 0:
        return [
            f"an optimum of 0 means that each set that {g} holds together at this k has a vertex "
            f"with no neighbour in {h}, so this one is no finding; try a lower k, or other layers"
        ]
    if len(best) >= _TOO_MANY_TO_READ:
        size = max(30, 2 * int(best.k)) if "capacity" not in problem.options else 30
        return [
            "the optimum is a maximal set, so it holds every vertex that can keep up; for a few "
            f"sets small enough to read, try dualdwc modules with --max-size {size}"
        ]
    return []


def modules(arguments: Namespace) -> None:
    """Search for several sets that are small enough to read."""
    problem, k = problems.problem(arguments), arguments.k
    asked = {name: getattr(arguments, name) for name in ("max_size", "seed", "effort")}
    options = {"top": arguments.top or 10, "containing": arguments.containing, **problem.options}
    found = dual_dwc_modules(problem.G, problem.Hs, k, **asked, **options)
    lines = []
    for i, module in enumerate(found):
        lines.append(printable(f"module {i}: {summary(module, 'with ')}"))
        lines.append(printable(f"  {first_names(module, len(module))}"))
    if not found:
        text, highest = _nothing_feasible(arguments, problem)
        lines = [
            text if highest < k else "No module was found. Try a higher --max-size, or a lower k."
        ]
    fields = {"k": k, "rows": overview(found, in_full=True), **asked, **problem.roles}
    if arguments.attributes:
        fields["members"] = table = found.to_table(attributes=True)
        lines = [*lines[::2], str(table)] if found else lines
    emit(
        arguments,
        "\n".join(lines),
        partial(found.write, attributes=arguments.attributes),
        partial(found.plot, color=arguments.color) if found else None,
        **fields,
    )


def explain(arguments: Namespace) -> None:
    """Say why a vertex is in the optimum, or not."""
    problem, k = problems.problem(arguments), arguments.k
    network = Network.of(problem.G, problem.Hs, arguments.weights, arguments.capacity)
    ids = (
        vertex_ids(network, arguments.vertex, "name") if arguments.vertex else np.arange(network.n)
    )
    chooser, progress = BackendChooser(arguments.method), problem.options["progress"]
    rows, optimum = explanations.explained(network, k, ids, chooser, progress)
    text = "\n".join(printable(explanations.sentence(network, k, optimum, row)) for row in rows)
    best = None if optimum < 0 else optimum
    emit(arguments, text, rows.write, k=k, min_degree=best, rows=rows, **problem.roles)


def peaks(arguments: Namespace) -> None:
    """Find the local optima: the other dense spots, best first."""
    problem, k = problems.problem(arguments), arguments.k
    found = exact.dual_dwc_peaks(problem.G, problem.Hs, k, top=arguments.top, **problem.options)
    members = of_columns(
        ("name", "peak", "min_degree"),
        ((name, i, peak.min_degree) for i, peak in enumerate(found) for name in peak.names),
    )
    for row, own in zip(members, found.to_table(attributes=True) if arguments.attributes else ()):
        row |= {unclashed(key, row): own[key] for key in list(own)[2:]}
    text = str(overview(found)) if found else _nothing_feasible(arguments, problem)[0]
    draw = partial(found.plot, color=arguments.color) if found else None
    emit(arguments, text, members.write, draw, k=k, rows=overview(found, True), **problem.roles)


def frontier(arguments: Namespace) -> None:
    """Find the optimum for every k."""
    problem = problems.problem(arguments)
    found = exact.dual_dwc_frontier(problem.G, problem.Hs, **problem.options)
    rows = found.to_table()
    arguments.hints.append(remark(found))
    fields = {"rows": rows, **problem.roles, "g_matters_from": found.g_matters_from}
    emit(arguments, str(found), rows.write, found.plot if found else None, **fields)


def compare(arguments: Namespace) -> None:
    """Set the optimum beside the paper's baselines."""
    problem = problems.problem(arguments)
    table = comparison.compare(
        problem.G, problem.Hs, arguments.k, average=arguments.average, **problem.options
    )
    dense = problem.roles["dense"]
    for i, row in enumerate(table if len(dense) > 1 else ()):
        row["layer"] = dense[i % len(dense)]
    emit(arguments, str(table), table.write, table.plot, rows=without_nan(table), **problem.roles)

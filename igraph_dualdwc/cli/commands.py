"""What each subcommand does."""

from __future__ import annotations

from argparse import Namespace
from collections import Counter
from pathlib import Path
from typing import Any

from .. import datasets
from ..analysis import comparison
from ..analysis.groups import group_test
from ..analysis.significance import significance
from ..io.meaning.selection import files_in
from ..report.table import Table, of_columns, of_strengths, printable
from ..solver import api
from ..solver.result import first_names, held_of, noun_of
from . import problems
from .output import emit, without_nan

_NAMES_A_PEAK = 5
_VERTICES_SHOWN = 10


def demo(arguments: Namespace) -> None:
    """Solve the paper's block model; no file is needed."""
    G, H = datasets.block_model()
    frontier = api.dual_dwc_frontier(G, H)
    rows = frontier.to_table()
    for row in rows:
        blocks = Counter(G.vs[frontier[row["k"]].vertices]["block"])
        row["blocks"] = " ".join(f"{block}:{count}" for block, count in sorted(blocks.items()))
    introduction = (
        "Five blocks of 50 vertices. Block 5 is best connected in G, and block 1 densest in H.\n"
        "For each k, the k-edge-connected set of G with the highest minimum degree in H, and how\n"
        "many vertices it takes from each block:\n"
    )
    emit(arguments, f"{introduction}\n{rows}", rows, rows=rows)


def layers(arguments: Namespace) -> None:
    """Show what was read: the format, the layers and their sizes, and what was dropped."""
    reading = problems.read(arguments, arguments.files)
    problems.warn_of_guesses(reading)
    n, rows = len(reading.names), Table()
    for layer in reading.layers:
        edges = problems.thresholded(arguments, n, layer)[0]
        row: dict[str, Any] = {"layer": layer.name, "id": layer.id, "vertices": n}
        row |= {"isolated": int((edges.degrees(n) == 0).sum()), "edges": edges.size}
        row |= {"loops": layer.loops, "repeats": layer.repeats}
        if edges.w is not None:
            ends = [edges.w.min().item(), edges.w.max().item()] if edges.size else [None] * 2
            row |= dict(zip(("min_weight", "max_weight"), ends))
        rows.append(row)
    files = [
        {"path": file.source.path, **file.summary, "notes": [n.text for n in file.source.notes]}
        for file in reading.files
    ]
    accounts = ("\n  ".join(map(printable, file.account(guesses=False))) for file in reading.files)
    emit(arguments, "\n".join([*accounts, "", str(rows)]), rows, rows=rows, files=files)


def solve(arguments: Namespace) -> None:
    """Find the optimum for one k."""
    problem = problems.problem(arguments)
    k, containing, roles = arguments.k, arguments.containing, problem.roles
    best = api.dual_dwc(problem.G, problem.Hs, k, containing=containing, **problem.options)
    optima = best.optima
    extra = {}
    if best:
        ties = f" (the first of {len(optima)} optima)" if len(optima) > 1 else ""
        summary = (
            f"{len(best)} vertices, {held_of(best)} in {roles['connected']}, with minimum "
            f"{noun_of(best)} {best.min_degree} in {', '.join(roles['dense'])}{ties}"
        )
        text = "\n".join(map(printable, [summary, *best.names]))
    else:
        highest = api.highest_feasible_k(problem.G, containing, arguments.capacity)
        extra["highest_feasible_k"] = highest
        which = "No set that holds these vertices" if containing else "No set"
        advice = f"The highest feasible k is {highest}." if highest else "No k is feasible."
        text = f"{which} is feasible at k = {k}. {advice}"
        arguments.notes += [text] * arguments.json
    names = problem.G.names or []
    emit(
        arguments,
        text,
        best,
        (lambda: best.plot(kind=arguments.kind)) if best else None,
        k=k,
        min_degree=best.min_degree,
        size=len(best),
        vertices=best.names,
        optima=[[names[v] for v in optimum] for optimum in optima],
        **roles,
        **extra,
    )


def peaks(arguments: Namespace) -> None:
    """Find the local optima: the other dense spots, best first."""
    problem, k = problems.problem(arguments), arguments.k
    found = api.dual_dwc_peaks(problem.G, problem.Hs, k, top=arguments.top, **problem.options)
    rows = [
        {"peak": i, "min_degree": peak.min_degree, "size": len(peak), "vertices": peak.names}
        for i, peak in enumerate(found)
    ]
    shown = Table(
        {**row, "vertices": first_names(peak, _NAMES_A_PEAK)} for row, peak in zip(rows, found)
    )
    of_strengths(shown, arguments.weights)
    members = of_columns(
        ("name", "peak", "min_degree"),
        ((name, i, peak.min_degree) for i, peak in enumerate(found) for name in peak.names),
    )
    text = str(shown) if found else f"No set is feasible at k = {k}."
    emit(arguments, text, members, k=k, rows=rows, **problem.roles)


def frontier(arguments: Namespace) -> None:
    """Find the optimum for every k."""
    problem = problems.problem(arguments)
    found = api.dual_dwc_frontier(problem.G, problem.Hs, **problem.options)
    rows = found.to_table()
    emit(arguments, str(found), rows, found.plot if found else None, rows=rows, **problem.roles)


def compare(arguments: Namespace) -> None:
    """Set the optimum beside the paper's baselines."""
    problem = problems.problem(arguments)
    table = comparison.compare(problem.G, problem.Hs, arguments.k, **problem.options)
    dense = problem.roles["dense"]
    for i, row in enumerate(table if len(dense) > 1 else ()):
        row["layer"] = dense[i % len(dense)]
    emit(arguments, str(table), table, table.plot, rows=without_nan(table), **problem.roles)


def _drawing(arguments: Namespace) -> dict[str, int]:
    return {"n_resamples": arguments.resamples, "seed": arguments.seed}


def test(arguments: Namespace) -> None:
    """Ask how often chance gives an optimum as high."""
    problem = problems.problem(arguments)
    asked = {"k": arguments.k, "null": arguments.null, **_drawing(arguments)}
    found = significance(problem.G, problem.Hs, n_jobs=arguments.jobs, **asked, **problem.options)
    fields = {"statistic": found.statistic, "pvalue": found.pvalue, **asked, **problem.roles}
    emit(arguments, printable(str(found)), found.to_table(), found.plot, **fields)


def groups(arguments: Namespace) -> None:
    """Ask whether two groups of subjects differ, with a folder for each and a file a subject."""
    paths = [files_in(Path(place)) for place in arguments.files]
    if both := {p.resolve() for p in paths[0]} & {p.resolve() for p in paths[1]}:
        raise ValueError(f"{min(both)} is in both groups; give each subject once")
    weighted, sides, matrices = arguments.weights or arguments.capacity, [], False
    for own in paths:
        reading = problems.read(arguments, own)
        sides.append([problems.graph(arguments, reading, x, weighted) for x in reading.layers])
        problems.warn_of_guesses(reading)
        matrices = matrices or reading.files[0].parts[0].matrix
    first, second = problems.on_all_vertices(sides, matrices)
    asked = {"k": arguments.k, "d": arguments.d, **_drawing(arguments)}
    options = problems.solving_options(arguments)
    found = group_test(
        first, second, statistic=arguments.statistic, n_jobs=arguments.jobs, **asked, **options
    )
    lowest = Table(sorted(found.vertices, key=lambda row: row["pvalue"])[:_VERTICES_SHOWN])
    text = f"{found}\n\nThe vertices with the lowest p, corrected over all of them:\n{lowest}"
    fields = {"statistic": found.statistic, "pvalue": found.pvalue, "vertices": found.vertices}
    emit(
        arguments, text, found.vertices, found.plot, **fields, **asked, measure=arguments.statistic
    )

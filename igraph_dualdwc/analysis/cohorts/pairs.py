"""Solve each subject's graph against each other's. Cohorts and group tests are built on this."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...connectivity.chooser import BackendChooser
from ...network.adapters import Adapter
from ...network.align import Network
from ...network.multiplex import Ints, Mask, Multiplex
from ...runtime import workers
from ...runtime.progress import Progress
from ...solver.feasible_sets import FeasibleSets, feasible_sets
from ...solver.optimum import OptimumSearch
from .subject import Subject
from .vertex_order import Ranks, common_ranks

# A task solves one G against several H, and handles about this many edges in all. That is enough
# to be worth sending to a worker, and few enough to keep the workers evenly busy.
_EDGES_PER_TASK = 400_000
# The fixed cost of solving a pair is about that of this many edges.
_OVERHEAD_IN_EDGES = 500


@dataclass(frozen=True)
class PairQuestion:
    """Which set to find for every pair, and the back end that finds it."""

    k: float
    #: The largest (k, d)-feasible set is found. If d is None, the optimum is.
    d: float | None
    chooser: BackendChooser


class SolvedPairs(NamedTuple):
    """The sets of one G, ``row``, against some of the H, ``columns``."""

    row: int
    columns: list[int]
    #: For each pair, the minimum degree of its set in H, or NaN if no set is feasible.
    min_degree: NDArray[np.float64]
    #: For each pair and each vertex of G, whether the set contains the vertex.
    in_set: Mask


class _Task(NamedTuple):
    """The work that one worker does at a time."""

    row: int
    columns: list[int]
    g: Adapter
    hs: Sequence[Adapter]
    #: The labels of G's maximal k-edge-connected subgraphs. Every feasible set lies inside one.
    subgraph_labels: Ints
    #: The order of G's vertices that decides between tied sets, unless that is G's own order.
    ranks: Ranks | None


def solve_pairs(
    rows: Sequence[Subject],
    columns: Sequence[Subject],
    question: PairQuestion,
    *,
    n_jobs: int | None,
    bar: Progress,
) -> Iterator[SolvedPairs]:
    """Solve each row as G against each column as H, except for a subject against itself."""
    _check_alignment([row.as_g for row in rows], [column.as_h for column in columns])
    ranks_by_row = common_ranks(rows)
    batches_by_row = _column_batches(rows, columns)
    batches = [batch for row_batches in batches_by_row for batch in row_batches]

    def tasks() -> Iterator[tuple[_Task, PairQuestion]]:
        for row, row_batches in enumerate(batches_by_row):
            if not row_batches:
                continue
            g = rows[row].as_g
            subgraph_labels = _k_edge_subgraph_labels(g, question)
            for batch in row_batches:
                hs = [columns[column].as_h for column in batch]
                yield _Task(row, batch, g, hs, subgraph_labels, ranks_by_row[row]), question

    done, total = 0, sum(len(batch) for batch in batches)
    bar.report(done, total)
    for solved in workers.run(_solve, tasks(), len(batches), n_jobs):
        done += len(solved.columns)
        bar.report(done, total)
        question.chooser.forecast.update(done, total)
        yield solved


def _column_batches(rows: Sequence[Subject], columns: Sequence[Subject]) -> list[list[list[int]]]:
    """For each row, divide the columns that it is solved against into one batch for each task."""
    mean_g_edges = np.mean([row.as_g.scaled_edges[0].size for row in rows])
    mean_h_edges = np.mean([column.as_h.scaled_edges[0].size for column in columns])
    batch_size = max(1, int(_EDGES_PER_TASK / (mean_g_edges + mean_h_edges + _OVERHEAD_IN_EDGES)))
    batches_by_row = []
    for row in rows:
        others = [index for index, column in enumerate(columns) if not row.is_same_object(column)]
        starts = range(0, len(others), batch_size)
        batches_by_row.append([others[start : start + batch_size] for start in starts])
    return batches_by_row


def _check_alignment(gs: Sequence[Adapter], hs: Sequence[Adapter]) -> None:
    """Raise or warn if the graphs' vertices do not match.

    This is done before the work is sent out, because a worker's warnings never reach the caller.
    """
    gs, hs = _one_for_each_vertex_list(gs), _one_for_each_vertex_list(hs)
    # Constructing a Network runs the checks. The Network itself is not needed.
    for h in hs:
        Network([gs[0], h])
    for g in gs[1:]:
        Network([g, hs[0]])


def _one_for_each_vertex_list(graphs: Sequence[Adapter]) -> list[Adapter]:
    representatives: dict[Hashable, Adapter] = {}
    for graph in graphs:
        representatives.setdefault((graph.n, repr(graph.keys)), graph)
    return list(representatives.values())


def _k_edge_subgraph_labels(g: Adapter, question: PairQuestion) -> Ints:
    edges, scale = g.scaled_edges
    g_alone = Multiplex.of(g.n, edges, scales=(scale,))
    return question.chooser.feasible_labels(g_alone, scale.level(question.k), 0)


def _solve(task: _Task, question: PairQuestion) -> SolvedPairs:
    """Solve the pairs of one task. This runs in a worker."""
    g, chooser = task.g, question.chooser
    min_degree = np.full(len(task.hs), np.nan)
    in_set = np.zeros((len(task.hs), g.n), bool)
    k_level = g.scaled_edges[1].level(question.k)
    search = OptimumSearch(chooser, k_level)
    for index, h in enumerate(task.hs):
        pair = _aligned(g, h)
        h_scale = pair.scales[1]
        if question.d is None:
            sets = search.optimum(pair, task.subgraph_labels)
        else:
            d_level = h_scale.level(question.d)
            sets = feasible_sets(chooser, pair, k_level, d_level, within=task.subgraph_labels)
        if sets is None:
            continue
        in_set[index, _chosen_set(sets, task.ranks)] = True
        # For an optimum, sets.d is its minimum degree. For a given d it is only a lower bound.
        level = sets.d if question.d is None else _min_level_in_h(pair, in_set[index])
        min_degree[index] = h_scale.value(level)
    return SolvedPairs(task.row, task.columns, min_degree, in_set)


def _chosen_set(sets: FeasibleSets, ranks: Ranks | None) -> Ints | list[int]:
    """Return the largest set. Among equally large ones, the one with the earliest vertex wins."""
    if ranks is None:
        return sets.first
    return min(sets.vertex_sets, key=lambda members: (-len(members), ranks[members].min()))


def _aligned(g: Adapter, h: Adapter) -> Multiplex:
    """Return the two graphs as layers on the vertices of G."""
    if g.n != h.n or g.keys != h.keys:
        return Network([g, h], quiet=True).multiplex
    (g_edges, g_scale), (h_edges, h_scale) = g.scaled_edges, h.scaled_edges
    return Multiplex.of(g.n, g_edges, h_edges, scales=(g_scale, h_scale))


def _min_level_in_h(pair: Multiplex, in_set: Mask) -> int:
    """Return the minimum degree or strength of a set in H, as a level of H's scale."""
    edges = pair.layers[1]
    inside = edges.where(in_set[edges.u] & in_set[edges.v])
    return int(pair.scales[1].levels(inside.strengths(pair.n)[in_set].min()))

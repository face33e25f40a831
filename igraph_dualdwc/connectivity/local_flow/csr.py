"""Kernels that build adjacency arrays in compressed sparse row (CSR) form."""

from __future__ import annotations

from ...network.multiplex import Adjacency
from ...runtime.kernels import Int32Array, Int64Array, int32_full, int64_zeros, kernel


@kernel
def add_layer(
    graph: Adjacency, first_row: int, n: int, u: Int32Array, v: Int32Array, weights: Int64Array
) -> None:
    """Write the edges ``u[i] -- v[i]`` into n rows of the graph, by a counting sort.

    All rows before ``first_row`` must have been written. Empty ``weights`` stand for weights of 1.
    """
    indptr, indices, data = graph
    # A row's cursor first counts its arcs, then points at its next free arc, and ends as the
    # start of the next row, which is the entry of indptr that it occupies.
    cursor = indptr[first_row + 1 : first_row + n + 1]
    for edge in range(len(u)):
        cursor[u[edge]] += 1
        cursor[v[edge]] += 1
    row_start = indptr[first_row]
    for vertex in range(n):
        degree = cursor[vertex]
        cursor[vertex] = row_start
        row_start += degree
    for edge in range(len(u)):
        source, target = u[edge], v[edge]
        arc, reverse_arc = cursor[source], cursor[target]
        indices[arc], indices[reverse_arc] = target, source
        cursor[source], cursor[target] = arc + 1, reverse_arc + 1
        if len(data):
            data[arc] = data[reverse_arc] = weights[edge] if len(weights) else 1


@kernel
def quotient(graph: Adjacency, vertices: Int32Array, labels: Int32Array) -> Adjacency:
    """Return the graph that has one vertex for each label, without loops.

    ``vertices`` lists the labelled vertices in the order of their labels, which run from 0 without
    gaps. All other vertices must have a negative label, and are dropped. Parallel edges are merged
    if the graph has weights, and are kept if it has none.
    """
    indptr, indices, data = graph
    new_n = labels[vertices[len(vertices) - 1]] + 1
    max_arcs = 0
    for vertex in vertices:
        max_arcs += indptr[vertex + 1] - indptr[vertex]
    new_indptr, new_indices = int32_full(new_n + 1, 0), int32_full(max_arcs + 1, 0)
    new_data = int64_zeros(max_arcs if len(data) else 0)
    # The latest arc that leads to each new vertex. It is in the current row if it is late enough.
    latest_arc_to = int32_full(new_n if len(data) else 0, -1)
    arc_count = 0
    for vertex in vertices:
        source = labels[vertex]
        if len(data):
            for arc in range(indptr[vertex], indptr[vertex + 1]):
                target = labels[indices[arc]]
                if target != source and target >= 0:
                    if latest_arc_to[target] < new_indptr[source]:
                        latest_arc_to[target] = arc_count
                        new_indices[arc_count] = target
                        arc_count += 1
                    new_data[latest_arc_to[target]] += data[arc]
        else:
            for neighbour in indices[indptr[vertex] : indptr[vertex + 1]]:
                # The arc is always written, and is overwritten next time if it does not count.
                # That avoids a branch that the processor cannot predict.
                target = labels[neighbour]
                new_indices[arc_count] = target
                arc_count += (target != source) & (target >= 0)
        new_indptr[source + 1] = arc_count
    return Adjacency(new_indptr, new_indices, new_data)

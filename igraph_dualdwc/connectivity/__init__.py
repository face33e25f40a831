"""Find the maximal (k, d)-feasible sets of a multiplex.

There are two back ends, and neither knows of the other. `gomory_hu` follows the paper, on igraph
and numpy. `local_flow` works on flat arrays, and numba can compile it. `backend` describes the
interface that both implement, and `chooser` decides which of them runs.

Two terms are used throughout:

* *Labels* describe disjoint vertex sets: each vertex has the number of its set, or -1 for none.
* The *demand* is the degree or strength that each vertex must have in each layer: k in G and d in
  each H, in units of weight. It is an array with a row for each layer and a column for each vertex.
"""

"""A tabu search for *modules*: feasible sets with a limited number of vertices.

The problem is NP-hard, since maximum clique is a special case. ``module_search`` directs the
search. It runs ``tabu_search`` many times, each time inside a small subgraph that ``pools``
chooses, and ``bounds`` proves how good a module can be at most. The exact solver narrows the
search and checks every set that is reported.
"""

"""Feasible sets of a limited size. That holds maximum clique, so this is a search.

``hunt`` finds one module after another: ``swaps`` walks among the vertices that ``pools`` gives it,
and ``bounds`` proves what cannot be found. The exact solver narrows the search and checks each set.
"""

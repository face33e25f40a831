"""The back end that follows the paper: peeling in numpy, and cuts by igraph's Gomory-Hu trees.

Read `peel_and_split` first, then `recursion` and `tree`. `cores` does the peeling. `special_cases`
and `reductions` only make the recursion faster.
"""

"""The exact algorithms. They take arrays and return arrays, and know nothing of names or results.

Read `feasible_sets` first, which asks the one question that all the others are built on. `optimum`
searches over d, `all_k` repeats that for every k, and `hierarchy` finds the level of each vertex.
`trials` chooses the values of d for `optimum`, and `hubs` only makes it faster.

Here k and d are always *levels*: integers that `Scale` has converted from the values of the caller.
"""

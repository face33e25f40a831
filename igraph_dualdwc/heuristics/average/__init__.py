"""The feasible set of highest average degree. That is NP-hard, so this is a search with a proof.

``certificate`` checks a bound, ``relaxation`` finds the numbers for it, and ``moves`` makes sets of
what that favours. ``hunt`` takes turns between them. Here a set's *density* is the weight of its
edges in H over its size, which is half its average degree.
"""

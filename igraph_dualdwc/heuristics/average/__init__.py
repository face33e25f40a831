"""A search for the k-edge-connected set with the highest average degree, which is NP-hard.

In this folder, the *density* of a set is the weight of its edges in H divided by its size. That is
half its average degree.

``relaxation`` approximately solves a linear program. ``certificate`` turns the dual solution into
a proved upper bound, and ``local_search`` turns the primal solution into feasible sets.
``average_search`` alternates between these until the bound and the best set are close.
"""

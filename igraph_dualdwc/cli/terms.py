"""The definitions that the help of several commands shows."""

K = (
    "k: a set is feasible if it is k-edge-connected in the layer G, that is, if it stays "
    "connected after any k - 1 of its edges are removed."
)
MIN_DEGREE = (
    "Minimum degree: the fewest neighbours that any member has inside the set, in the layer H."
)
OPTIMUM = "Optimum: the feasible set with the highest minimum degree."
P_VALUE = (
    "p: the share of draws that are at least as extreme as the observed value. With random draws, "
    "the observed value counts as one more draw."
)

"""The definitions that the help of several commands shows."""

K = "k: the set stays connected in the layer G after any k - 1 of its edges are removed."
MIN_DEGREE = (
    "Minimum degree: the fewest neighbours that any member has inside the set, in the layer H."
)
OPTIMUM = "Optimum: the set with the highest minimum degree at that k."
P_VALUE = "p: the share of random draws that are at least as extreme as the observed value."

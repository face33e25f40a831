"""Choosing k

The frontier shows how much minimum degree in H each increase of k costs.
"""

import igraph_dualdwc as dwc

G, H = dwc.datasets.block_model(seed=0)
frontier = G.dual_dwc_frontier(H)
print(frontier)
print("Unbeaten (k, d):", frontier.pareto)

frontier.plot().figure.savefig("choosing_k.png")

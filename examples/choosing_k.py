"""Choosing k

The frontier shows what each step in connectivity costs in density.
"""

import igraph_dualdwc as dwc

G, H = dwc.datasets.block_model(seed=0)
frontier = G.dual_dwc_frontier(H)
print(frontier)
print("Unbeaten (k, d):", frontier.pareto)

frontier.plot().figure.savefig("choosing_k.png")

"""The block model, with all baselines

As k grows the answer moves towards block 5. Each baseline offers one connectivity.
"""

from collections import Counter

import igraph_dualdwc as dwc

for seed in range(5):
    G, H = dwc.datasets.block_model(seed=seed)
    frontier = G.dual_dwc_frontier(H)
    sets = {f"k={k}": frontier[k].vertices for k in (2, 6, 10, 14, len(frontier))}
    sets |= {f"BFF-{v}": dwc.baselines.bff([G, H], v) for v in ("MM", "MA", "AM", "AA")}
    sets["k-CCO"] = dwc.baselines.connected_core(G, H)
    sets["DCS"] = dwc.baselines.densest_connected(G, H)
    table = dwc.Table()
    for name, vertices in sets.items():
        blocks = Counter(G.vs[vertices]["block"])
        reached = dwc.describe(G, H, vertices)[0]["edge_connectivity"]
        shares = {f"block {block}": blocks[block] for block in range(1, 6)}
        table.append({f"seed {seed}": name, "connectivity": reached, **shares})
    print(table, end="\n\n")

G, H = dwc.datasets.block_model(seed=0)
dwc.compare(G, H, ks=[2, 6, 10, 14]).plot().figure.savefig("block_model.png")

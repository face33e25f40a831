from . import SOLVING, WEIGHED

FUNCTIONS = {
    "dual_dwc": f"G, H, k, *, containing=None, by=None, {WEIGHED}",
    "dual_dwc_collection": f"G, Hs, k, *, containing=None, by=None, {WEIGHED}",
    "dual_dwc_components": f"G, H, k, d, *, {WEIGHED}",
    "dual_dwc_frontier": f"G, H, *, {WEIGHED}",
    "dual_dwc_peaks": f"G, H, k, *, top=None, {WEIGHED}",
    "dual_coreness": f"G, H, k, *, {WEIGHED}",
    "k_edge_subgraphs": f"G, k, *, capacity=None, {SOLVING}",
    "k_edge_coreness": f"G, *, capacity=None, {SOLVING}",
    "dual_dwc_modules": "G, H, k, *, max_size, top=10, containing=None, by=None, seed=0, "
    f"effort=1.0, {WEIGHED}",
    "dual_dwc_average": f"G, H, k, *, {WEIGHED}",
    "explain": f"G, H, k, vertices=None, *, by=None, {WEIGHED}",
    "compare": f"G, H, ks, *, average=False, {SOLVING}",
    "describe": "G, H, vertices, *, by=None, weights=None, capacity=None",
    "split_layers": "graph, attribute",
    "threshold": "matrix, *, density=None, at_least=None, absolute=False",
    "baselines.bff": "graphs, variant",
    "baselines.connected_core": "G, H, *, d=None",
    "baselines.densest_connected": "G, H",
}
PROPERTIES = set()

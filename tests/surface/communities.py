from . import WEIGHED

FUNCTIONS = {
    "community_cores": f"G, H, k, *, partition=None, seed=0, {WEIGHED}",
    "join_layers": "layers, *, name=None",
}
PROPERTIES = set()

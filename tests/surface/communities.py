from . import WEIGHED

FUNCTIONS = {
    "community_cores": f"G, H, k, *, partition=None, seed=0, {WEIGHED}",
    "community_significance": "found, *, null='relabel', coordinates=None, hemisphere=None, "
    "n_resamples=199, seed=0, n_jobs=None, method='auto', progress=False",
    "match_groups": "found, known",
    "join_layers": "layers, *, name=None",
    "dual_dwc_communities": "G, H, k=1, *, d=1, resolution=0.2, min_size=3, confidence=None, "
    f"around=None, by=None, seed=0, {WEIGHED}",
    "Communities.to_table": "self, *, attributes=False, per='vertex', settings=False",
    "Communities.write": "self, path, *, attributes=False",
    "Communities.plot": "self, *, color=None, palette=None, layout=None, label=None, start=0",
}
PROPERTIES = {"Communities.cores", "Communities.resolution"}

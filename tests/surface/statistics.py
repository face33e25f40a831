from . import SPREAD

FUNCTIONS = {
    "significance": "G, H, k, *, containing=None, by=None, null='relabel', coordinates=None, "
    f"hemisphere=None, n_resamples=999, seed=0, {SPREAD}",
    "stability": "G, H, k, *, drop=0.05, containing=None, by=None, n_resamples=200, "
    f"seed=0, {SPREAD}",
    "Stability.plot": "self, *, ax=None",
    "datasets.connectome": "",
    "datasets.block_model": "*, between=0.002, seed=0",
    "Significance.plot": "self, *, ax=None",
    "Significance.to_table": "self",
    "Stability.to_table": "self, *, settings=False",
}
PROPERTIES = {
    "Significance.k",
    "Significance.null_distribution",
    "Significance.pvalue",
    "Significance.statistic",
    "Stability.jaccard",
    "Stability.min_degree",
    "Stability.vertices",
}

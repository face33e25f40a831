from . import SPREAD

FUNCTIONS = {
    "pairwise": f"Gs, Hs, k, *, d=None, {SPREAD}",
    "group_test": "first, second, k, *, d=None, statistic='size', subjects=None, strata=None, "
    "paired=False, covariates=None, categorical=(), missing='raise', "
    "names=('the first group', 'the second group'), "
    f"n_resamples=9999, seed=0, {SPREAD}",
    "Cohort.plot": "self, *, ax=None, label='all pairs'",
    "Cohort.to_table": "self",
    "GroupTest.plot": "self, *, ax=None, kind='null'",
    "GroupTest.to_table": "self",
}
PROPERTIES = {
    "Cohort.frequency",
    "Cohort.min_degree",
    "Cohort.size",
    "GroupTest.subjects",
    "GroupTest.vertices",
}

"""Questions that take many solves: cohorts, tests, communities and comparisons."""

"""The brain study

This solves all ordered pairs of different children at k = 14. Typically developed children (TD)
share larger sets than those with autism (ASD), as the paper reports. A test that reassigns whole
children finds that the difference is within chance. A t-test over the pairs would claim otherwise,
but it is not valid, because the pairs share children.

The data is from ABIDE, as prepared by Lanciano, Bonchi and Gionis (2020). Get the children data set
from the GitHub repository tlancian/contrast-subgraph, and run ``python brains.py FOLDER`` on the
folder that holds ``td`` and ``asd``.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib import pyplot

import igraph_dualdwc as dwc

if len(sys.argv) != 2:
    sys.exit(__doc__)


def read_group(folder_name):
    """Return a graph for each child whose file is in the folder."""
    files = sorted(Path(sys.argv[1], folder_name).iterdir())
    return list(dwc.read_layers(files).values())


td, asd = read_group("td"), read_group("asd")
figure, axes = pyplot.subplots(1, 2, figsize=(9, 4), sharey=True, layout="constrained")
for ax, title, d in zip(axes, ("Largest set with d = 1", "Optimum"), (1, None)):
    ax.set_title(title)
    for label, Gs, Hs in ("TD, TD", td, td), ("ASD, TD", asd, td), ("ASD, ASD", asd, asd):
        cohort = dwc.pairwise(Gs, Hs, k=14, d=d)
        cohort.plot(ax=ax, label=label)
        size, degree = np.nanmean(cohort.size), np.nanmean(cohort.min_degree)
        print(f"{title} ({label}): mean size {size:.6f}, mean minimum degree {degree:.6f}")
    print(dwc.group_test(td, asd, k=14, d=d, names=("TD", "ASD")))

figure.savefig("brains.png")

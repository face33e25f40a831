"""The brain study

All ordered pairs of different children, at k = 14. Typically developed children (TD) share larger
sets than those with autism (ASD), as the paper reports. With children as the unit, the difference
is within chance; a t-test over the pairs, which share children, would claim otherwise.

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

td, asd = (
    list(dwc.read_layers(sorted(Path(sys.argv[1], group).iterdir())).values())
    for group in ("td", "asd")
)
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

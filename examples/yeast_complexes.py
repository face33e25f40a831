"""Protein complexes of yeast

Which groups of proteins bind each other and also interact genetically more than chance would give,
and which known complexes are they? The few draws keep this example quick; use more for a paper.

The data is from Collins et al. (2007) and Costanzo et al. (2016), as rows of two genes and a score.
The complexes are those of CYC2008 (Pu et al. 2009), as rows of a gene and its complex. Put the
three files in a folder, under the names below, and run ``python yeast_complexes.py FOLDER``.
"""

import sys
from pathlib import Path

import igraph_dualdwc as dwc

if len(sys.argv) != 2:
    sys.exit(__doc__)
folder = Path(sys.argv[1])

files = [folder / "physical_collins2007.tsv", folder / "genetic_costanzo2016.tsv"]
physical, genetic = dwc.read_layers(files, weights=True).values()
found = physical.dual_dwc_communities(genetic, resolution="auto", confidence=True)
test = dwc.community_significance(found, n_resamples=39)
names = dwc.match_groups(found, folder / "complexes_cyc2008_named.tsv")

table = dwc.Table(tested | named for tested, named in zip(test, names))
table.write("yeast_complexes.csv")
print(dwc.Table(table[:6]))
found[:6].plot().savefig("yeast_complexes.png")

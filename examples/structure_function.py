"""Brain structure and function

Which regions work together the most, among those that fibres hold firmly together? Keeping the
strongest fifth of the correlations gives mostly visual and sensorimotor regions, which line up with
the fibres better than shuffled regions do. Keeping all gives two thirds of the cortex, and chance
does as well. Those are two tests, and neither allows for near regions being alike in both layers.

The data is from the Human Connectome Project, in the ENIGMA Toolbox (Larivière et al. 2021). Get
``strucMatrix_ctx.csv``, ``funcMatrix_ctx.csv`` and ``funcLabels_ctx.csv`` from the toolbox, and run
``python structure_function.py FOLDER``.
"""

import sys
from pathlib import Path

import igraph_dualdwc as dwc

if len(sys.argv) != 2:
    sys.exit(__doc__)

folder = Path(sys.argv[1])
files = folder / "strucMatrix_ctx.csv", folder / "funcMatrix_ctx.csv"
layers = dwc.read_layers(files, names=folder / "funcLabels_ctx.csv", weights=True)
structure, correlations = layers.values()
structure["name"], correlations["name"] = "structure", "function"

table = dwc.Table()
for density in 1, 0.2:
    function = dwc.threshold(correlations, density=density)
    best = structure.dual_dwc(function, k=4, weights=True)
    p = dwc.significance(structure, function, k=4, weights=True).pvalue
    table.append({"density": density, "regions": len(best), "strength": best.min_degree, "p": p})
print(table)

best.plot().savefig("structure_function.png")

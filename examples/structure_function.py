"""Brain structure and function

Which regions work together the most, among those that fibres hold firmly together? Keeping the
strongest fifth of the correlations gives mostly visual and sensorimotor regions, which line up with
the fibres better than shuffled regions do. Keeping all gives two thirds of the cortex, and chance
does as well. Those are two tests, and neither allows for near regions being alike in both layers.

The data is from the Human Connectome Project, in the ENIGMA Toolbox (Larivière et al. 2021).
"""

import igraph_dualdwc as dwc

structure, correlations = dwc.datasets.connectome()

table = dwc.Table()
for density in None, 0.2:
    function = dwc.threshold(correlations, density=density)
    alone = function.dual_dwc(function, k=1, weights=True)
    best = structure.dual_dwc(function, k=5, weights=True)
    test = dwc.significance(structure, function, k=5, weights=True, n_resamples=199)
    row = {"regions": len(best), "strength": best.min_degree, "p": test.pvalue}
    table.append({"density": density, "function alone": alone.min_degree, **row})
print(table)

best.plot(color="hemisphere").savefig("structure_function.png")

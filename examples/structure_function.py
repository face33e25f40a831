"""Brain structure and function

Which regions work together the most, among those that fibres hold firmly together? With all
correlations, the answer at k = 5 is two thirds of the cortex. With the strongest fifth, it is 21
mostly visual and sensorimotor regions. A spin test, which allows for near regions being alike in
both layers, finds that set within chance (p = 0.13). The manual's page on significance says
how far to trust the low p-values at higher k.

The data is from the Human Connectome Project, in the ENIGMA Toolbox (Larivière et al. 2021).
"""

import igraph_dualdwc as dwc

structure, function = dwc.datasets.connectome()
strong = dwc.threshold(function, density=0.2)

for title, layer in ("All correlations", function), ("The strongest fifth", strong):
    best = structure.dual_dwc(layer, k=5, weights=True)
    loosest = structure.dual_dwc(layer, k=1, weights=True)
    print(
        f"{title}: {len(best)} regions with minimum strength {best.min_degree:.3f}; "
        f"k = 1 would allow {loosest.min_degree:.3f}"
    )
best.plot(color="hemisphere").savefig("structure_function.png")

test = dwc.significance(
    structure,
    strong,
    "all",
    weights=True,
    null="spin",
    coordinates=("sphere_x", "sphere_y", "sphere_z"),
    hemisphere="hemisphere",
    n_resamples=199,  # use thousands for a paper
)
print(test.to_table())
test.plot().figure.savefig("structure_function_test.png")

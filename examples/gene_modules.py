"""Ten modules of a gene network

Proteins of the fruit fly that are found in complexes together, and that direct interactions
connect. The exact optimum is one set. Ten modules show the next ones too, by name and small enough
to follow up: among them are subunits of the Mediator (MED) and of the COP9 signalosome (CSN).

The data is BioGRID's (Stark et al. 2006), as prepared by De Domenico, Nicosia, Arenas and Latora
(2015, Open Database License). Get the Drosophila multiplex from the CoMuNe lab's multilayer data
sets, and run ``python gene_modules.py PATH_TO_EDGES``.
"""

import sys

import igraph_dualdwc as dwc

if len(sys.argv) != 2:
    sys.exit(__doc__)

layers = dwc.read_layers(sys.argv[1])
direct, complexes = layers["direct_interaction"], layers["physical_association"]
modules = direct.dual_dwc_modules(complexes, k=1, max_size=15, top=10)
print(modules)
print(dwc.explain(direct, complexes, 1, ["Syx1A", "MED17", "Ubx"]))

modules.write("gene_modules.csv")
modules.plot().savefig("gene_modules.png")

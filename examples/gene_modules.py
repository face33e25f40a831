"""The communities of a gene network

Which groups of fruit fly genes both bind each other and interact genetically? Each core is
connected by binding, and is as dense in genetic interactions as its community allows. The first
communities are the cell death genes (grim, rpr, th), the mitotic cyclins with cdc2, and proteins of
muscle. The second table starts from twelve genes of the Ras pathway.

The data is BioGRID's (Stark et al. 2006), as prepared by De Domenico, Nicosia, Arenas and Latora
(2015, Open Database License). Get the Drosophila multiplex from the CoMuNe lab's multilayer data
sets, and run ``python gene_modules.py PATH_TO_EDGES``.
"""

import sys

import igraph_dualdwc as dwc

if len(sys.argv) != 2:
    sys.exit(__doc__)

layers = dwc.read_layers(sys.argv[1])
binding = dwc.join_layers(
    [layers["physical_association"], layers["direct_interaction"]], name="binding"
)
genetic = dwc.join_layers(
    [layer for name, layer in layers.items() if "genetic" in name], name="genetic"
)

communities = binding.dual_dwc_communities(genetic, k=1, resolution="auto")
print(f"The first 9 of {len(communities)} communities:")
print(communities[:9])
communities.write("gene_modules.csv")
communities[:9].plot().savefig("gene_modules.png")

ras = ["Ras85D", "phl", "Dsor1", "rl", "Egfr", "Sos", "drk", "ksr", "cnk", "csw", "sev", "Gap1"]
print("Around the Ras pathway:")
print(binding.dual_dwc_communities(genetic, k=1, resolution="auto", around=ras))

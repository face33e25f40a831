"""A Twitter table like the paper's

Which accounts are well connected by mentions, and also retweet each other densely? The data is
De Domenico and Altmann's Sanremo 2016 multiplex (2020, Open Database License). Get
Sanremo2016_final_Multiplex_Social.zip from the CoMuNe lab's multilayer data sets, and run
``python twitter.py PATH_TO_ZIP``.
"""

import sys

import igraph_dualdwc as dwc

if len(sys.argv) != 2:
    sys.exit(__doc__)

layers = dwc.read_layers(sys.argv[1])
mentions, retweets = layers["MT"], layers["RT"]
results = [mentions.dual_dwc(retweets, k) for k in (2, 5, 10, 15)]
print(dwc.Table({"k": best.k, **best.describe()[0]} for best in results))

results[1].plot().savefig("twitter.png")

"""Quick start

Who works closely together, and also writes to each other the most?
"""

from pathlib import Path

import igraph_dualdwc as dwc

layers = dwc.read_layers(Path(__file__).parent.parent / "docs" / "office.csv", weights=True)
projects, messages = layers["projects"], layers["messages"]

best = projects.dual_dwc(messages, k=3, weights=True)
print(best)
print(dwc.significance(projects, messages, k=3, weights=True))

best.plot().savefig("quick_start.png")

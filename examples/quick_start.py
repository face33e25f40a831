"""Quick start

Who works closely together, and also has lunch together?
"""

import igraph as ig

import igraph_dualdwc as dwc

# In a formula, "a:b - c:d" links each name on the left with each on the right.
work = ig.Graph.Formula("Ada-Bo-Cy-Di-Ed-Flo-Ada, Ada-Di, Bo-Ed, Cy-Flo, Flo-Gus-Hal-Ivy-Jo")
lunch = ig.Graph.Formula(
    "Ada:Bo:Cy - Ada:Bo:Cy, Di:Ed:Flo - Di:Ed:Flo, Gus:Hal:Ivy:Jo - Gus:Hal:Ivy:Jo, Ada-Ed"
)

for k in (1, 3):
    best = dwc.dual_dwc(work, lunch, k)
    print(best)

best.plot().savefig("quick_start.png")

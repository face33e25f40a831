FUNCTIONS = {
    "DualSubgraph.subgraphs": "self",
    "DualSubgraph.describe": "self",
    "DualSubgraph.plot": "self, *, axes=None, kind=None, color=None, palette=None, layout=None, "
    "label=None",
    "DualSubgraph.write": "self, path, *, attributes=False",
    "DualSubgraph.to_table": "self, *, attributes=False",
    "Subgraphs.plot": "self, *, color=None, palette=None, layout=None, label=None, start=0",
    "Subgraphs.write": "self, path, *, attributes=False",
    "Subgraphs.to_table": "self, *, attributes=False",
    "Frontier.plot": "self, *, ax=None",
    "Table.plot": "self, *, ax=None",
    "Table.write": "self, path",
    "Frontier.to_table": "self",
}
PROPERTIES = {
    "DualSubgraph.average_degree",
    "DualSubgraph.k",
    "DualSubgraph.min_degree",
    "DualSubgraph.names",
    "DualSubgraph.optima",
    "DualSubgraph.upper_bound",
    "DualSubgraph.vertices",
    "Frontier.g_matters_from",
    "Frontier.pareto",
}

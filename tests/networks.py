"""The public networks and the rows of their answer file."""

import functools

import igraph_dualdwc as dwc
from igraph_dualdwc.io import reader

from .oracles import answers

FILES = {
    "cs_aarhus": ["CS-Aarhus_multiplex.edges"],
    "lazega": ["Lazega-Law-Firm_multiplex.edges"],
    "london": ["london_transport_multiplex.edges"],
    "drosophila": ["drosophila_genetic_multiplex.edges"],
    "pierreauger": ["pierreauger_multiplex.edges"],
    "enigma": ["strucMatrix_ctx.csv", "funcMatrix_ctx.csv"],
    "rm": ["RM.txt"],
    "fao": ["FAO.txt"],
    "homo": ["homo.txt"],
    "sacchcere": ["sacchcere.txt"],
    "yeast2": ["Yeast_2.txt"],
    "higgs": ["higgs-mention_network.edgelist", "higgs-reply_network.edgelist"],
    "sanremo2016": ["Sanremo2016_final_Multiplex_Social.zip"],
}
ROWS = answers("networks.jsonl")


@functools.cache
def load(data, name, weights=False):
    """The layers by their number in the file, and each vertex's number in the file."""
    reading = reader.read([data / name / file for file in FILES[name]], weights=weights)
    graphs = [reading.plain_graph(layer).to_igraph() for layer in reading.layers]
    if len(reading.files) > 1:
        return dict(enumerate(graphs, 1)), list(map(int, reading.names))
    layers = {int(layer.id): graph for layer, graph in zip(reading.layers, graphs)}
    return layers, list(map(int, reading.files[0].parts[0].vertices))


def problem(data, row):
    layers, ids = load(data, row["data"], "weights" in row)
    return layers[row["g"]], [layers[h] for h in row["h"]], row["k"], ids


def label(row):
    return f"{row['data']}-{row['g']}-{row['h']}-k{row['k']}"


def _scans(data, group):
    return sorted((data / "brain_children" / group).iterdir())


def sites(data, group):
    """Where each of ``brains`` was scanned."""
    return [path.name.split("_")[0] for path in _scans(data, group)]


def brains(data, group):
    return list(dwc.read_layers(_scans(data, group)).values())

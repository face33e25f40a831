import pickle
import random

import igraph as ig
import networkx as nx

import igraph_dualdwc as dwc
from igraph_dualdwc.layers import figures
from igraph_dualdwc.network.align import Network

from .generators import gnp
from .oracles import to_networkx


def test_the_figures_against_sets_and_networkx():
    rng = random.Random(0)
    graphs = [ig.Graph(9, gnp(rng, range(9), p)) for p in (0, 0.2, 0.5, 0.7, 0.9)]
    rows = figures(9, "abcde", Network.of(graphs[0], graphs[1:]).multiplex.layers)
    assert rows[0] == {"max_k": 0, "overlap": 0, "closest": None}
    for graph, row in zip(graphs[1:], rows[1:]):
        edges, k = set(graph.get_edgelist()), row["max_k"]
        shared = [len(edges & set(other.get_edgelist())) * (other is not graph) for other in graphs]
        assert (
            row["overlap"]
            == max(shared) / len(edges)
            == shared["abcde".index(row["closest"])] / len(edges)
        )
        sizes = [max(map(len, nx.k_edge_subgraphs(to_networkx(graph), j))) for j in (k, k + 1)]
        assert sizes[0] > sizes[1] == 1


def test_layers_show_as_a_table_and_stay_a_dict(tmp_path):
    (path := tmp_path / "ties.csv").write_text("from,to,layer\na,b,<b>\na,b,pub\n")
    layers = dwc.read_layers(path)
    assert "<td>&lt;b&gt;</td>" in layers._repr_html_() and repr(layers) == repr(dict(layers))
    assert type(pickle.loads(pickle.dumps(layers))) is dict
    layers["other"] = 5
    assert layers._repr_html_() is None

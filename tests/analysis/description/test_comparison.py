import math

import igraph as ig
import networkx as nx
import numpy as np
import pytest

import igraph_dualdwc as dwc

from ...generators import planted_case, small_case
from ...oracles import to_networkx


def test_describe_agrees_with_networkx():
    small = [(G, Hs[0]) for G, Hs, _ in map(small_case, range(60))]
    for i, (G, H) in enumerate(small + [planted_case(seed, 3)[:2] for seed in range(20)]):
        vertices = range(i % 2, G.vcount())
        g, h = (to_networkx(graph).subgraph(vertices) for graph in (G, H))
        degree = [d for _, d in h.degree]
        lengths = [d for _, row in nx.shortest_path_length(h) for d in row.values() if d]
        expected = {
            "size": len(h),
            "min_degree": min(degree),
            "max_degree": max(degree),
            "mean_degree": np.mean(degree),
            "diameter": max(lengths, default=0),
            "triangles": sum(nx.triangles(h).values()) // 3,
            "mean_distance": np.mean(lengths) if lengths else math.nan,
            "edge_connectivity": nx.edge_connectivity(g) if len(g) > 1 else 0,
        }
        assert dwc.describe(G, H, vertices) == [pytest.approx(expected, nan_ok=True)]


def test_a_large_set_skips_only_the_distances():
    torus = ig.Graph.Lattice([150, 150])
    (row,) = dwc.describe(torus, torus, range(torus.vcount()))
    assert [key for key, value in row.items() if value is None] == ["diameter", "mean_distance"]
    assert (row["edge_connectivity"], row["triangles"]) == (4, 0)


def test_compare_has_a_row_for_each_method_and_h():
    G, H = dwc.datasets.block_model()
    table = dwc.compare(G, [H, G], [2, 99])
    assert [row["k"] for row in table[:6]] == [2, 2, 99, 99, None, None] and len(table) == 18
    assert table[0]["size"] == len(G.dual_dwc([H, G], 2))
    assert (table[2]["size"], table[2]["min_degree"]) == (0, None)
    assert all(row["seconds"] > 0 for row in table)
    assert len(str(table).splitlines()) == 19


def test_a_table_goes_into_pandas():
    pandas = pytest.importorskip("pandas")
    table = dwc.compare(*dwc.datasets.block_model(), 4)
    assert pandas.DataFrame(table)["method"].tolist() == [row["method"] for row in table]


def test_a_table_keeps_text_as_text():
    table = dwc.Table([{"<k>": "<script>$x$\n\x1b"}])
    assert "<script>" not in table._repr_html_() and "<k>" not in table._repr_html_()
    assert "$x$" not in table._repr_html_()
    assert str(table).splitlines() == ["<k>", r"<script>$x$\n\x1b"]


@pytest.mark.parametrize("seed", range(5))
def test_on_the_block_model_the_answer_moves_to_block_5(seed):
    G, H = dwc.datasets.block_model(seed=seed)
    frontier = G.dual_dwc_frontier(H)
    blocks = [G.vs[frontier[k].vertices]["block"] for k in frontier]
    assert set(blocks[0]) == {1, 2, 3, 4, 5} and set(blocks[-1]) == {5}
    baselines = [row["edge_connectivity"] for row in dwc.compare(G, H, [])]
    assert max(baselines[:-1]) < len(frontier)


def test_the_block_model_is_seeded_and_checked():
    first, again, other = (dwc.datasets.block_model(seed=seed)[0] for seed in (1, 1, 2))
    assert first.get_edgelist() == again.get_edgelist() != other.get_edgelist()
    apart = dwc.datasets.block_model(between=0)[0]
    assert all(u // 50 == v // 50 for u, v in apart.get_edgelist())
    with pytest.raises(ValueError, match="probability"):
        dwc.datasets.block_model(between=2)

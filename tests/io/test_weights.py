"""Weights as files write them, and how repeated rows are combined."""

import igraph as ig
import pytest

import igraph_dualdwc as dwc

from .helpers import quietly, read, said, weighed

MARKET = "%%MatrixMarket matrix {} symmetric\n{}"


def test_a_long_table_of_correlations_warns_as_a_matrix_would(write):
    rows = "".join(f"{u},{v},0.{u}{v}\n" for u in range(1, 6) for v in range(1, u))
    with pytest.warns(UserWarning, match="correlations.*threshold"):
        dwc.read_layers(write("source,target,weight\n" + rows))


@pytest.mark.parametrize(
    ("content", "combine", "expected"),
    [
        ("a b\nb a\na b\nb c\n", None, {"a-b": 3, "b-c": 1}),
        ("a b 2\nb a 2\nb c -0.5\nc b -0.5\nc c 9\n", None, {"a-b": 2, "b-c": -0.5}),
        ("a b 2\nb a 2\nb c 1.5\n", None, {"a-b": 4, "b-c": 1.5}),
        ("a b 2\nb a 2\nb c 1.5\nc b 1.5\n", "sum", {"a-b": 4, "b-c": 3}),
        ("a b 1\nb a 4\nb c 1.5\n", "mean", {"a-b": 2.5, "b-c": 1.5}),
        ("a b 1\nb a 4\nb c 0.5\nc b 0\n", "min", {"a-b": 1}),
        (",a,b,c\na,0,1,0\nb,4,0,3\nc,0,0,0\n", None, {"a-b": 5, "b-c": 3}),
        (",a,b,c\na,0,1,0\nb,4,0,3\nc,0,0,0\n", "mean", {"a-b": 2.5, "b-c": 1.5}),
        (",a,b,c\na,0,1,0\nb,4,0,3\nc,0,0,0\n", "max", {"a-b": 4, "b-c": 3}),
        (",a,b\na,nan,0.25\nb,0.25000001,inf\n", None, {"a-b": 0.250000005}),
        (
            "from;to;weight\na;b;0,5\nb;c;1.234\na;c;1,234\n",
            None,
            {"a-b": 0.5, "b-c": 1234, "a-c": 1.234},
        ),
        (
            'from,to,weight\na,b,0.5\nb,c,"1,234"\na,c,50%\n',
            None,
            {"a-b": 0.5, "b-c": 1234, "a-c": 0.5},
        ),
        ("from,to,weight\na,b,9007199254740993\n", None, {"a-b": 9007199254740993}),
        ("a b {'weight': np.float64(0.5)}\n", None, {"a-b": 0.5}),
        ("*Vertices 3\n1 a\n2 b\n3 c\n*Arcs\n1 2 0.5 c Red\n2 3\n", None, {"a-b": 0.5, "b-c": 1}),
        ("#EDGE ATTRIBUTES\nWeight,numeric\n#EDGES\na,b,net,0.5\n", None, {"a-b": 0.5}),
        ("dl n=2 format=el1 labels embedded data:\na b 0.5\n", None, {"a-b": 0.5}),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value 3 ] ]",
            None,
            {"1-2": 3},
        ),
    ],
)
def test_weights(write, content, combine, expected):
    assert weighed(write(content), combine=combine) == {"net": pytest.approx(expected, rel=1e-15)}


def test_weights_that_are_missing_or_in_doubt(write):
    path = write("from,to,layer,weight\na,b,x,\na,b,x,\na,b,y,7\n")
    assert weighed(path) == {"x": {"a-b": 2}, "y": {"a-b": 7}}
    assert type(weighed(path)["y"]["a-b"]) is int and not read(path)["y"].es.attributes()
    with pytest.raises(ValueError, match="line 3: the weight is missing"):
        weighed(write("from,to,weight\na,b,1\nb,c,NA\n"))
    with pytest.warns(UserWarning, match="1,234 was taken to have a decimal comma"):
        dwc.read_layers(write("from;to;weight\na;b;1,234\n"), weights=True)
    with pytest.raises(ValueError, match="needs weights=True"):
        read(path, combine="max")


def gexf(edges, title="weight"):
    return (
        f'<gexf><graph><attributes class="edge"><attribute id="0" title="{title}"/></attributes>'
        f"<edges>{edges}</edges></graph></gexf>"
    )


def arc(u, v, *values, more=""):
    inner = "".join(f'<attvalue for="0" value="{value}"/>' for value in values)
    return f'<edge source="{u}" target="{v}" {more}><attvalues>{inner}</attvalues></edge>'


@pytest.mark.parametrize(
    "content",
    [
        gexf(arc("a", "b", 2.5) + arc("b", "c", 7), "Weight"),
        gexf(arc("a", "b", 2.5, 0) + arc("b", "c", 7)),
        gexf(arc("a", "b", 2.5, more='type="mutual"') + arc("b", "c", 7) + arc("c", "b", 7)),
        MARKET.format("coordinate integer", "3 3 2\n2 1 2.5\n3 2 7\n"),
    ],
)
def test_weights_in_gexf_and_matrix_market(write, content):
    pytest.importorskip("scipy")
    assert read(write(content), weights=True)["net"].es["weight"] == [2.5, 7]


@pytest.mark.parametrize("role", ["weight", "Weight", "w"])
def test_any_spelling_of_a_role_names_an_edge_attribute(tmp_path, role):
    graph = ig.Graph([(0, 1), (1, 2)], edge_attrs={"s": [2.5, 4.0]})
    graph.write_graphml(str(path := tmp_path / "net.graphml"))
    (read,) = dwc.read_layers(path, columns=f"{role}=s", weights=True).values()
    assert read.es["weight"] == [2.5, 4.0]


def test_points_that_may_separate_thousands_are_warned_of(write):
    assert "1.500" in said(write("from;to;weight\na;b;3\nb;c;12.250\n"), weights=True)
    for weights in ("3.000", "1.500"), ("0.25", "1.500"), ("0", "1.500"):
        assert quietly(write("from;to;weight\na;b;{}\nb;c;{}\n".format(*weights)), weights=True)

"""Each format reports which of its edges the file declares undirected."""

import pytest

from igraph_dualdwc.io import formats
from igraph_dualdwc.io.source.files import from_path
from igraph_dualdwc.io.source.options import Options

AB, BC = 'source="a" target="b"', 'source="b" target="c"'
GML_EDGES = "edge [ source 1 target 2 ] edge [ source 2 target 3 directed 1 ]"


def graphml(default, edges):
    return f'<graphml><graph edgedefault="{default}">{edges}</graph></graphml>'


@pytest.mark.parametrize(
    ("content", "undirected"),
    [
        (graphml("undirected", f'<edge {AB}/><edge {BC} directed="true"/>'), [True, False]),
        (graphml("directed", f'<edge {AB}/><edge {BC} directed="false"/>'), [False, True]),
        (
            graphml(
                "directed",
                f'<node id="g"><graph edgedefault="undirected"><edge {AB}/></graph></node>'
                f"<edge {BC}/>",
            ),
            [True, False],
        ),
        (f'<gexf><graph><edge {AB}/><edge {BC} type="directed"/></graph></gexf>', [True, False]),
        (f'<gexf><graph defaultedgetype="directed"><edge {AB}/></graph></gexf>', None),
        (f"graph [ {GML_EDGES} ]", [True, False]),
        (f"graph [ {GML_EDGES} directed 1 ]", None),
        ("*Vertices 3\n*Arcs\n1 2\n*Edges\n2 3\n*Edgeslist\n1 3\n", [False, True, True]),
        ("#LAYERS\nx,DIRECTED\ny,UNDIRECTED\n#EDGES\na,b,x\na,b,y\na,b,z\n", [False, True, True]),
        (
            "#TYPE multilayer\n#LAYERS\nx,x,DIRECTED\ny,x,DIRECTED\n#EDGES\na,x,b,x\na,y,b,y\n",
            [False, True],
        ),
        ("a b {'weight': 2}\n", None),
    ],
)
def test_declared_directions(write, content, undirected):
    [table] = formats.read(from_path(write(content), Options()))
    assert (None if table.undirected is None else table.undirected.tolist()) == undirected

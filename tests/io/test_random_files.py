"""Seeded: what is written reads back the same, and any bytes give layers or one clear error."""

import csv
import gzip
import io
import itertools
import random
import zipfile

import igraph as ig
import numpy as np
import pytest

from igraph_dualdwc.io.errors import ReadError
from igraph_dualdwc.io.formats import FORMATS

from ..conftest import ALIKE
from .helpers import edges_by_layer, read

AWKWARD = ["007", "NA", "1e3", "Ann Lee", "Lee, Bo", "Zoë", "O'Neil", "a;b", "50%", "<b>", "$x$"]


def network(rng, names):
    pairs = list(itertools.combinations(names, 2))
    return [
        (layer, *rng.sample(pair, 2))
        for layer in ("work", "pub", "family")
        for pair in rng.sample(pairs, 2 * len(names))
    ]


def delimited(rng, rows):
    out = io.StringIO()
    quoting = rng.choice([csv.QUOTE_ALL, csv.QUOTE_MINIMAL])
    csv.writer(out, delimiter=rng.choice(",;\t "), quoting=quoting).writerows(rows)
    return out.getvalue()


def bare(order):
    def layout(rng, edges, names):
        fields = ({"l": layer, "u": u, "v": v, "w": rng.randint(1, 9)} for layer, u, v in edges)
        return delimited(rng, ([row[key] for key in order] for row in fields))

    layout.__name__ = order
    return layout


def table(rng, edges, names):
    header = [
        rng.choice(["layer", "Type", "RELATION"]),
        *rng.choice([("from", "to"), ("Source", "Target")]),
        "year",
    ]
    order = rng.sample(range(4), 4)
    rows = [header, *[(*edge, rng.randint(1990, 2020)) for edge in edges]]
    return rng.choice(["", "Survey ties\n\n", "# remark\n"]) + delimited(
        rng, ([row[j] for j in order] for row in rows)
    )


def mpx(rng, edges, names):
    return "#EDGES\n" + "".join(f'"{u}","{v}",{layer}\n' for layer, u, v in edges)


def pajek(rng, edges, names):
    lines = [f"*Vertices {len(names)}", *(f'{i} "{name}"' for i, name in enumerate(names, 1))]
    for number, (layer, own) in enumerate(itertools.groupby(edges, lambda edge: edge[0]), 1):
        lines.append(f'*Arcs :{number} "{layer}"')
        lines += [f"{names.index(u) + 1} {names.index(v) + 1}" for _, u, v in own]
    return "\n".join(lines)


def sif(rng, edges, names):
    return "".join(f"{u}\t{layer}\t{v}\n" for layer, u, v in edges)


def graphml(rng, edges, names):
    from xml.sax.saxutils import quoteattr

    return (
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">'
        '<key id="d" for="edge" attr.name="layer" attr.type="string"/>'
        '<graph edgedefault="directed">\n'
        + "".join(f"<node id={quoteattr(name)}/>\n" for name in names)
        + "".join(
            f'<edge source={quoteattr(u)} target={quoteattr(v)}><data key="d">{layer}</data></edge>'
            for layer, u, v in edges
        )
        + "</graph></graphml>"
    )


LAYOUTS = [
    *map(bare, ["luv", "uvl", "luvw", "uvlw", "ulvl", "ulvlw"]),
    table,
    mpx,
    pajek,
    sif,
    graphml,
]


def packed(rng, content):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inner.txt", content)
    return rng.choice([content, gzip.compress(content), out.getvalue()])


def expected_layers(edges):
    layers = {}
    for layer, u, v in edges:
        layers.setdefault(layer, set()).add(frozenset((u, v)))
    return layers


@pytest.mark.parametrize("layout", LAYOUTS, ids=lambda layout: layout.__name__)
@ALIKE
def test_layers_read_back_the_same(write, layout):
    for seed in range(40):
        rng = random.Random(seed)
        names = rng.choice([AWKWARD, [str(rng.randrange(10**18)) for _ in range(9)]])
        edges = network(rng, names)
        content = layout(rng, edges, names).encode(rng.choice(["utf-8-sig", "utf-16", "cp1252"]))
        layers = read(write(packed(rng, content)), format="sif" if layout is sif else None)
        assert edges_by_layer(layers) == expected_layers(edges), seed


@ALIKE
def test_matrices_read_back_the_same(write):
    for seed in range(150):
        rng = random.Random(seed)
        n = rng.randint(3, 11)
        upper = np.triu(np.random.default_rng(seed).random((n, n)) < 0.4, 1)
        rows = (upper | upper.T).astype(rng.choice([int, float])).tolist()
        names = [str(i) for i in range(n)]
        if seed % 3:
            names = AWKWARD[3:][:n] + [f"r{i}" for i in range(n - 8)]
            if seed % 3 == 2:
                rows = [["id", *names]] + [[name, *row] for name, row in zip(names, rows)]
            else:
                rows = [names, *rows]
        expected = {frozenset((names[u], names[v])) for u, v in zip(*np.nonzero(upper))}
        assert edges_by_layer(read(write(delimited(rng, rows)))) == {"net": expected}, seed


def specimens(rng):
    names = [str(i) for i in range(1, 7)]
    edges = network(rng, names)[::3]
    matrix = io.BytesIO()
    np.save(matrix, np.eye(3))
    return [
        *(layout(rng, edges, names).encode() for layout in LAYOUTS),
        matrix.getvalue(),
        b"2 4 4\n1 1 2\n1 2 3\n2 3 4\n",
        b",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        b"0 1 0 0 0 0\n" * 6,
        b"*Vertices 3\n1 a\n*Intra\n1 1 2\n*Inter\n1 1 2\n*Multilayer\n1 1 2 2\n*Matrix\n0 1 0\n",
        b"DL N=2 NM=2\nROW LABELS:\na\nb\nLEVEL LABELS:\nx y\nDATA:\n0 1\n1 0\n0 0\n2 0\n",
        b"dl n=3 nm=2 format=edgelist1\nlabels embedded\ndata:\na b 2\n!\nb c\n",
        b"dl n=3 format=lh diagonal=absent\ndata:\n1\n0 1\n",
        b'<gexf><graph><attributes class="edge"><attribute id="0" title="layer"><default>x'
        b'</default></attribute></attributes><nodes><node id="a"/><node id="b" label="c"/></nodes>'
        b'<edge source="a" target="b" weight="2"><attvalue for="0" value="y"/></edge>'
        b"</graph></gexf>",
        b"a b {'layer': 'x', 'weight': 2}\nb c {'layer': 'y'}\n",
        b"*Network x\n*Vertices 3 1\n*Matrix\n1 0\n"
        b"*Network y\n*Vertices 2\n*Arcslist\n1 2\n*Vector v\n",
        b"#TYPE\nmultilayer\n#EDGE ATTRIBUTES\nx,weight,numeric\n#EDGES\na,x,b,x,2\na,x,a,y\n",
        b"x\n0 1 0\n1 0 0\n0 0 0\n\ny\n0 0 1\n0 0 0\n1 0 0\n",
        b"#from,to,p,q\na,b,1,0\na,c,0,0.5\nb,c,NA,1\n",
        b"% bip\n20 1 2\n40 2 3\n60 1 3\n",
        b"net.txt;x;net.txt\n",
        b"interaction,name\npp,a (pp) b\n",
        b'graph [ node [ id 1 label "a" ] node [ id 2 ] edge [ source 1 target 2 layer 3 ] ]',
    ]


def mutated(rng, content):
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        noise = rng.choice(
            [b"", rng.randbytes(1), bytes([rng.choice(b'\n\r\t ,;"#*:-.019')]), b"9" * 30]
        )
        content[at : at + rng.choice([0, 1, 1, 5, 10**6])] = noise
    return bytes(content)


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=ALIKE) for seed in (1, 2, 3))])
def test_any_bytes_give_layers_or_one_clear_error(write, seed):
    rng = random.Random(seed)
    samples, outcomes = specimens(rng), set()
    for _ in range(1200):
        content = rng.choice([*samples, rng.randbytes(30), packed(rng, rng.choice(samples))])
        path = write(mutated(rng, content))
        options = rng.choice(
            [
                {},
                {},
                {},
                {"header": True},
                {"header": False},
                {"columns": "layer,u,v"},
                {"format": "matrix"},
                {"format": rng.choice(FORMATS)},
                {"columns": "source=from,target=to,tie=p"},
                {"weights": True, "combine": rng.choice([None, "mean", "min"])},
            ]
        )
        try:
            layers = read(path, **options)
        except ReadError as error:
            assert str(error).startswith(str(path))
            outcomes.add("refused")
        else:
            assert layers
            assert all(isinstance(g, ig.Graph) and g.is_simple() for g in layers.values())
            outcomes.add("read")
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("order", ["uvw", "luv", "luvw", "ulvl", "ulvlw"])
@ALIKE
def test_bare_numbers_are_read_right_or_asked_about_but_never_misread(write, order):
    decided = 0
    for seed in range(200):
        rng = random.Random(seed)
        n = rng.randint(12, 60)
        edges = []
        for layer in ["net"] if order == "uvw" else "123"[: rng.randint(2, 3)]:
            ring = list(itertools.pairwise([*rng.sample(range(1, n + 1), n), 0]))
            pairs = list(itertools.combinations(range(1, n + 1), 2))
            own = ring if seed % 3 == 0 else rng.sample(pairs, rng.randint(n // 2, 4 * n))
            edges += [(layer, str(u), str(v)) for u, v in own]
        if seed % 2:
            rng.shuffle(edges)
        try:
            layers = read(write(bare(order)(rng, edges, None)))
        except ReadError as error:
            assert "columns=" in str(error), seed
        else:
            assert edges_by_layer(layers) == expected_layers(edges), seed
            decided += 1
    assert decided >= 140

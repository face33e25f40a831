"""Each message that gives advice is tested by following it."""

import ast
import itertools
import re
import warnings
import zipfile

import numpy as np
import pytest

import igraph_dualdwc as dwc

from .helpers import spelled


def said(paths, **options):
    """The text of the refusal, or of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            dwc.read_layers(paths, **options)
        except ValueError as error:
            return str(error)
    return "\n".join(str(warning.message) for warning in caught)


def offered(text):
    """Each ready-made option in a message from ``read_layers``."""
    found = re.findall(r"""\b(\w+)=("[^"]*"|\[.*?\]|True|False)""", text)
    return [{option: ast.literal_eval(value)} for option, value in found if "ROLES" not in value]


def lines(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


RING = [(f"p{i}", f"p{(i + 1) % 9}") for i in range(9)]
AS_TEXT = " ".join(sorted("-".join(sorted(edge)) for edge in RING))
CASES = {
    "unknown headers": (
        "the bait,taxon,prey,its taxon,evidence,year\n"
        + lines((u, 77, v, 77, "xy"[i % 2], 2001 + i % 3) for i, (u, v) in enumerate(RING)),
        {"net": AS_TEXT},
    ),
    "one end": ("source,partner,year\n" + lines((*e, 2001) for e in RING), {"net": AS_TEXT}),
    "references": (lines((*e, f"ref {i}") for i, e in enumerate(RING)), {"net": AS_TEXT}),
    "names beside ids": (
        lines((u, u.upper(), v, v.upper(), 0.5) for u, v in [*RING, ("p0", "p0")]),
        {"net": AS_TEXT},
    ),
    "remarks that repeat": (
        lines((*e, f"ref {i}") for i, e in [*enumerate(RING)] * 2),
        {"net": AS_TEXT},
    ),
    "references after a layer": (
        lines((*e, "up", "1;2") for e in RING).replace(",", "\t"),
        {"up": AS_TEXT},
    ),
    "two kinds": ("from,to,type,kind\na,b,x,u\nb,c,y,u\n", {"x": "a-b", "y": "b-c"}),
    "labels of parallel edges": (
        "Source,Target,Label\na,b,work\na,b,pub\nb,c,golf\n",
        {"work": "a-b", "pub": "a-b", "golf": "b-c"},
    ),
    "lists": ("a b c d\nb c\nc a d\n", {"net": "a-b a-c a-d b-c c-d"}),
    "nominations": ("ego,alter1,alter2,alter3\na,b,c,d\nb,a\n", {"net": "a-b a-c a-d"}),
    "counts": ("3 2\n1 2\n2 3\n", {"net": "1-2 2-3"}),
    "matrix or list": ("0 2 0\n1 0 3\n0 0 0\n", {"net": "0-1 1-2"}),
    "first rows of a roster": (",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\n", {"net": "a-b a-d b-c"}),
    "two modes": (",x,y\na,2,0\nb,0,3\n", {"net": "a-x b-y"}),
}


@pytest.mark.parametrize(("content", "expected"), CASES.values(), ids=CASES)
def test_all_advice_works_and_the_first_is_right(write, content, expected):
    advice = offered(said(path := write(content)))
    assert spelled(path, **advice[0]) == expected
    for options in advice:
        assert spelled(path, **options)


def test_without_advice_that_works_the_columns_are_listed(write):
    text = said(
        write("aa,bb,cc,dd,ee,ff\n" + lines(("x", "y", 1.5, 2.5, "z", i) for i in range(9)))
    )
    assert not offered(text) and "aa, bb, cc, dd, ee, ff" in text and "source=NAME" in text


def test_the_total_is_the_first_score_that_is_offered(write):
    path = write("gene1 gene2 fusion combined_score year\na b 0 410 2001\nb c 45 730 2002\n")
    options = offered(said(path, weights=True))[0]
    assert dwc.read_layers(path, weights=True, **options)["net"].es["weight"] == [410, 730]


@pytest.mark.parametrize("values", [[f"met on day {i}" for i in range(9)], np.arange(9) % 2 / 4])
def test_free_text_or_a_score_under_a_word_for_kinds_is_no_layer(write, values):
    path = write("from,to,interaction\n" + lines((*e, x) for e, x in zip(RING, values)))
    assert spelled(path) == {"net": AS_TEXT}
    assert len(spelled(path, **offered(said(path))[0])) == len(set(values))


def test_a_nearly_mirrored_table_can_be_taken_once(write):
    rows = [(u, v, 2 + i) for i, (u, v) in enumerate(itertools.combinations("abcd", 2))]
    path = write("from,to,weight\n" + lines(rows + [(v, u, w) for u, v, w in rows[1:]]))
    options = offered(said(path, weights=True))[0]
    assert dwc.read_layers(path, weights=True, **options)["net"].es["weight"] == [2, 3, 4, 5, 6, 7]


def test_the_way_past_several_bad_members(tmp_path):
    with zipfile.ZipFile(path := tmp_path / "study.zip", "w") as archive:
        for name in "a b.csv", "c.csv":
            archive.writestr(name, "from,to\nx,y\n")
        archive.writestr("b.json", '{"wave": 2}')
        archive.writestr("d.csv", "from,to,layer\nx,y,u\nx,y,v\n")
    (options,) = offered(text := said(path))
    assert "'b', 'd'" in text and spelled(path, **options) == {"a b": "x-y", "c": "x-y"}

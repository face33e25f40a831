"""A message offers an option only where the file settles it, and otherwise shows the columns."""

import ast
import itertools
import re
import shlex
import zipfile

import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.cli import main

from .helpers import lines, quietly, said, spelled, weighed, workbook


def offered(text):
    """Each ready-made option in a message from ``read_layers``, leaving out mere patterns."""
    found = re.findall(r"""\b(\w+)=("[^"]*"|\[.*?\]|\{.*?\}|True|False)""", text)
    return [
        {option: ast.literal_eval(value)}
        for option, value in found
        if not re.search("ROLES|NAME", value)
    ]


RING = [(f"p{i}", f"p{(i + 1) % 9}") for i in range(9)]
AS_TEXT = " ".join(sorted("-".join(sorted(edge)) for edge in RING))
SETTLED = {
    "two kinds": ("from,to,type,kind\na,b,x,u\nb,c,y,u\n", {"x": "a-b", "y": "b-c"}),
    "lists": ("a b c d\nb c\nc a d\n", {"net": "a-b a-c a-d b-c c-d"}),
    "nominations": ("ego,alter1,alter2,alter3\na,b,c,d\nb,a\n", {"net": "a-b a-c a-d"}),
    "counts": ("3 2\n1 2\n2 3\n", {"net": "1-2 2-3"}),
    "matrix or list": ("0 2 0\n1 0 3\n0 0 0\n", {"net": "0-1 1-2"}),
    "first rows of a roster": (",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\n", {"net": "a-b a-d b-c"}),
    "two modes": (",x,y\na,2,0\nb,0,3\n", {"net": "a-x b-y"}),
}


@pytest.mark.parametrize(("content", "expected"), SETTLED.values(), ids=SETTLED)
def test_an_option_that_the_file_settles_is_offered_in_either_syntax(
    write, capsys, content, expected
):
    path = write(content)
    text = said(path)
    assert spelled(path, **offered(text)[0]) == expected and " --" not in text
    assert main(["layers", str(path)]) == 2
    message = capsys.readouterr().err
    flag = re.search(r", give (--[\w-]+(?: [\w=,]+)?)", message)[1]
    assert not offered(message) and main(["layers", str(path), *shlex.split(flag)]) == 0


UNSETTLED = {
    "unknown headers": (
        "the bait,taxon,prey,its taxon,evidence,year\n"
        + lines((u, 77, v, 77, "xy"[i % 2], 2001 + i % 3) for i, (u, v) in enumerate(RING)),
        "the bait ('p0', 'p1', 'p2'), taxon ('77'), prey ('p1', 'p2', 'p3')",
        "source=the bait,target=prey",
    ),
    "a header behind #": (
        "#No\tLeft Key\tRight Key\tA\tB\tC\n"
        + lines(((i, *edge, "x", "y", "z") for i, edge in enumerate(RING)), "\t"),
        "Left Key ('p0', 'p1', 'p2')",
        "source=Left Key,target=Right Key",
    ),
    "one end": (
        "source,partner,year\n" + lines((*edge, 2001) for edge in RING),
        "partner ('p1', 'p2', 'p3')",
        "source=source,target=partner",
    ),
    "references": (
        lines((*edge, f"ref {i}") for i, edge in [*enumerate(RING)] * 2),
        "3 ('ref 0', 'ref 1', 'ref 2')",
        "source,target",
    ),
    "names beside ids": (
        lines((u, u.upper(), v, v.upper(), 0.5) for u, v in [*RING, ("p0", "p0")]),
        "2 ('P0', 'P1', 'P2')",
        "source,skip,target",
    ),
    "words for weights": (
        lines(((*edge, "up", "1;2") for edge in RING), "\t"),
        "4 ('1;2')",
        "source,target",
    ),
}


@pytest.mark.parametrize(("content", "shown", "columns"), UNSETTLED.values(), ids=UNSETTLED)
def test_otherwise_the_columns_are_shown_for_the_user_to_name(write, content, shown, columns):
    path = write(content)
    text = said(path)
    assert shown in text and not offered(text)
    assert ("source=NAME,target=NAME" in text) == ("=" in columns)
    assert spelled(path, columns=columns) == {"net": AS_TEXT}


@pytest.mark.parametrize("order", ["iInN", "inIN", "nNiI", "niNI", "inI"])
def test_names_beside_ids_are_never_layers(write, order):
    """Three baits have many preys. Lower case is the bait, i its id, and n its name."""
    pairs = [(bait, prey) for bait in range(3) for prey in range(1 + bait, 9)]
    rows = [{"i": 70 + u, "I": 70 + v, "n": f"g{u}", "N": f"g{v}"} for u, v in pairs]
    header = {"i": "bait_no", "I": "prey_no", "n": "bait_sym", "N": "prey_sym"}
    path = write(lines([row[key] for key in order] for row in [header, *rows]))
    with pytest.raises(dwc.ReadError, match=r"bait_sym \('g0', 'g1', 'g2'\)"):
        dwc.read_layers(path)


def test_naming_the_ends_does_not_silence_the_other_checks(write):
    rows = [(*edge, i % 2, 5 + i, "xy"[i % 2]) for i, edge in enumerate(RING)]
    path, ends = write("p,q,bound,total,lab\n" + lines(rows)), "source=p,target=q"
    text = said(path, columns=ends, weights=True)
    assert re.search(r"bound \('0', '1'\) says no.*tie=NAME", text) and "the column lab" in text
    assert offered(text) == [{"columns": f"{ends},weight=total"}]
    assert "bound" in said(path, columns=f"{ends},weight=total", weights=True)
    assert quietly(path, columns=f"{ends},tie=bound,skip=lab")["bound"].ecount() == 4
    bare = write(lines(rows))
    assert "column 3 ('0', '1') says no" in said(bare, columns="source,target")
    assert "column 4 ('5', '6', '7') holds" in said(bare, columns="u,v,skip", weights=True)
    assert quietly(bare, columns="source,target,skip")


def test_a_weight_is_offered_only_by_its_heading(write):
    path = write("gene1 gene2 fusion combined_score year\na b 0 410 2001\nb c 45 730 2002\n")
    (options,) = offered(said(path, weights=True))
    assert weighed(path, **options) == {"net": {"a-b": 410, "b-c": 730}}
    text = said(write("from,to,year\na,b,2001\nb,c,2002\n"), weights=True)
    assert "weight=NAME" in text and not offered(text)


def test_a_column_that_always_says_no_is_not_a_tie(write):
    assert quietly(write("from,to,selected\na,b,false\nb,c,false\n"))["net"].ecount() == 2


@pytest.mark.parametrize(
    "content",
    [
        "from,to,value\n1,2,friend\n2,3,rival\n",
        "graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] "
        'edge [ source 1 target 2 value "friend" ] edge [ source 2 target 3 value "rival" ] ]',
    ],
)
def test_text_under_a_vague_heading_is_not_the_weight(write, content):
    assert quietly(write(content))["net"].ecount() == 2
    assert "value was not taken as the weight" in said(write(content), weights=True)


@pytest.mark.parametrize("values", [[f"met on day {i}" for i in range(9)], np.arange(9) % 2 / 4])
def test_free_text_or_a_score_under_a_word_for_kinds_is_no_layer(write, values):
    path = write("from,to,interaction\n" + lines((*e, x) for e, x in zip(RING, values)))
    assert spelled(path) == {"net": AS_TEXT}
    assert len(spelled(path, **offered(said(path))[0])) == len(set(values))


def test_a_nearly_mirrored_table_can_be_taken_once(write):
    rows = [(u, v, 2 + i) for i, (u, v) in enumerate(itertools.combinations("abcd", 2))]
    path = write("from,to,weight\n" + lines(rows + [(v, u, w) for u, v, w in rows[1:]]))
    (options,) = offered(said(path, weights=True))
    assert dwc.read_layers(path, weights=True, **options)["net"].es["weight"] == [2, 3, 4, 5, 6, 7]


def test_a_negative_weight_is_not_met_with_the_flag_that_was_given(write, capsys):
    signed, other = write("0 2 -1\n2 0 3\n-1 3 0\n", "g.txt"), write("0 1 1\n1 0 1\n1 1 0\n")
    command = ["solve", str(signed), str(other), "-k", "1", "--weights"]
    assert main(command) == 2
    message = capsys.readouterr().err
    assert "--at-least 0" in message and "--weights" not in message
    assert main([*command, "--at-least", "0"]) == 0


def test_the_way_past_several_bad_members(tmp_path, capsys):
    with zipfile.ZipFile(path := tmp_path / "study.zip", "w") as archive:
        for name in "a b.csv", "c.csv":
            archive.writestr(name, "from,to\nx,y\n")
        archive.writestr("b.json", '{"wave": 2}')
        archive.writestr("d.csv", "from,to,layer\nx,y,u\nx,y,v\n")
    (options,) = offered(text := said(path))
    assert "'b', 'd'" in text and spelled(path, **options) == {"a b": "x-y", "c": "x-y"}
    assert main(["layers", str(path)]) == 2
    flags = capsys.readouterr().err.partition(", give ")[2]
    assert main(["layers", str(path), *shlex.split(flags)]) == 0


def test_the_way_past_a_bad_sheet_though_the_others_need_an_option(tmp_path):
    table = [["p", "q", "a", "b", "c", "d"], *([*edge, *"wxyz"] for edge in RING)]
    path = workbook(tmp_path, key=[["p", "bait"], ["q", "prey"], ["Ask."]], one=table, two=table)
    assert offered(said(path))[-1] == {"only": ["one", "two"]}
    layers = spelled(path, only=["one", "two"], columns="source=p,target=q")
    assert layers == {"one": AS_TEXT, "two": AS_TEXT}


def test_a_refusal_is_a_plain_read_error(write):
    with pytest.raises(dwc.ReadError) as caught:
        dwc.read_layers(write("3 2\n1 2\n2 3\n"))
    assert type(caught.value) is dwc.ReadError and not vars(caught.value)
    assert not [name for name in vars(dwc.ReadError) if not name.startswith("_")]


@pytest.mark.parametrize(
    "content",
    [
        "from,to,type,weight,ok\na,b,x,2,1\nb,c,y,3,0\n",
        "a b {'type': 'x', 'weight': 2, 'ok': 1}\nb c {'type': 'y', 'weight': 3, 'ok': 0}\n",
    ],
)
def test_skipping_a_column_leaves_the_other_roles_to_the_header(write, content):
    path = write(content)
    for skip in "skip=ok", "skip=*":
        assert weighed(path, columns=skip) == {"x": {"a-b": 2}, "y": {"b-c": 3}}
        assert not said(path, columns=skip)
    assert weighed(path, columns="skip=ok,skip=type") == {"net": {"a-b": 2, "b-c": 3}}

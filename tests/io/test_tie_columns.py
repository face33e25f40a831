"""Columns that say which pairs are edges, and columns that only look as if they did."""

import itertools
import re

import pytest

import igraph_dualdwc as dwc

from .helpers import lines, quietly, said, spelled

PAIRS = list(itertools.combinations("abcd", 2))
P_VALUES = [0, 0, 0.3, 0.04, 0.7, 1]
ALL = {"net": "a-b a-c a-d b-c b-d c-d"}
PATH = {"net": "a-b b-c"}


def every_pair(header, *columns):
    return header + "\n" + lines((*pair, *cells) for pair, *cells in zip(PAIRS, *columns))


@pytest.mark.parametrize(
    "heading",
    [
        "p",
        "P.Value",
        "pval",
        "padj",
        "adj.P.Val",
        "p_adjust",
        "q",
        "qValue",
        "FDR",
        "Pr(>|t|)",
        "perm_p",
        "E-value",
        "empiricalPvalue",
        "Sig. (2-tailed)",
        "distance",
    ],
)
def test_p_values_and_distances_are_no_ties(write, heading):
    path = write(every_pair(f"source,target,{heading}", P_VALUES))
    assert spelled(path) == ALL and "p-values or distances" in said(path)
    assert quietly(path, columns="skip=*")
    assert spelled(path, columns=f"tie={heading}") == {heading: "a-d b-c b-d c-d"}


@pytest.mark.parametrize("heading", ["q", "friendship_value", "-log10(p)", "pcorr", "district"])
def test_similar_headings_are_ties(write, heading):
    path = write(every_pair(f"source,target,{heading}", [0, 0, 3, 0, 0, 1]))
    assert quietly(path)[heading].ecount() == 2


def test_the_verdict_of_a_test_is_a_tie_and_its_p_value_is_not(write):
    path = write(every_pair("source,target,pvalue,fdr_pass", P_VALUES, [1, 1, 0, 0, 0, 0]))
    assert spelled(path) == {"fdr_pass": "a-b a-c"}


@pytest.mark.parametrize("header", ["wer,wen,pval", "# wer,wen,pval"])
def test_p_values_are_not_guessed_to_be_weights(write, header):
    with pytest.raises(ValueError, match="pval seems to hold p-values"):
        spelled(write(every_pair(header, P_VALUES)))


def test_proportions_under_an_unknown_heading_are_ties_with_a_warning(write):
    path = write(every_pair("source,target,wert", P_VALUES))
    assert spelled(path) == {"wert": "a-d b-c b-d c-d"} and "zeros are no edges" in said(path)
    assert quietly(path, columns="tie=wert")


def table(header, *cells):
    return (
        header
        + "\n"
        + "".join(f"{pair},{cell}\n" for pair, cell in zip(["a,b", "a,c", "b,c"], cells))
    )


@pytest.mark.parametrize(
    "cells", ["1 0 2", "TRUE FALSE TRUE", "yes no yes", "x  x", "0.5 NA 1", "1  1"]
)
@pytest.mark.parametrize("header", ["from,to,knows", "wer,wen,knows"])
def test_a_tie_column_however_it_is_written(write, header, cells):
    assert spelled(write(table(header, *cells.split(" ")))) == {"knows": "a-b b-c"}


def test_ties_beside_a_layer_column(write):
    path = write("from,to,wave,p,q\na,b,1,1,0\nb,c,2,1,1\n")
    found = spelled(path, columns="layer=wave,tie=p,tie=q")
    assert found == {"1 p": "a-b", "1 q": "", "2 p": "b-c", "2 q": "b-c"}


@pytest.mark.parametrize(
    ("content", "options", "heading", "used"),
    [
        ("source,target,min\na,b,4\nc,d,0\nb,c,1\n", {}, "min", {"min": "a-b b-c"}),
        ('source,target,"a,b"\na,b,4\nc,d,0\nb,c,1\n', {}, "a,b", {"a,b": "a-b b-c"}),
        ("from,to,ok\na,b,Y\nc,d,N\nb,c,Y\n", {}, "ok", {"ok": "a-b b-c"}),
        ("from,to,at\na,b,x\nb,c,x\na,c,y\nc,d,y\n", {}, "at", {"x": "a-b b-c", "y": "a-c c-d"}),
        ("from,to,score\na,b,4\nb,c,5\n", {"weights": True}, "score", PATH),
        ("a b {'on': 1}\nb c {'on': 2}\nc d {'on': 0}\n", {}, "on", {"on": "a-b b-c"}),
        (
            "#EDGE ATTRIBUTES\non,numeric\n#EDGES\na,b,x,1\nb,c,x,1\nc,d,x,0\n",
            {},
            "on",
            {"x": "a-b b-c"},
        ),
    ],
)
def test_a_column_that_could_matter_warns_until_used_or_skipped(
    write, content, options, heading, used
):
    path = write(content)
    with pytest.warns(UserWarning, match=f"the column {heading} .*skip=NAME") as caught:
        dwc.read_layers(path, **options)
    (pattern,) = re.findall(r'columns="(.*?)"', str(caught[0].message))
    use = [item.replace("NAME", heading) for item in pattern.split(",")]
    assert quietly(path, columns=use, **options) and spelled(path, columns=use, **options) == used
    for skip in [f"skip={heading}"], "skip=*":
        assert quietly(path, columns=skip, **options)
        assert spelled(path, columns=skip, **options) == spelled(path, **options)


def test_a_stray_word_does_not_cost_a_tie_column_its_layer(write):
    rows = [f"{u},{v},{int(u < v)}\n" for u in "abcd" for v in "abcd" if u != v]
    with pytest.warns(UserWarning, match="'#DIV/0!' stands among the numbers in t"):
        layers = dwc.read_layers(write("from,to,t\n" + "".join(rows).replace("1", "#DIV/0!", 1)))
    assert list(layers) == ["t"]

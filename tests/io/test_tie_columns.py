"""Columns that say which pairs are edges, and columns that only look as if they did."""

import itertools

import pytest

from .helpers import lines, quietly, said, spelled

PAIRS = list(itertools.combinations("abcd", 2))
P_VALUES = [0, 0, 0.3, 0.04, 0.7, 1]
ALL = {"net": "a-b a-c a-d b-c b-d c-d"}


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
        "distance",
    ],
)
def test_p_values_and_distances_are_no_ties(write, heading):
    path = write(every_pair(f"source,target,{heading}", P_VALUES))
    assert spelled(path) == ALL and "p-values or distances" in said(path)
    assert quietly(path, columns="skip=*")
    assert spelled(path, columns=f"tie={heading}") == {heading: "a-d b-c b-d c-d"}


@pytest.mark.parametrize("heading", ["q1", "friendship_value", "-log10(p)", "pcorr", "district"])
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

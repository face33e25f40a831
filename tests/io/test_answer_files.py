"""Files as people and programs write them, against their answer files."""

import json
import warnings
from pathlib import Path

import pytest

import igraph_dualdwc as dwc

from ..oracles import answers
from .helpers import edges_by_layer, read

TYPED = list(map(json.loads, Path(__file__).with_name("typed.jsonl").read_text().splitlines()))
PUBLIC = answers("files.jsonl")


@pytest.mark.parametrize("row", TYPED, ids=[row["why"] for row in TYPED])
def test_typed(write, row):
    paths = [write(text, name) for name, text in row["files"].items()]
    if row["verdict"] == "warn":
        with (
            warnings.catch_warnings(),
            pytest.raises((UserWarning, ValueError), match=paths[0].name),
        ):
            warnings.simplefilter("error")
            dwc.read_layers(paths, **row["options"])
        return
    if row["why"] == "multinet: a mistyped heading":
        with pytest.raises(ValueError, match="line 6: #EDGE is no section"):
            read(paths)
        return
    layers = read(paths, **row["options"])
    if "edges" in row:
        expected = [set(map(frozenset, edges)) for edges in row["edges"]]
        assert list(edges_by_layer(layers).values()) == expected
    else:
        sizes = [(graph.vcount(), graph.ecount()) for graph in layers.values()]
        assert sizes == [(row["vertices"], count) for count in row["counts"]]


@pytest.mark.parametrize("row", PUBLIC, ids=[row["files"][0] for row in PUBLIC])
def test_public(data, row):
    layers = read([data / name for name in row["files"]], **row["options"])
    sizes = [(graph.vcount(), graph.ecount()) for graph in layers.values()]
    assert sizes == [(row["vertices"], count) for count in row["edges"]]
    assert [graph["name"] for graph in layers.values()] == list(layers)

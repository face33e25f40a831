import math
from pathlib import Path

import pytest

import igraph_dualdwc as dwc


def test_the_connectome_is_its_files_as_the_reader_sees_them():
    folder = Path(dwc.datasets.__file__).with_name("enigma")
    files = [folder / f"{kind}Matrix_ctx.csv" for kind in ("struc", "func")]
    read = dwc.read_layers(files, names=folder / "funcLabels_ctx.csv", weights=True)
    for ours, theirs in zip(dwc.datasets.connectome(), read.values()):
        assert (ours.vs["name"], ours.get_edgelist()) == (theirs.vs["name"], theirs.get_edgelist())
        assert ours.es["weight"] == pytest.approx(theirs.es["weight"])
    assert "BSD" in (folder / "LICENSE").read_text()


def test_thresholding_keeps_the_layers_name_and_the_attributes():
    strong = dwc.threshold(dwc.datasets.connectome()[1], density=0.2)
    assert (strong["name"], strong.vs["hemisphere"].count("left")) == ("function", 34)


def test_the_regions_have_their_centroids():
    for graph in dwc.datasets.connectome():
        for region in graph.vs:
            radius = math.hypot(region["sphere_x"], region["sphere_y"], region["sphere_z"])
            assert 80 < radius <= 100
            assert (region["x"] < 0) == (region["hemisphere"] == "left")
        assert graph.vs.find("L_frontalpole")["y"] > 50 > -50 > graph.vs.find("R_cuneus")["y"]

"""Choosing the parts of a file with ``only``, and parts that are left out unasked."""

import struct
import zipfile

import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.io.meaning.selection import files_in

from .helpers import read, spelled, workbook

WORK, PUB = [["from", "to"], ["a", "b"], ["b", "c"]], [["from", "to"], ["a", "c"]]


def archive(folder):
    with zipfile.ZipFile(folder / "x.zip", "w") as file:
        file.writestr("in/work.csv", "from,to\na,b\nb,c\n")
        file.writestr("in/pub.csv", "from,to\na,c\n")
        file.writestr("bad.json", '{"wave": 2}')
    return folder / "x.zip"


def book(folder):
    return workbook(folder, work=WORK, bad=[["a", "b"], ["c", None, "d"], ["e"]], pub=PUB)


def matlab(folder):
    work, pub = np.eye(3, k=1), np.eye(3, k=2)
    variables = {"work": work, "bad": -work, "pub": pub, "names": np.array([*"abc"], object)}
    pytest.importorskip("scipy.io").savemat(folder / "x.mat", variables)
    return folder / "x.mat"


def text(content):
    def make(folder):
        (folder / "x.txt").write_text(content)
        return folder / "x.txt"

    return make


PAJEK = '*Network {}\n*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Edges\n{}\n'
GRAPH = '<graph id="{}"><node id="a"/><node id="b"/><node id="c"/>{}</graph>'
EDGE = '<edge source="{}" target="{}"/>'
MAKERS = {
    "zip": archive,
    "workbook": book,
    "matlab": matlab,
    "pajek": text("".join(map(PAJEK.format, ["work", "bad", "pub"], ["1 2\n2 3", "1 9", "1 3"]))),
    "graphml": text(
        "<graphml>"
        + GRAPH.format("work", EDGE.format(*"ab") + EDGE.format(*"bc"))
        + GRAPH.format("bad", '<node id="a"/>')
        + GRAPH.format("pub", EDGE.format(*"ac"))
        + "</graphml>"
    ),
    "ucinet": text(
        "dl n=3 nm=3\nlabels: a b c\nmatrix labels: work bad pub\ndata:\n"
        "0 1 0 0 0 1 0 0 0\n0 -1 0 0 0 0 0 0 0\n0 0 1 0 0 0 0 0 0\n"
    ),
}


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_a_bad_part_is_named_and_can_be_left_out(tmp_path, make):
    path = make(tmp_path)
    with pytest.raises(ValueError, match=r"leave out 'bad'.*only=\[(\"(work|pub)\"(, )?){2}\]"):
        read(path)
    assert spelled(path, only=["w*", "pub"]) == {"work": "a-b b-c", "pub": "a-c"}
    assert spelled(path, only="pub") == {"pub": "a-c"}
    for only in ["pub", "gym"], ["gym"]:
        with pytest.raises(ValueError, match="called 'gym'(?=.*'work')(?=.*'pub')"):
            read(path, only=only)


def test_in_a_file_of_one_part_it_chooses_layers(write):
    path = write("from,to,layer\na,b,work\nb,c,pub\n")
    assert spelled(path, only="p*") == {"pub": "b-c"}
    with pytest.raises(ValueError, match="called 'gym'; there are 'work', 'pub'"):
        read(path, only="gym")
    with pytest.raises(ValueError, match="one name or more"):
        read(path, only=[])


def test_a_hidden_sheet_is_read_only_if_it_is_named(tmp_path):
    path = workbook(tmp_path, hidden=["draft"], work=WORK, draft=PUB, pub=PUB)
    assert "hidden sheet 'draft'" in read(path)["pub"]["notes"]
    assert list(read(path)) == ["work", "pub"] and list(read(path, only="dr*")) == ["draft"]


def test_what_systems_leave_in_a_folder_is_no_subject(write):
    for name in "Thumbs.db", "desktop.ini", ".DS_Store", "~$s1.xlsx", "s1.csv~", "s1.csv.bak":
        write("litter", name)
    path = write("a b\n", "s1.csv")
    assert files_in(path.parent) == [path]


def test_a_matlab_object_is_passed_over(tmp_path):
    def element(kind, data):
        return struct.pack("=II", kind, len(data)) + data + bytes(-len(data) % 8)

    words = b"".join(element(1, word) for word in (b"saved", b"MCOS", b"datetime"))
    with matlab(tmp_path).open("ab") as file:
        file.write(element(14, element(6, struct.pack("=II", 17, 0)) + words))
    assert spelled(tmp_path / "x.mat", only="pub") == {"pub": "a-c"}


def test_the_metadata_of_a_study_in_an_archive_is_no_layer(tmp_path):
    with zipfile.ZipFile(tmp_path / "study.zip", "w") as archive:
        archive.writestr("participants.tsv", "participant_id\tage\nsub-1\t30\n")
        for subject in "sub-1", "sub-2":
            archive.writestr(f"{subject}_relmat.tsv", "source\ttarget\na\tb\n")
            archive.writestr(f"{subject}_relmat.json", '{"Atlas": "x"}')
    assert list(read(tmp_path / "study.zip")) == ["sub-1_relmat", "sub-2_relmat"]


def test_a_layer_of_citations_is_not_taken_for_a_citation_file(tmp_path):
    with zipfile.ZipFile(tmp_path / "net.zip", "w") as archive:
        archive.writestr("CITATION.cff", "cff-version: 1.2.0\n")
        for name in "citations.csv", "coauthors.csv":
            archive.writestr(name, "source,target\na,b\n")
    assert list(dwc.read_layers(tmp_path / "net.zip")) == ["citations", "coauthors"]

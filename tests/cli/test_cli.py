"""The commands on small files, and the program as a process."""

import json
import os
import subprocess
import sys
import threading
import unicodedata
from pathlib import Path

import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.cli import messages
from igraph_dualdwc.runtime import compiler, interrupts

from .conftest import DEMO_DRAWS

COMMAND = [sys.executable, "-m", "igraph_dualdwc"]
WORK = "Zoë,007\n007,7\n7,Zoë\n7,李\n"
PUB = "Zoë,007\n007,7\n7,李\n007,李\n"


@pytest.fixture(autouse=True)
def files():
    layers = {"work": WORK, "pub": PUB, "home": "7,李\n"}
    tables = [edges.replace("\n", f",{name}\n") for name, edges in layers.items()]
    contents = {f"{name}.csv": "from,to\n" + edges for name, edges in layers.items()}
    contents["two.csv"] = "from,to,layer\n" + "".join(tables[:2])
    contents["three.csv"] = "from,to,layer\n" + "".join(tables)
    for name, content in contents.items():
        Path(name).write_text(content, "utf-8")


@pytest.mark.parametrize(
    "source",
    [
        "two.csv",
        "work.csv pub.csv",
        "two.csv --dense pub",
        "three.csv --connected work --dense pub",
    ],
)
def test_solve(run, source):
    status, out, err = run(f"solve {source} -k 2 --json")
    vertices = ["Zoë", "007", "7"]
    assert status == 0 and "undirected" in err
    assert json.loads(out) == {
        "format_version": 1,
        "k": 2,
        "min_degree": 1,
        "size": 3,
        "vertices": vertices,
        "optima": [vertices],
        "connected": "work",
        "dense": ["pub"],
    }
    assert run(f"solve {source} -k 2")[1].splitlines()[1:] == vertices


def test_an_infeasible_k_is_no_error_and_names_the_highest(run):
    assert run("solve two.csv -k 9")[:2] == (
        0,
        "No set is feasible at k = 9. The highest feasible k is 2.\n",
    )
    found = json.loads(run("solve two.csv -k 2 --containing 李 --json")[1])
    assert (found["min_degree"], found["vertices"], found["highest_feasible_k"]) == (None, [], 1)


def test_the_other_commands(run):
    def rows(line):
        assert run(line)[1].count("\n") > 2
        status, out, _ = run(line, "--json")
        found = json.loads(out, parse_constant=pytest.fail)
        assert (status, found["format_version"]) == (0, 1)
        return found["rows"]

    assert [(row["layer"], row["edges"]) for row in rows("layers two.csv")] == [
        ("work", 4),
        ("pub", 4),
    ]
    assert rows("frontier two.csv")[0] == {"k": 1, "min_degree": 2, "size": 3, "pareto": True}
    compared = rows("compare work.csv pub.csv home.csv -k 1 -k 2")
    assert [(row["k"], row["layer"]) for row in compared[1:3]] == [(1, "home"), (2, "pub")]
    assert [row["k"] for row in rows("compare two.csv -k 1,2")[:2]] == [1, 2]
    assert rows("demo")[-1]["blocks"].startswith("5:")
    assert run("--version")[:2] == (0, f"dualdwc {dwc.__version__}\n")
    assert "--containing" in run("solve --help")[1]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "COMMAND"),
        ("solve two.csv", "-k"),
        ("solve two.csv -k 0", "at least 1"),
        ("solve missing.csv -k 1", "missing.csv: No such file"),
        ("layers .", "folder"),
        ("solve three.csv -k 1", "work, pub, home"),
        ("solve three.csv -k 1 --connected work", "--dense"),
        ("solve two.csv -k 1 --dense bar", "no layer 'bar'; the layers are work, pub"),
        ("solve work.csv -k 1", "only one layer"),
        ("solve two.csv -k 1 --containing zoe", "closest are 'Zoë'"),
        ("solve two.csv -k 1 --plot out.bmp", ".png"),
        ("solve two.csv -k 1 --plot nowhere/out.png", "no folder"),
        ("solve two.csv -k 1.5", "without --capacity"),
        ("solve two.csv -k 0 --capacity", "above 0"),
        ("solve two.csv -k 1 --density 2", "from 0 to 1"),
        ("solve two.csv -k 1 --at-least bar=2", "no layer 'bar'"),
        ("solve two.csv -k 1 --output two.csv", "overwrite an input"),
        ("groups . two.csv -k 1 --output work.csv", "overwrite an input"),
        ("groups a b -k 1 --strata-column site", "--strata-column needs --strata"),
        ("frontier two.csv --output out.graphml", ".csv"),
        ("test two.csv -k 9", "no set is feasible"),
        ("groups . . -k 1", "in both groups"),
        ("groups work.csv two.csv -k 1", "one subject"),
        ("layers two.csv --encoding klingon", "unknown encoding"),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, line, cause):
    status, out, err = run(line)
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


@pytest.mark.parametrize(
    ("line", "magic"),
    [
        ("solve two.csv -k 1 --plot out.png", b"\x89PNG"),
        ("frontier two.csv --plot out.svg", b"<?xml"),
        ("compare two.csv -k 1 --plot out.PDF", b"%PDF"),
    ],
)
def test_pictures(run, line, magic):
    pytest.importorskip("matplotlib")
    assert run(line)[0] == 0
    assert Path(line.split()[-1]).read_bytes().startswith(magic)


def test_without_matplotlib_the_extra_is_named(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    status, _, err = run("solve two.csv -k 1 --plot out.png")
    assert status == 2 and 'pip install ".[plot]"' in err


def test_a_console_that_is_not_utf8():
    env = {**os.environ, "PYTHONIOENCODING": "ascii"}
    done = subprocess.run([*COMMAND, "solve", "two.csv", "-k1"], capture_output=True, env=env)
    assert done.returncode == 0 and rb"\u674e" in done.stdout
    assert b"backslash escapes" in done.stderr


@pytest.mark.parametrize(("name", "encoding"), [("Zoë", "cp1252"), ("李", "utf-8")])
def test_redirected_names_stay_whole(run, monkeypatch, name, encoding):
    """The locale's encoding is kept unless it lacks a character."""
    monkeypatch.delenv("PYTHONIOENCODING", raising=False)
    with open("out.txt", "w", encoding="cp1252") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        status, _, err = run("explain two.csv -k 2 --vertex", name)
    assert status == 0 and Path("out.txt").read_text(encoding).startswith(name)
    assert ("UTF-8" in err) == (encoding == "utf-8")


def test_typed_names_match_however_their_accents_are_stored(run):
    decomposed = unicodedata.normalize("NFD", "café.csv")
    Path(decomposed).write_text("from,to,weight\nZoë,7,5\n007,7,1\n", "utf-8")
    line = f"solve work.csv {decomposed} --dense café --at-least café=2 -k 1 --json --containing"
    _, out, _ = run(line, unicodedata.normalize("NFD", "Zoë"))
    assert json.loads(out)["vertices"] == ["Zoë", "7"]


def test_a_closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([*COMMAND, "layers", "home.csv"], stdout=writing, stderr=subprocess.PIPE)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_answer_survives_a_closed_standard_error():
    reading, writing = os.pipe()
    os.close(reading)
    line = [*COMMAND, "solve", "two.csv", "-k", "1", "--json"]
    done = subprocess.run(line, stdout=subprocess.PIPE, stderr=writing)
    os.close(writing)
    assert done.returncode == 0 and json.loads(done.stdout)["size"] == 3


def test_with_no_standard_output_the_answer_needs_a_file(run, monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    assert run("solve two.csv -k 1")[0] == 2
    assert run("solve two.csv -k 1 --output out.csv")[0] == 0 and Path("out.csv").exists()


@pytest.mark.skipif(not os.path.exists("/dev/stdin"), reason="needs /dev/stdin")
def test_reading_from_a_pipe():
    content = Path("two.csv").read_bytes()
    done = subprocess.run([*COMMAND, "layers", "/dev/stdin"], input=content, capture_output=True)
    assert done.returncode == 0 and b"work" in done.stdout


@pytest.mark.parametrize("layers", ["--connected MT --dense RT", "--connected 2 --dense 1"])
def test_sanremo(run, data, layers):
    path = data / "sanremo2016" / "Sanremo2016_final_Multiplex_Social.zip"
    found = json.loads(run(f"solve {layers} -k 5 --json", path)[1])
    assert (found["size"], found["min_degree"]) == (48, 22)


def test_weights_and_thresholds(run):
    Path("g.txt").write_text("0 2 2 0\n2 0 2 0\n2 2 0 9\n0 0 9 0\n")
    Path("r.txt").write_text("1 .5 .4 -.9\n.5 1 .3 .1\n.4 .3 1 .6\n-.9 .1 .6 1\n")
    Path("names.txt").write_text("a,b,c,d\n")

    def solved(flags):
        found = json.loads(run(f"solve g.txt r.txt --names names.txt --json {flags}")[1])
        return "".join(found["vertices"]), found["min_degree"]

    assert solved("-k 2 --weights --at-least 0") == ("abc", 0.7)
    assert solved("-k 4.5 --weights --capacity --absolute") == ("cd", 0.6)
    assert solved("-k 1 --density r=0.5") == ("abcd", 1)
    assert solved("-k 1 --at-least 3 --at-least r=0.2") == ("cd", 1)
    for flags, cause in (
        ("", "--at-least"),
        ("--weights", "'a' -- 'd' of r"),
        ("--capacity", "negative"),
    ):
        status, _, err = run(f"solve g.txt r.txt --names names.txt -k 1 {flags}")
        assert status == 2 and cause in err
    assert "minimum strength 0.7 in r" in run("solve g.txt r.txt -k 2 --weights --at-least 0")[1]
    assert "highest feasible k is 9" in run("solve g.txt r.txt -k 99 --capacity --density 1")[1]
    assert json.loads(run("layers r.txt --weights --json")[1])["rows"][0]["min_weight"] == -0.9


def test_enigma(run, data):
    struc, func, labels = (
        data / "enigma" / f"{name}_ctx.csv" for name in ("strucMatrix", "funcMatrix", "funcLabels")
    )
    status, out, err = run("solve -k 4 --weights --names", labels, struc, func)
    assert status == 0 and "warning" not in err
    assert out.startswith("47 vertices") and "strength 16.11298425" in out and "L_cuneus" in out


@pytest.fixture
def folders():
    for group, sizes in ("wide", "5556"), ("narrow", "3344"):
        Path(group).mkdir()
        Path(group, "README.md").write_text("About")
        for i, n in enumerate(map(int, sizes)):
            edges = [f"r{u},r{v}\n" for u in range(n) for v in range(u)] + [f"r{i},r5\n", "r4,r5\n"]
            Path(group, f"{i}.csv").write_text("from,to\n" + "".join(edges))


def test_peaks_test_and_groups(run, folders):
    (peak,) = json.loads(run("peaks two.csv -k 1 --top 1 --json")[1])["rows"]
    assert peak == {"peak": 0, "min_degree": 2, "size": 3, "vertices": ["007", "7", "李"]}
    layers = dwc.read_layers("two.csv").values()
    expected = dwc.significance(*layers, 1, n_resamples=49, seed=3)
    found = json.loads(run("test two.csv -k 1 --resamples 49 --seed 3 --jobs 1 --json")[1])
    assert (found["statistic"], found["pvalue"]) == (expected.statistic, expected.pvalue)
    assert run("test two.csv -k 1 --resamples 49 --seed 3")[1].strip() == str(expected)
    found = json.loads(run("groups wide narrow -k 2 -d 1 --json")[1])
    assert found["statistic"] > 1 and found["pvalue"] < 0.2 and len(found["vertices"]) == 6


@pytest.mark.parametrize(
    ("line", "header"),
    [
        ("demo", "k,min_degree"),
        ("layers two.csv", "layer,id"),
        ("solve two.csv -k 1", "name,optimum,degree in work,degree in pub"),
        ("peaks two.csv -k 1", "name,peak,min_degree"),
        ("frontier two.csv", "k,min_degree"),
        ("compare two.csv -k 1", "method,k"),
        ("test two.csv -k 1 --resamples 9", "statistic,pvalue"),
        ("groups wide narrow -k 2", "name,first,second,pvalue"),
    ],
)
def test_every_command_writes_its_output(run, folders, line, header):
    assert run(f"{line} --output out.csv")[0] == 0
    lines = Path("out.csv").read_text("utf-8-sig").splitlines()
    assert lines[0].startswith(header) and len(lines) > 1


def test_a_warning_reaches_every_command(run):
    Path("calls.csv").write_text("from,to,layer,minutes\na,b,x,0\na,b,y,3\n")
    for line in "layers", "solve -k 1", "peaks -k 1", "frontier", "compare -k 1", "test -k 1":
        assert "warning: calls.csv: the column minutes" in run(f"{line} calls.csv")[2]


def test_the_command_says_when_it_waits_for_numba(run, monkeypatch):
    monkeypatch.setattr(interrupts, "_TICKS_UNTIL_SLOW", 0)
    monkeypatch.setattr(compiler, "COMPILER", slow := compiler.Compiler())
    has_spoken, print_now = threading.Event(), messages.print_now
    monkeypatch.setattr(messages, "print_now", lambda *text: (print_now(*text), has_spoken.set()))
    monkeypatch.setattr(slow, "_attempt", lambda job: has_spoken.wait(300) and None)
    assert "waiting for numba" in run("solve two.csv -k 1 --method local_flow")[2]


def test_jobs_with_a_temporary_folder_that_is_not_ascii(run):
    os.mkdir("tëmp")
    env = {**os.environ, "JOBLIB_TEMP_FOLDER": os.path.abspath("tëmp")}
    line = "test two.csv -k 2 --resamples 19 --json"
    done = subprocess.run([*COMMAND, *line.split(), "--jobs", "2"], env=env, capture_output=True)
    assert json.loads(done.stdout) == json.loads(run(line)[1])


def test_no_console_is_needed(run, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert json.loads(run("solve two.csv -k 2 --json")[1])["size"] == 3
    assert dwc.dual_dwc(*dwc.read_layers("two.csv").values(), 2, progress=True).min_degree == 1


def test_a_fault_of_ours_is_one_line(run, monkeypatch):
    monkeypatch.setattr("igraph_dualdwc.api.exact.dual_dwc", lambda *args, **options: [][0])
    status, _, err = run("solve two.csv -k 2")
    assert (status, err.count("\n")) == (1, 1) and "IndexError" in err


@pytest.mark.parametrize("flag", ["--output out.csv", "--plot out.png"])
@pytest.mark.parametrize("make", [os.mkdir, lambda name: os.symlink("gone/run", name)])
def test_an_output_that_cannot_be_written_is_refused_first(run, flag, make):
    make(flag.split()[1])
    status, _, err = run(f"test missing.csv -k 2 {flag}")
    assert status == 2 and "out." in err and "missing" not in err


def test_layers_are_joined_by_a_flag_and_not_by_repeating_one(run):
    _, out, err = run("solve three.csv --connected work --connected pub --dense pub -k 2")
    advice = err.partition("give ")[2].splitlines()[0]
    assert out.startswith("3 vertices") and advice == "--join joined=work,pub --connected joined"
    assert run(f"solve three.csv {advice} --dense joined -k 2")[1].startswith("4 vertices")
    row = json.loads(run("layers three.csv --join all=work,pub,home --weights --json")[1])["rows"][
        -1
    ]
    assert (row["layer"], row["edges"], row["max_weight"]) == ("all", 5, 3)
    for join, cause in (
        ("pub=work,home", "already"),
        ("x=work,gym", "no layer 'gym'"),
        ("x", "like"),
    ):
        status, _, err = run(f"layers three.csv --join {join}")
        assert status == 2 and cause in err


def test_modules_and_explanations(run):
    Path("two_nodes.csv").write_text("id,team\nZoë,red\n007,blue\n", "utf-8")
    rows = json.loads(run("modules two.csv -k 1 --max-size 3 --json")[1])["rows"]
    assert [(r["size"], r["min_degree"], r["upper_bound"], r["vertices"]) for r in rows] == [
        (3, 2, 2, ["007", "7", "李"])
    ]
    out = run("modules two.csv -k 1 --max-size 2 --containing Zoë --attributes --output m.csv")[1]
    assert "proved optimal" in out and "Zoë,0,1,1,red" in Path("m.csv").read_text("utf-8-sig")
    assert run("modules two.csv -k 3 --max-size 3")[0] == 2
    assert "they have team" in run("solve two.csv -k 1 --color age")[2]
    out = run("explain two.csv -k 2 --vertex 李 --vertex 7")[1].splitlines()
    assert out[0] == "李 is out: work holds it only up to k = 1, not 2."
    assert out[1].startswith("7 is inside") and len(out) == 2
    assert len(json.loads(run("explain two.csv -k 2 --json")[1])["rows"]) == 4


def test_solve_points_the_way_on_standard_error(run):
    Path("ring.txt").write_text("".join(f"{v} {(v + 1) % 120}\n" for v in range(120)))
    _, out, err = run("solve ring.txt --connected ring --dense ring -k 2")
    assert len(out.splitlines()) == 121 and "hint" in err and "dualdwc modules" in err
    assert "optimum of 0" in run("solve three.csv --connected work --dense home -k 2")[2]
    assert "hint" not in run("solve two.csv -k 2")[2]


def test_stability_and_the_test_around_a_vertex(run):
    found = json.loads(run("stability two.csv -k 1 --drop 0 --resamples 3 --json")[1])
    assert found["rows"][0] == {"name": "007", "inside": True, "frequency": 1}
    assert None in json.loads(run("stability two.csv -k 2 --drop 0.5 --json")[1])["min_degree"]
    assert "around Zoë" in run("test two.csv -k 1 --containing Zoë --resamples 9")[1]


def test_groups_by_site_and_in_pairs(run):
    for group, size in ("before", 6), ("after", 4):
        os.mkdir(group)
        for i in range(4):
            ring = "".join(f"v{v} v{(v + 1) % size}\n" for v in range(size))
            Path(group, f"s{i}.txt").write_text(f"from to\n{ring}v{i} v9\nv4 v5\n")
    line = "groups before after -k 2 --resamples all"
    Path("sites.csv").write_text("file,site\ns0.txt,a\ns1,a\ns2.txt,b\nbefore/s3.txt,b\ns3,c\n")
    for flag, count in ("", 70), ("--paired", 16), ("--strata sites.csv", 18):
        found = json.loads(run(f"{line} {flag} --json")[1])
        assert (found["n_resamples"], found["exact"]) == (count, True)
    out = run(f"{line} --paired")[1]
    assert "within before" in out and "first" not in out and "cannot go below 0.125" in out
    os.rename("after/s1.txt", "after/s7.txt")
    for flag, cause in (
        ("--paired", "no partner in the other group: s1, s7"),
        ("--strata sites.csv", "s7"),
    ):
        status, _, err = run(f"{line} {flag}")
        assert status == 2 and cause in err


def test_the_demo_keeps_its_json_keys(run):
    structure, function = dwc.datasets.connectome()
    strong = dwc.threshold(function, density=0.2)
    brain = json.loads(run("demo --json")[1])["connectome"]
    spin = brain["spin"]
    relabelled = dwc.significance(structure, strong, 5, weights=True, n_resamples=DEMO_DRAWS)
    assert (brain["k"], brain["null"], brain["pvalue"]) == (5, "relabel", relabelled.pvalue)
    assert (spin["null"], len(spin["rows"]), spin["seed"]) == ("spin", 15, 0)
    assert spin["pvalue"] == min(row["corrected_pvalue"] for row in spin["rows"])
    assert f"best one has {len(brain['vertices'])} regions" in run("demo")[1]


def test_solve_for_average_degree(run):
    found = json.loads(run("solve two.csv -k 1 --average --json")[1])
    assert (found["average_degree"], found["upper_bound"], found["size"]) == (2, 2, 4)
    assert "average degree 2 in pub (proved optimal)" in run("solve two.csv -k 1 --average")[1]
    assert run("solve two.csv -k 1 --average --containing 7")[0] == 2


def test_a_picture_with_a_layout_and_a_palette(run, monkeypatch):
    pytest.importorskip("matplotlib")
    from matplotlib.collections import PathCollection

    figures = []
    monkeypatch.setattr(
        "igraph_dualdwc.report.figures.save", lambda draw, _: figures.append(draw())
    )
    Path("two_nodes.csv").write_text("id,floor\nZoë,1\n007,2\n7,2\n李,1\n", "utf-8")
    Path("desks.csv").write_text("y,x,who\n8,7,李\n6,5,7\n4,3,007\n2,1,Zoë\n", "utf-8")
    Path("roles.csv").write_text("role,who\ncook,007\nguest,Ann\n")
    line = "solve two.csv -k 2 --plot out.png --layout desks.csv --color floor --palette"
    assert "--nodes FILE" in run(line, "1=red,2=blue", "--label", "role")[2]
    assert run(line, "1=red,2=blue", "--nodes", "roles.csv", "--label", "role")[0] == 0
    assert "cook" in [text.get_text() for text in figures[0].axes[0].texts]
    (dots,) = [x for x in figures[0].axes[0].collections if isinstance(x, PathCollection)]
    assert dots.get_offsets().tolist() == [[1, 2], [3, 4], [5, 6]]
    assert dots.get_facecolors().tolist() == [[1, 0, 0, 1], [0, 0, 1, 1], [0, 0, 1, 1]]


def test_mutual_keeps_the_edges_that_go_both_ways(run):
    Path("asks.csv").write_text("from,to\na,b\nb,a\nb,c\nc,b\nc,a\n")
    assert json.loads(run("layers asks.csv --mutual --json")[1])["rows"][0]["edges"] == 2
    line = "solve asks.csv --connected asks --dense asks -k 2 --json"
    assert [json.loads(run(f"{line} {flag}")[1])["size"] for flag in ("", "--mutual")] == [3, 0]


def test_files_with_different_headers_are_read_together(run):
    Path("binding.csv").write_text("year,bait,prey\n2001,a,b\n2002,b,c\n")
    Path("lists.txt").write_text("a b c d\nb c\n")
    flags = "--columns binding.csv:source=bait,target=prey --format lists:adjlist"
    rows = json.loads(run(f"layers binding.csv lists.txt home.csv {flags} --json")[1])["rows"]
    assert [row["edges"] for row in rows] == [2, 4, 1]
    status, _, err = run("layers home.csv --format lisp")
    assert status == 2 and "adjlist" in err

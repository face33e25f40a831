"""``dualdwc communities``."""

import itertools
import json
from pathlib import Path

import pytest

TEAMS = [
    ["Ann Lee", "Bo", "Cy", "Di", "Ed"],
    ["Flo", "Gus", "Hal, Jr.", "Ida"],
    ["Jo", "Kit", "Lu"],
]


def write_ties(path, weight=None):
    """Both layers join all members of a team, but the last team never has lunch together."""
    lines = ["from\tto\tlayer" + ("\tweight" if weight else "")]
    for layer, teams in (("work", TEAMS), ("lunch", TEAMS[:2])):
        for team in teams:
            for u, v in itertools.combinations(team, 2):
                lines.append(f"{u}\t{v}\t{layer}" + (f"\t{weight(u, v)}" if weight else ""))
    Path(path).write_text("\n".join(lines))


@pytest.fixture
def members(run):
    write_ties("ties.tsv")

    def members(flags, path="ties.tsv"):
        status, out, err = run(f"communities {path} --json {flags}")
        assert status == 0, err
        return [sorted(row["vertices"]) for row in json.loads(out)["rows"]]

    return members


def test_each_flag_chooses_communities(members):
    assert members("-k 2") == TEAMS[:2]
    assert members("-k 2 --all") == TEAMS
    assert members("-k 2 -d 4") == members("-k 4") == members("-k 1 --min-size 5") == TEAMS[:1]
    assert members("-k 2 --all --resolution 0.8") == TEAMS[:2]


def test_the_output(run, members):
    answer = json.loads(run("communities ties.tsv -k 2 --seed 4 --json --output out.csv")[1])
    assert [row["min_degree"] for row in answer["rows"]] == [4, 3]
    assert [answer[key] for key in ("k", "d", "resolution", "seed")] == [2, 1, 0.2, 4]
    header, *rows = Path("out.csv").read_text("utf-8-sig").splitlines()
    assert header.startswith("name,community,in_core") and len(rows) == 9
    status, out, err = run("communities ties.tsv -k 9")
    assert status == 0 and out.startswith("No community") and "--all" in err


@pytest.mark.parametrize(
    "content",
    [
        "Hal, Jr.\nAnn Lee\nIda\n",
        "Flo,Ida,Bo\n",
        "Flo Ida\nBo\n",
        "Flo Bo\nIda Nobody\n",
        "rank\tperson\n1\tFlo\n2\tAnn Lee\n3\tIda\n",
    ],
)
def test_around_takes_a_list_or_a_table(members, content):
    Path("people.txt").write_text(content)
    assert members("-k 2 --all --around people.txt") == [TEAMS[1], TEAMS[0]]


def test_around_warns_once_of_unknown_names(run, members):
    Path("people.txt").write_text("Bo\nNobody\nSomebody\n")
    _, _, err = run("communities ties.tsv -k 2 --around people.txt")
    (warning,) = [line for line in err.splitlines() if "body" in line]
    assert "Nobody" in warning and "Somebody" in warning


def test_confidence_guides_the_partition(members):
    write_ties("scored.tsv", lambda u, v: 0.01 if v == "Ed" else 0.9)
    assert members("-k 2", "scored.tsv") == TEAMS[:2]
    assert members("-k 2 --confidence", "scored.tsv") == [TEAMS[0][:4], TEAMS[1]]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--all -d 2", "leave out -d"),
        ("--resolution -1", "not negative"),
        ("--resolution 0", "resolution"),
        ("--confidence", "no weights"),
        ("--around missing.txt", "missing.txt"),
        ("--resolution best", '"auto", "modularity" or a number'),
        ("--null rewire", "need --test"),
        ("--resamples 9", "need --test"),
        ("--test --null spin", "needs --coordinates"),
        ("--known ties.tsv --summary ties.tsv", "must end in .csv"),
    ],
)
def test_bad_flags(run, members, flags, cause):
    status, _, err = run(f"communities ties.tsv -k 2 {flags}")
    assert status == 2 and cause in err


def test_one_table_has_the_test_and_the_known_groups(run, members):
    Path("known.gmt").write_text("first\t\tFlo\tHal, Jr.\tIda\n")
    flags = "--resolution auto --test --resamples 9 --known known.gmt"
    status, out, err = run(f"communities ties.tsv {flags} --summary out.csv")
    columns = "community size min_degree core_size pvalue expected group group_size shared overlap"
    assert status == 0 and out.split()[:12] == [*columns.split(), "qvalue", "vertices"]
    header, *rows = Path("out.csv").read_text("utf-8-sig").splitlines()
    assert header.split(",") == out.split()[:12] and ",first,3,3,0.75," in rows[1]
    answer = json.loads(run(f"communities ties.tsv {flags} --json")[1])
    assert f"chose {answer['resolution']}" in err and answer["rows"][0]["pvalue"] == 0.1
    assert run(f"communities ties.tsv {flags} -k 9 --summary out.csv")[0] == 0
    assert Path("out.csv").read_text("utf-8-sig").split() == [header]

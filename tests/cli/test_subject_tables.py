"""``dualdwc groups`` with tables of strata and of covariates."""

import itertools
import json
import unicodedata
from pathlib import Path

import pytest

NAMES = [f"s{i}" for i in range(8)]
SITES = ["hill", "hill", "hill", "New York", "hill", "New York", "New York", "New York"]
AGES = [31, 44, 52, 27.5, 38, 60, 33, 45]
# In the reverse of the order of the files, so that matching by order goes wrong.
PEOPLE = list(zip(NAMES, SITES, AGES))[::-1]
COMMAND = "groups ill well -k 2 --resamples all --json"
# Each site has four subjects, and one of them is in the smaller group there.
ASSIGNMENTS_WITHIN_SITES = 4 * 4


def write_group(folder, names, sizes):
    """Give each subject a clique of its size, on a path through ten vertices."""
    Path(folder).mkdir()
    for name, size in zip(names, sizes):
        edges = {*itertools.combinations(range(size), 2), *((v, v + 1) for v in range(9))}
        rows = "".join(f"r{u},r{v}\n" for u, v in sorted(edges))
        Path(folder, f"{name}.csv").write_text(f"from,to\n{rows}")


@pytest.fixture(autouse=True)
def folders():
    write_group("ill", NAMES[:4], [7, 9, 6, 8])
    write_group("well", NAMES[4:], [3, 5, 4, 10])


def write_table(header, row, people=PEOPLE):
    rows = [row.format(i=i, name=n, site=s, age=a) for i, (n, s, a) in enumerate(people)]
    Path("people.txt").write_text("\n".join([header, *rows]), "utf-8")


@pytest.mark.parametrize(
    ("header", "row", "flags"),
    [
        ("", "{name},{site}", ""),
        ("id,site,", "{name}.csv,{site},", ""),
        (",id,site", "{i},{name},{site}", ""),
        ("id\tsite\tage", "{name}\t{site}\t{age}", "--strata-column site"),
        ("age;Site;id", "{age};{site};{name}", "--strata-column site"),
        ("# id,age,site", "{name},{age},{site}", "--strata-column site"),
        ('"site" "age"', '"{name}" "{site}" {age}', "--strata-column site"),
        ("Study 2,,\nid,age,site\nabsent,3,", "{name},{age},{site}", "--strata-column site"),
    ],
    ids=["bare", "files", "pandas", "tabs", "names last", "comment", "R", "title"],
)
def test_strata_are_matched_by_name(run, header, row, flags):
    write_table(header, row)
    status, out, err = run(f"{COMMAND} --strata people.txt {flags}")
    assert status == 0, err
    assert json.loads(out)["n_resamples"] == ASSIGNMENTS_WITHIN_SITES


def test_strata_columns_are_combined_only_on_request(run):
    write_table("id,site,half", "{name},{site},{age}", list(zip(NAMES, SITES, "abababab")))
    status, _, err = run(f"{COMMAND} --strata people.txt")
    assert status == 2 and "--strata-column NAME" in err and "half (such as 'b')" in err
    _, out, _ = run(f"{COMMAND} --strata people.txt --strata-column site --strata-column half")
    assert (json.loads(out)["n_resamples"], json.loads(out)["strata"]) == (9, ["site", "half"])


@pytest.mark.parametrize(
    ("header", "row", "people", "cause"),
    [
        ("id,site", "{name},{site}", PEOPLE[1:], "no row for 1 of the 8 subjects: 's7'"),
        ("id,site", "sub-{name},{site}", PEOPLE, "id (such as 'sub-s0')"),
        ("id,site", "{name},{site}", [("s7", "NA", 0), *PEOPLE[1:]], "site is missing for s7"),
        ("id,site", "{name},{site}", [*PEOPLE, ("s2", "dale", 0)], "s2 has two rows"),
        ("id site", "{name} {site}", PEOPLE, "double quotes"),
        ("", "{name},{site},{age}", PEOPLE, "add a first row"),
        ("id", "{name}", PEOPLE, "no strata"),
    ],
)
def test_a_bad_table_of_strata(run, header, row, people, cause):
    write_table(header, row, people)
    status, out, err = run(f"{COMMAND} --strata people.txt")
    assert (status, out, err.count("\n")) == (2, "", 1) and cause in err


def test_accents_in_file_names_may_be_stored_either_way(run):
    names = [f"élève{i}" for i in range(3)]
    write_group("before", [unicodedata.normalize("NFD", name) for name in names], [5, 6, 7])
    write_group("after", names, [3, 4, 8])
    line = "groups before after -k 2 --resamples all --json"
    assert json.loads(run(f"{line} --paired")[1])["n_resamples"] == 8
    write_table("id,site", "{name},{site}", list(zip(names, "aab", AGES)))
    _, out, err = run(f"{line} --strata people.txt")
    assert json.loads(out)["n_resamples"] == 12 and "give --paired" in err

"""``dualdwc groups`` with tables of strata and of covariates."""

import csv
import itertools
import json
import unicodedata
from pathlib import Path

import numpy as np
import pytest

import igraph_dualdwc as dwc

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


@pytest.mark.parametrize("suffix", [".xlsx", ".parquet"])
def test_strata_in_a_workbook_or_in_parquet(run, suffix):
    frame = pytest.importorskip("pandas").DataFrame(PEOPLE, columns=["id", "site", "age"])
    if suffix == ".xlsx":
        pytest.importorskip("python_calamine")
        pytest.importorskip("openpyxl")
        frame.to_excel("people.xlsx")
    else:
        pytest.importorskip("pyarrow")
        frame.to_parquet("people.parquet")
    _, out, _ = run(f"{COMMAND} --strata people{suffix} --strata-column site")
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


def test_covariates_and_scores(run):
    write_table("site;id;age", "{site};{name};{age}")
    Path("people.txt").write_text(Path("people.txt").read_text().replace("27.5", "27,5"))
    line = "groups ill well -k 2 --resamples 19 --json --covariates people.txt --scores scores.csv"
    _, out, err = run(f"{line} --covariate age site")
    assert "age (numbers), site (2 categories)" in err
    assert run(f"{line} --covariate age --covariate site")[1] == out
    answer = json.loads(out, parse_constant=pytest.fail)
    reported = [answer[key] for key in ("k", "null", "n_resamples", "seed", "covariates")]
    assert reported == [2, "freedman-lane", 19, 0, ["age", "site"]]

    assert [row["subject"] for row in answer["subjects"]] == NAMES
    scores = [row["score"] for row in answer["subjects"]]
    predictors = np.column_stack([np.arange(8) < 4, np.ones(8), AGES, np.array(SITES) == "hill"])
    coefficients = np.linalg.lstsq(predictors, scores, rcond=None)[0]
    assert answer["statistic"] == pytest.approx(coefficients[0])
    lines = Path("scores.csv").read_text("utf-8-sig").splitlines()
    assert lines[:2] == ["group,subject,score", f"ill,s0,{scores[0]}"]


@pytest.mark.parametrize(
    ("age", "flags", "status", "message"),
    [
        (45, "", 2, "--covariate NAME. The columns are id (such as 's7') and age (such as '45')"),
        (45, "--covariate height", 2, "no column 'height'"),
        ("", "--covariate age", 2, "line 2: the value of age is missing for s7"),
        ("89+", "--covariate age", 2, "age must hold numbers, but s7 has '89+'"),
        (-9999, "--covariate age", 0, "warning: people.txt: age holds -9999"),
        (45, "--covariate age --output out.csv --scores out.csv", 2, "two names"),
    ],
)
def test_doubtful_covariates(run, age, flags, status, message):
    write_table("id,age", "{name},{age}", [("s7", "", age), *PEOPLE[1:]])
    result = run(f"groups ill well -k 2 --resamples 19 --covariates people.txt {flags}")
    assert result[0] == status and message in result[2]


def test_codes_and_gaps_on_request(run):
    write_table(
        "id,site,age", "{name},{site},{age}", list(zip(NAMES, "12312312", ["n/a", *AGES[1:]]))
    )
    line = "groups ill well -k 2 --resamples 19 --covariates people.txt --covariate site age"
    assert "--drop-missing" in run(line)[2]
    assert "give --categorical site" in run(f"{line} --drop-missing")[2]
    _, out, err = run(f"{line} --drop-missing --categorical site")
    assert "site (3 categories)" in out and "1 subject was left out" in out
    assert "left out: s0" in err and "warning" not in err


def test_a_bids_study(run):
    for session, order, sizes in ("pre", "123", [5, 6, 7]), ("post", "321", [8, 4, 3]):
        write_group(session, [f"sub-0{i}_ses-{session}_relmat" for i in order], sizes)
        for name in f"sub-01_ses-{session}_relmat.json", "dataset_description.json":
            Path(session, name).write_text('{"Measure": "count"}')
    line = "groups pre post -k 2 --resamples all --json"
    answer = json.loads(run(f"{line} --paired")[1])
    assert [row["subject"][:6] for row in answer["subjects"]] == ["sub-01", "sub-02", "sub-03"] * 2
    Path("participants.tsv").write_text("participant_id\tsex\nsub-03\tf\nsub-01\tm\nsub-02\tm\n")
    assert json.loads(run(f"{line} --strata participants.tsv")[1])["n_resamples"] == 2 * 6

    Path("pre/sub-01_ses-pre_run-2_relmat.csv").write_text(Path("ill/s1.csv").read_text())
    assert "pre has several networks of sub-01" in run(line)[2]
    assert "2 networks of sub-01" in run(f"{line} --paired")[2]


def test_subjects_that_are_the_layers_of_one_file(run):
    for name, sizes in ("a", [3, 4]), ("b", [5, 6]):
        np.save(name, [np.pad(1 - np.eye(size), (0, 6 - size)) for size in sizes])
    Path("sites.csv").write_text("id,site\nb/1,x\nb.npy/0,y\na/0,x\na/1,y\n")
    answer = json.loads(run("groups a.npy b.npy -k 2 --json --strata sites.csv")[1])
    assert answer["n_resamples"] == 4


def test_a_prefix_must_name_a_file_of_either_group(run):
    assert run(f"{COMMAND} --columns s7.csv:target,source")[0] == 0
    for flag in "--columns s8.csv:target,source", "--format s8:edgelist":
        status, _, err = run(f"{COMMAND} {flag}")
        assert status == 2 and "no file or sheet has that name" in err


def test_the_brain_study_is_the_same_in_python(run, data, compiled_kernels):
    """Some of the sites are enough to show it. Another test has the whole study."""
    folder, table = data / "brain_children", data / "abide" / "phenotypes.csv"
    covariates, some = ["AGE_AT_SCAN", "func_mean_fd"], "U*"

    td = dwc.read_layers(folder / "td", only=some)
    asd = dwc.read_layers(folder / "asd", only=some)
    test = dwc.group_test(td, asd, 14, subjects=table, strata="SITE_ID", covariates=covariates)

    line = f"groups -k 14 --json --only {some} --strata-column SITE_ID"
    tables = "--strata", table, "--covariates", table, "--covariate", *covariates
    answer = json.loads(run(line, folder / "td", folder / "asd", *tables)[1])
    assert (answer["statistic"], answer["pvalue"]) == (test.statistic, test.pvalue)
    assert answer["vertices"] == list(test.vertices)
    rows = {row["FILE_ID"]: row for row in csv.DictReader(table.read_text("utf-8").splitlines())}
    rows = [rows[row["subject"]] for row in test.subjects]
    sites = np.unique([row["SITE_ID"] for row in rows], return_inverse=True)[1]
    values = [[float(row[key]) for key in covariates] for row in rows]
    model = np.column_stack(
        [np.arange(len(rows)) < len(td), values, np.eye(sites.max() + 1)[sites]]
    )
    scores = [row["score"] for row in test.subjects]
    assert test.statistic == pytest.approx(np.linalg.lstsq(model, scores, rcond=None)[0][0])

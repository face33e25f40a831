"""No argument depends on the order of a table's rows, on other rows, or on how it is saved."""

import csv
import itertools
import random
import warnings
from importlib.util import find_spec

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.analysis.cohorts.subject import subjects_of
from igraph_dualdwc.analysis.group_tests.study import study_of
from igraph_dualdwc.analysis.resampling.spheres import spheres_of
from igraph_dualdwc.io.side_tables.vertex_tables import read_layout
from igraph_dualdwc.network.align import Network
from igraph_dualdwc.network.lookup import Items

pandas = pytest.importorskip("pandas")

N = 8
RNG = np.random.default_rng(0)
POINTS = RNG.normal(size=(N, 3))
POINTS = (POINTS / np.linalg.norm(POINTS, axis=1, keepdims=True)).round(3)
VALUES = {
    **dict(zip("xyz", POINTS.T.tolist())),
    "hemisphere": list("LRRLLRLR"),
    "community": [0, 0, 1, 0, 1, 1, 1, 0],
    "site": list("aaababbb"),
    "age": [31, 44, 52, 27, 38, 60, 33, 45],
}
# The ids 0 to n - 1 in another order are the hardest names, since they also fit as row numbers.
NAMES = {
    "words": [f"é {i}" for i in range(N)],
    "ids": [5, 2, 7, 0, 1, 6, 3, 4],
    "digits": [str(i) for i in (5, 2, 7, 0, 1, 6, 3, 4)],
    "codes": [str(50_000 + 7 * i) for i in range(N)],
}


def network(names):
    graph = ig.Graph.Full(N)
    graph.vs["name"] = names
    return graph


def spheres(names, coordinates, hemisphere):
    found = spheres_of(Network.of(network(names), network(names)), coordinates, hemisphere)
    return [(sphere.ids.tolist(), sphere.points.round(9).tolist()) for sphere in found]


def cores(names, partition):
    found = dwc.community_cores(network(names), network(names), 1, partition=partition)
    return {community: core.vertices for community, core in found.items()}


def attributes(names, nodes):
    matrix = pandas.DataFrame(1 - np.eye(N, dtype=int), names, names)
    (graph,) = dwc.read_layers(matrix, nodes=nodes, format="matrix").values()
    return {key.lower(): graph.vs[key] for key in graph.vertex_attributes()}


def groups(names, subjects=None, strata=None, covariates=None):
    """Return the strata and covariates that group_test would use, without solving any pair."""
    graphs = dict.fromkeys(names, ig.Graph(1))
    everyone = subjects_of(graphs, "first", capacity=None, weights=None)
    study = study_of(
        (everyone[:4], everyone[4:]),
        subjects=subjects,
        strata=strata,
        covariates=covariates,
        categorical=(),
        missing="raise",
        partners=None,
    )
    return study.strata, [covariate.columns.ravel().tolist() for covariate in study.covariates]


# For each argument: the columns that it takes, and its result given a function that makes a table.
ARGUMENTS = {
    "coordinates": ("x y z hemisphere", lambda names, table: spheres(names, table(), None)),
    "hemisphere": ("hemisphere", lambda names, table: spheres(names, POINTS, table())),
    "layout": ("x y", lambda names, table: read_layout(table(), Items("vertices", names)).tolist()),
    "partition": ("community", lambda names, table: cores(names, table())),
    "nodes": ("site age", lambda names, table: attributes(names, table())),
    "strata": ("site", lambda names, table: groups(names, strata=(table(), table()))),
    "covariates": ("age", lambda names, table: groups(names, covariates=(table(), table()))),
    "subjects": (
        "site age",
        lambda names, table: groups(names, subjects=table(), strata="site", covariates="age"),
    ),
}


SPHERES = spheres(NAMES["words"], POINTS, VALUES["hemisphere"])
STRATA = [(site,) for site in VALUES["site"]]
EXPECTED = {
    "coordinates": SPHERES,
    "hemisphere": SPHERES,
    "layout": POINTS[:, :2].tolist(),
    "partition": {0: [0, 1, 3, 7], 1: [2, 4, 5, 6]},
    "nodes": {"site": VALUES["site"], "age": VALUES["age"]},
    "strata": (STRATA, []),
    "covariates": (None, [VALUES["age"]]),
    "subjects": (STRATA, [VALUES["age"]]),
}


def as_file(path, rng, header, rows):
    """Save a table with any delimiter, letter case, title, encoding and order of columns."""
    delimiter = rng.choice(",;\t ")
    header = list(map(rng.choice([str, str.upper, str.title]), header))
    if delimiter == ";":
        rows = [[str(cell).replace(".", ",") for cell in row] for row in rows]
    turn = rng.randrange(len(header))
    rows = [row[turn:] + row[:turn] for row in [header, *rows]]
    titles = rng.choice([[], [["Study"], []], [["Study", *[""] * (len(header) - 1)]]])
    with open(path, "w", newline="", encoding=rng.choice(["utf-8-sig", "utf-16"])) as file:
        quoting = csv.QUOTE_NONNUMERIC if delimiter == " " else csv.QUOTE_MINIMAL
        csv.writer(file, delimiter=delimiter, quoting=quoting).writerows(titles + rows)
    return rng.choice([str(path), path])


def kinds_of_table(path, rng, header, rows):
    """Return, for each kind of table, a function that makes one with these rows."""
    columns = {heading: list(values) for heading, values in zip(header, zip(*rows))}
    frame = pandas.DataFrame(columns)
    kinds = {
        "mapping": lambda: {row[0]: dict(zip(header[1:], row[1:])) for row in rows},
        "index": lambda: frame.set_index("id").squeeze(axis=1),
        "column": lambda: frame,
        "sorted column": lambda: frame.sort_values(header[1]),
        "dict of columns": lambda: columns,
        "file": lambda: as_file(path, rng, header, rows),
        "pandas's file": lambda: frame.to_csv(path) or path,
    }
    if find_spec("polars"):
        kinds["polars"] = lambda: pytest.importorskip("polars").DataFrame(columns)
    return kinds


@pytest.mark.parametrize("argument", ARGUMENTS)
def test_only_the_names_decide(argument, tmp_path):
    headings, result = ARGUMENTS[argument]
    header = ["id", *headings.split()]
    rng = random.Random(argument)
    for names, has_others in itertools.product(NAMES.values(), [False, True]):
        spell = rng.choice([str, int] if str(names[0]).isdigit() else [str])
        others = [("other" if spell is str else 900) * (i + 1) for i in range(3 * has_others)]
        rows = [
            [spell(name), *(VALUES[heading][i % N] for heading in header[1:])]
            for i, name in enumerate([*names, *others])
        ]
        rng.shuffle(rows)
        for kind, table in kinds_of_table(tmp_path / "table.txt", rng, header, rows).items():
            with warnings.catch_warnings():
                warnings.simplefilter("error", dwc.DualDWCWarning)
                found = result(names, table)
            if argument == "nodes":
                assert found.pop("name") == list(map(str, names))
            assert found == EXPECTED[argument], (names, kind, rows)

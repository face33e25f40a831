"""Columns without headings, whose roles the values have to show."""

import random

import pytest

import igraph_dualdwc as dwc

from .helpers import lines, quietly, read, said, spelled

TIMES = {
    "seconds": lambda rng, row: 1_300_000_000 + rng.randrange(10**7),
    "milliseconds": lambda rng, row: 1_300_000_000_000 + rng.randrange(10**9),
    "years": lambda rng, row: rng.randint(1990, 2020),
    "steps": lambda rng, row: row // 3,
}


@pytest.mark.parametrize("row_count", [99, 100, 150, 1000])
@pytest.mark.parametrize("time", TIMES.values(), ids=TIMES)
def test_many_sources_beside_times_are_never_layers(write, time, row_count):
    rng = random.Random(0)
    rows = [
        (rng.randint(1, 20), rng.randint(1, 90), rng.randint(1, 90), time(rng, row))
        for row in range(row_count)
    ]
    with pytest.raises(ValueError, match="can be read in several ways"):
        read(write(lines(rows, " ")))
    rows = sorted((*row[:3], rng.randint(1, 3)) for row in rows)
    assert len(read(write(lines(rows, " ")))) == len({row[0] for row in rows})


def test_numbers_below_a_short_header_may_be_row_names_or_ends(write):
    path = write("source,target\n1,2,5\n2,3,5\n3,1,7\n")
    assert "one field more than the header" in said(path)
    assert quietly(path, columns="source,target,weight")["net"].vs["name"] == ["1", "2", "3"]
    assert "one field more" in said(write("source,target\na,x,pull-down\nb,y,two-hybrid\n"))
    with pytest.raises(ValueError, match="too many fields"):
        read(write("source,target\n1,2,0.5\n2,3,0.7\n"))
    path = write("source,target\n1,a,b\n2,b,c\n")
    assert quietly(path) and spelled(path) == {"net": "a-b b-c"}


def test_years_are_layers_and_ticks_are_times(write):
    pairs = ["1 2", "2 3", "1 3", "3 4", "4 5", "5 6", "6 7", "7 8", "8 9", "9 1"]
    years = write("".join(f"{year} {pair}\n" for year in (1980, 2000, 2020) for pair in pairs))
    assert list(read(years)) == ["1980", "2000", "2020"]
    for first, step in (20, 20), (1_600_000_000, 7):
        times = write("".join(f"{first + step * t} {pair}\n" for t, pair in enumerate(pairs * 2)))
        with pytest.warns(UserWarning, match="time of a contact"):
            assert dwc.read_layers(times, weights=True)["net"].es["weight"] == [2] * 10


def test_times_in_the_last_of_four_columns_cast_doubt_on_a_layer(write):
    rows = (f"{i % 3} {i % 7} {i % 11} {1_500_000_000 + 60 * i}\n" for i in range(30))
    with pytest.warns(UserWarning, match="taken as layer,source,target,weight, but .* times"):
        dwc.read_layers(write("".join(rows)))


def test_without_a_layer_column_the_first_edge_is_not_a_count_of_layers(tmp_path):
    (path := tmp_path / "net.txt").write_text("2 3 4\n1 1 2\n1 2 4\n2 1 4\n")
    (graph,) = dwc.read_layers(path, columns="source,target,weight").values()
    assert (graph.vs["name"], graph.get_edgelist()) == (["1", "2", "3"], [(0, 1), (1, 2)])

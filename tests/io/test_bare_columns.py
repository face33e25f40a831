"""Columns without headings, whose roles the values have to show."""

import random

import pytest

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

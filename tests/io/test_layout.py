"""One function infers a table's layout and gives the reason, and its thresholds have names."""

import ast
import logging
import re
from pathlib import Path

import pytest

from igraph_dualdwc.io.meaning import layout

from .helpers import read


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("from,to\na,b\n", {}, "the columns source,target, because .* states the roles"),
        ("1 1 2 5\n2 2 3 5\n", {}, "layer,source,target,weight, because .* by convention"),
        ("2 3 3\n1 1 2\n2 2 3\n", {}, "because the first line counts the layers"),
        (",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", {}, "a matrix, because the rows have the labels"),
        ("0 1 0 0 0 0\n" * 6, {}, "a matrix, because it has more columns of numbers"),
        ("a b c\nb c\n", {"format": "adjlist"}, "because the option format says so"),
    ],
)
def test_the_reason_for_a_layout_is_logged(write, caplog, content, options, expected):
    with caplog.at_level(logging.DEBUG, "igraph_dualdwc"):
        read(write(content), **options)
    (message,) = caplog.messages
    assert re.search(expected, message)


def test_no_share_or_large_count_stands_unnamed_in_a_comparison():
    """Small whole numbers remain, since they count the fields of a row."""
    for path in Path(layout.__file__).parent.glob("*.py"):
        for comparison in ast.walk(ast.parse(path.read_text("utf-8"))):
            parts = ast.walk(comparison) if isinstance(comparison, ast.Compare) else ()
            values = [part.value for part in parts if isinstance(part, ast.Constant)]
            numbers = [value for value in values if isinstance(value, int | float)]
            assert set(numbers) <= {0, 1, 2, 3, 4, 5}, (path.name, comparison.lineno)

"""Read known groups, such as protein complexes, from a file or an object."""

from __future__ import annotations

import itertools
import os
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from ...network.adapters import is_frame
from ...network.lookup import Items
from ...runtime.user_warnings import note
from ..formats.delimited import DelimitedGrid
from ..source.files import Source
from .reading import grids_in, is_collection, open_table, read_table
from .table import SideTable, TableColumn

#: Each group's name and members. Two groups may have the same name.
Groups = list[tuple[Hashable, list[Any]]]

_GROUP_HEADINGS = "group", "complex", "pathway", "term", "community", "cluster"


def read_groups(given: Any, vertices: Items) -> Groups:
    """Return the groups in a file, a table, a mapping from names to members, or a list of sets."""
    if isinstance(given, str | os.PathLike):
        given = open_table(given)
    if isinstance(given, Source):
        return _read_file(given, vertices)
    if is_frame(given) or hasattr(given, "iloc"):
        return _from_table(read_table(given, "known", vertices), vertices)
    if not (isinstance(given, Mapping) or is_collection(given)):
        raise TypeError(f"known must be a file, a table or a collection of groups, not {given!r}")
    groups: Groups = []
    for name, members in given.items() if isinstance(given, Mapping) else enumerate(given):
        if not is_collection(members):
            raise TypeError(f"the known group {name!r} must be a list of members, not {members!r}")
        groups.append((name, list(members)))
    return groups


def _read_file(source: Source, vertices: Items) -> Groups:
    grid = grids_in(source)[0]
    if ".gmt" in os.path.basename(source.path).lower() and isinstance(grid, DelimitedGrid):
        groups: Groups = []
        for line, text in grid.text.lines():
            if text.strip() and not text.startswith("#"):
                name, *fields = (field.strip() for field in text.split("\t"))
                if not fields:
                    raise source.error("GMT has tabs between name, description and members", line)
                groups.append((name, list(filter(None, fields[1:]))))
        return groups

    rows = [row.fields for row in grid.trimmed()]
    columns = [list(filter(None, column)) for column in itertools.zip_longest(*rows)]
    counts = [_vertex_count(column, vertices) for column in columns]
    if not any(counts):
        raise source.error(f"no cell names a vertex of the network, such as {vertices.names[0]!r}")
    # A table has its members in one column, and a file with a group on each line has them in many.
    shares = [count / max(len(column), 1) for count, column in zip(counts, columns)]
    member_share = shares[counts.index(max(counts))]
    if len(columns) <= 2 or sum(2 * share > member_share for share in shares) == 1:
        return _from_table(read_table(source, "known", vertices), vertices)
    note(f"{source.path}: each line was read as one group")
    # Leading columns that never name a vertex hold the group's name, and perhaps a description.
    start = next(position for position, count in enumerate(counts) if count)
    return [
        (fields[0] if start else index, list(filter(None, fields[start:])))
        for index, fields in enumerate(rows)
    ]


def _vertex_count(labels: Sequence[Any], vertices: Items) -> int:
    return sum(row >= 0 for row in vertices.rows_in(labels))


def _from_table(table: SideTable, vertices: Items) -> Groups:
    """Return the groups of a table that has a row for each member and its group."""
    columns = table.columns
    if len(table.value_columns) > 1:  # then an index that only counts the rows means nothing
        columns = [c for c in columns if not c.is_index or c.values != list(range(len(table)))]
    headed = [column for heading in _GROUP_HEADINGS for column in table.columns_headed(heading)]
    others = [column for column in columns if column not in headed[:1]] or columns
    member_column = max(others, key=lambda column: _vertex_count(column.values, vertices))
    candidates = [column for column in headed[:1] or columns if column is not member_column]
    group_column = _group_column(table, candidates)
    note(f"{table.label}: {member_column.title} has the members, {group_column.title} the groups")
    groups: dict[Hashable, list[Any]] = {}
    for member, group in zip(table.values(member_column), table.values(group_column)):
        if member is not None and group is not None:
            groups.setdefault(group, []).append(member)
    return list(groups.items())


def _group_column(table: SideTable, columns: list[TableColumn]) -> TableColumn:
    """Return the only column that can name the groups. It has repeats, and words if possible."""
    columns = [c for c in columns if len(set(map(str, c.values))) < len(table)] or columns
    columns = [c for c in columns if not table.holds_numbers(c)] or columns
    if len(columns) != 1:
        raise table.error(
            "there must be a column of members and a column of groups, which is called group if "
            f"there are others. The columns are {table.describe_columns()}"
        )
    return columns[0]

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
from .reading import are_consecutive, grids_in, is_collection, open_table, read_table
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
    is_series = hasattr(given, "iloc") and given.ndim == 1
    if is_series and all(map(is_collection, given)):  # as groupby() makes it
        given = given.to_dict()
    elif is_series or _is_table(given, vertices):
        return _from_table(read_table(given, "known", vertices), vertices)
    if not (isinstance(given, Mapping) or is_collection(given)):
        raise TypeError(f"known must be a file, a table or a collection of groups, not {given!r}")
    groups: Groups = []
    for name, members in given.items() if isinstance(given, Mapping) else enumerate(given):
        if not is_collection(members):
            raise TypeError(f"the known group {name!r} must be a list of members, not {members!r}")
        groups.append((name, list(members)))
    return groups


def _is_table(given: Any, vertices: Items) -> bool:
    """Return whether this is a frame, a list of rows, or a dict that has a column of groups."""
    if isinstance(given, Mapping):
        columns = [given[key] for key in given if str(key).casefold() in _GROUP_HEADINGS]
        return any(isinstance(c, list) and _vertex_count(c, vertices) == 0 for c in columns)
    is_list = isinstance(given, list) and len(given) > 0
    return is_frame(given) or (is_list and all(isinstance(row, Mapping) for row in given))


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
    has_one_member_column = sum(2 * share > member_share for share in shares) == 1
    # The header of a table names no vertex. R leaves out the heading of its row numbers.
    widths = {len(fields) for fields in rows[1:]}
    first_row_fits = widths in ({len(rows[0])}, {len(rows[0]) + 1})
    has_header = first_row_fits and _vertex_count(rows[0], vertices) == 0
    # Two columns are a table, unless each has vertices only, and none of them twice.
    is_narrow_table = len(columns) == 2 and counts != list(map(len, columns))
    if has_one_member_column or has_header or is_narrow_table:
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
    if len(table.value_columns) > 1:
        columns = [column for column in columns if not _holds_row_numbers(column)]
    headed = [column for heading in _GROUP_HEADINGS for column in table.columns_headed(heading)]
    others = [column for column in columns if column not in headed[:1]] or columns
    member_column = max(others, key=lambda column: _vertex_count(column.values, vertices))
    candidates = [column for column in headed[:1] or columns if column is not member_column]
    group_column = _group_column(table, candidates)
    labels = set(map(str, group_column.values))
    if any(map(is_collection, group_column.values + member_column.values)):
        raise table.error("a cell holds a list; give a row to each member, as explode() does")
    are_vertices = 2 * _vertex_count(list(labels), vertices) > len(labels)
    if not headed and are_vertices and not table.holds_numbers(group_column):
        table.warn(
            f"{group_column.title} was taken to name the groups, but it names vertices. If each "
            "column is a group, write one group on each line instead"
        )
    note(f"{table.label}: {member_column.title} has the members, {group_column.title} the groups")
    groups: dict[Hashable, list[Any]] = {}
    for member, group in zip(table.values(member_column), table.values(group_column)):
        if member is not None and group is not None:
            groups.setdefault(group, []).append(member)
    return list(groups.items())


def _holds_row_numbers(column: TableColumn) -> bool:
    is_index = column.is_index or str(column.heading).casefold() in ("index", "unnamed: 0")
    return is_index and are_consecutive(column.values)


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

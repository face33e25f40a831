"""Read a grid in which each row is an edge, with or without a header."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....network.multiplex import Ints, Mask
from ...source.files import Source
from ...source.options import columns_pattern
from ...tables import headers
from ...tables.cells import are_ids, has_fractions, in_natural_order, numbers
from ...tables.columns import Column
from ...tables.grids import ADJLIST_ADVICE, ColumnRequest, Grid, Row, values_by_column
from ...tables.parsed import EdgeTable, Roles
from .. import missing_ends, names, side_files
from ..column_messages import ask_for_columns
from ..side_files import Declarations
from . import preamble, roles, unused_columns
from .columns_option import named_headings
from .preamble import Counts, Preamble
from .role_guessing import Guess, guess_roles

# A KONECT file begins with a comment that gives one of these kinds of network.
_KONECT_KINDS = "sym", "asym", "bip"


class _Body(NamedTuple):
    """The rows of a table below its preamble."""

    columns: dict[int, Column]
    #: The line number of each row.
    lines: Ints
    counts: Counts | None = None


def read(grid: Grid) -> tuple[EdgeTable, str]:
    """Return the edges in a grid with the roles of its columns, and the reason for those roles."""
    source = grid.source
    if not source.options.columns and side_files.is_list_of_ids(grid):
        raise source.error(
            "this lists nodes or layers, not edges; name the edge list, which finds this file by "
            f"itself. If it does hold edges, give {columns_pattern()}"
        )
    top = preamble.find(grid)
    sample = [row for row in grid.sample if row.line > top.last_line]
    if not sample:
        raise source.error("the file has a header but no edges")
    header = top.header or []
    has_headings = not are_ids(header)
    if has_headings and _has_row_names(source, header, sample):
        header = ["", *header]
    first_values = values_by_column(sample, len(header))
    layer_labels = side_files.declarations(grid, "layers").labels

    assigned = _stated_roles(grid, header, first_values)
    if assigned and has_headings:
        spare = unused_columns.worth_reading(source, header, first_values)
        body = _read_with_header(grid, Preamble(header, top.last_line), assigned, spare)
    else:
        body = _read_without_header(grid, top, assigned)
    reason = "the option columns, the header or the format states the roles"
    if assigned is None:
        headings = header if has_headings else []
        assigned, reason = _inferred_roles(grid, body, headings, set(layer_labels))
    two_mode = _konect_kind(grid) == "bip" or source.options.format == "twomode"
    declared = Declarations({}, {}) if two_mode else side_files.declarations(grid, "nodes")
    ends = [body.columns[assigned.source], body.columns[assigned.target]]
    lacks_an_end = missing_ends.find_rows(source, ends, body.lines, declared.labels)
    if lacks_an_end is not None:
        body = _only_rows(body, ~lacks_an_end)
    columns = body.columns
    if not has_headings:
        width = max(grid.width, max(assigned.by_column) + 1)
        header = [f"column {column + 1}" for column in range(width)]
        if not source.options.columns:  # A guess has already taken the others into account.
            columns = {column: columns[column] for column in assigned.by_column}

    table = EdgeTable(
        source=source,
        format=grid.format or ("table" if has_headings else "edge list"),
        columns=columns,
        lines=body.lines,
        roles=assigned,
        header=header,
        name=grid.name,
        two_mode=two_mode,
        vertex_attributes=declared.attributes,
        undirected=_undirected_rows(grid, body) if source.options.mutual else None,
        grid=True,
    )
    if not two_mode:
        _declare_vertices(table, declared.labels, body.counts)
    unused_columns.find_ties(table)
    table.choice = str(table.roles)
    for column in assigned.layer, assigned.target_layer:
        if column is not None and not columns[column].distinct.isdisjoint(layer_labels):
            table.layers = layer_labels
    return table, reason


def _konect_kind(grid: Grid) -> str | None:
    """Return the kind of network that a KONECT file declares, or None for any other file."""
    remarks = grid.leading_comments()
    first_word = " ".join(remarks[0]).partition(" ")[0] if remarks else ""
    return first_word if first_word in _KONECT_KINDS else None


def _undirected_rows(grid: Grid, body: _Body) -> Mask | None:
    """Return the rows that a KONECT comment or Gephi's column Type declares to be undirected."""
    if _konect_kind(grid) == "sym":
        return np.ones(len(body.lines), bool)
    for column in body.columns.values():
        if any(column.values) and headers.is_direction(column.values):
            words = [word.casefold() for word in column.values]
            return np.isin(words, ["undirected", "mutual"])[column.codes]
    return None


def _stated_roles(grid: Grid, header: list[str], first_values: list[list[str]]) -> Roles | None:
    """Return the roles that the caller, the format or the header states, if any of them does."""
    source = grid.source
    if source.options.columns:
        ends = headers.endpoint_columns(header)
        return roles.from_option(source, source.options.columns, header, ends)
    if _konect_kind(grid) and not header:  # KONECT's rows are ``u v weight time``.
        return Roles(source=0, target=1, weight=2 if grid.width > 2 else None)
    # ``id,node1,node2`` is an edge with a key, but ``ego,alter1,alter2`` is an adjacency list.
    is_numbered = len(header) > 2 and headers.are_numbered(header[1:])
    if is_numbered and (len(header) > 3 or not headers.endpoint_columns(header)):
        cause = f"the header {','.join(header[:4])} looks like a vertex and those that it names"
        raise ask_for_columns(source, cause, header, first_values).advising(ADJLIST_ADVICE)
    return roles.from_header(source, header, first_values)


def _inferred_roles(grid: Grid, body: _Body, header: list[str], layer_ids: set[str]) -> Guess:
    """Return the roles that the rows imply, in a table with no header or an unknown one."""
    source, columns = grid.source, list(body.columns.values())
    if body.counts and body.counts.layer_first and len(columns) <= 4:
        layer_first = Roles(layer=0, source=1, target=2, weight=3 if len(columns) == 4 else None)
        return Guess(layer_first, "the first line counts the layers")
    if header:
        # If the first two columns list every pair, they are the ends, whatever they are called.
        trial = EdgeTable(source, "", body.columns, body.lines, Roles(source=0, target=1), header)
        unused_columns.find_ties(trial)
        if trial.roles.ties:
            return Guess(trial.roles, "the first two columns list every pair")
    header = header or grid.commented_headings()
    return guess_roles(source, columns, body.lines, layer_ids=layer_ids, header=header)


def _has_row_names(source: Source, header: list[str], sample: list[Row]) -> bool:
    """Return whether the rows begin with a name or number that has no heading, as R writes them."""
    rows = [row.fields for row in sample if len(row.fields) == len(header) + 1]
    row_names = {fields[0] for fields in rows}
    if len(row_names) < len(sample):
        return False
    # The extra column could also be one of weights at the end. Then the first column would share
    # vertices with the second, and the third would differ from the second in kind.
    end_columns = headers.endpoint_columns(header) or ()
    ends = [[fields[column + 1] for fields in rows] for column in end_columns]
    if any(has_fractions(numbers(end)) for end in ends):
        return False
    are_numbered = are_ids(list(row_names))
    are_of_one_kind = len(set(map(are_ids, ends))) == 1
    if not (are_numbered or (are_of_one_kind and all(map(row_names.isdisjoint, ends)))):
        return False
    is_by_position = source.options.columns and not named_headings(source)
    could_be_ends = are_numbered == are_ids([fields[1] for fields in rows])
    if could_be_ends and (are_numbered or set(ends[0]).isdisjoint(ends[1])) and not is_by_position:
        source.warn(
            "the rows have one field more than the header, and the first was taken as the row's "
            "name, as R writes it; to be sure, give that column or the last one a heading"
        )
    return True


def _read_with_header(grid: Grid, top: Preamble, assigned: Roles, spare: list[int]) -> _Body:
    """Read the columns that have a role, and the ``spare`` ones that might deserve one."""
    header = top.header or []
    wanted = sorted({*assigned.by_column, *spare})
    request = ColumnRequest(
        wanted,
        fewest=max(assigned.naming) + 1,
        most=max(len(header), wanted[-1] + 1),
        ragged=bool(grid.source.options.columns),
    )
    body = _Body(*grid.columns(top.last_line, request))
    # Files that were joined end to end repeat their header.
    headings = {index: header[index] if index < len(header) else "" for index in assigned.by_column}
    if all(heading in body.columns[index].distinct for index, heading in headings.items()):
        is_heading = [body.columns[index].holds(heading) for index, heading in headings.items()]
        return _only_rows(body, ~np.logical_and.reduce(is_heading))
    return body


def _only_rows(body: _Body, keep: Mask) -> _Body:
    columns = {index: column.where(keep) for index, column in body.columns.items()}
    return _Body(columns, body.lines[keep], body.counts)


def _request_without_header(grid: Grid, sample: list[Row], assigned: Roles | None) -> ColumnRequest:
    """Return which columns to read: all of them, unless their roles are known."""
    longest = max(len(row.fields) for row in sample)
    width = _edge_width(grid, sample)
    if width < 2:
        raise grid.source.error(
            "the row has too few fields: an edge needs two vertices, separated by spaces, a tab, "
            "a comma or a semicolon",
            sample[0].line,
        )
    if assigned is None:
        return ColumnRequest(list(range(width)), fewest=width, most=width)
    if max(assigned.naming) >= longest:
        cause = f"the rows have {width} fields, too few for {assigned}"
        raise grid.source.error(cause, sample[0].line)
    # A line of counts is checked against the first three columns, whatever their roles.
    wanted = list(range(max(max(assigned.by_column) + 1, min(width, 3))))
    is_regular = all(len(row.fields) == width for row in sample[1:])
    most = max(width, len(wanted)) if is_regular else len(wanted)
    if given := grid.source.options.columns:
        # The columns that the caller's list does not reach are read if they could matter.
        first_values = values_by_column(sample, most)
        spare = unused_columns.worth_reading(grid.source, [], first_values)
        wanted += [index for index in spare if index >= max(len(given), len(wanted))]
    return ColumnRequest(wanted, fewest=max(assigned.naming) + 1, most=most, ragged=True)


def _edge_width(grid: Grid, sample: list[Row]) -> int:
    """Return the number of fields in an edge. Of two rows, a shorter one may hold counts."""
    return grid.width if len(sample) > 2 else max(len(row.fields) for row in sample)


def _read_without_header(grid: Grid, top: Preamble, assigned: Roles | None) -> _Body:
    """Read the columns by position, and set a first line of counts aside."""
    source = grid.source
    sample = [row for row in grid.sample if row.line > top.last_line]
    request, width = _request_without_header(grid, sample, assigned), _edge_width(grid, sample)
    # A header of numbers is a row that the caller has told us to skip. It may hold counts too.
    first = Row(top.last_line, top.header) if top.header and are_ids(top.header) else sample[0]
    is_skipped = first.line == top.last_line
    could_be_counts = (
        grid.header is not False
        and grid.headed is None
        and grid.sample[-1].line > first.line
        and len(first.fields) <= min(3, width + 1)
        and are_ids(first.fields)
    )
    if not could_be_counts:
        return _Body(*grid.columns(top.last_line, request))

    with_first = None
    if len(first.fields) == width and not is_skipped:
        with_first = _Body(*grid.columns(top.last_line, request))
        below = _only_rows(with_first, with_first.lines > first.line)
    else:
        below = _Body(*grid.columns(first.line, request))
    if counts := preamble.as_counts(source, first, list(below.columns.values()), width):
        source.check_vertices(counts.vertices or 0, first.line)
        source.note(f"line {first.line} was taken as counts, since they fit the rows below")
        return below._replace(counts=counts)
    if with_first:
        return with_first
    if is_skipped:
        return below
    field_count = len(first.fields)
    if request.ragged and field_count >= request.fewest:
        return _Body(*grid.columns(top.last_line, request))
    problem = "too few fields" if field_count < width else "too many fields"
    raise source.error(
        f"the row has {problem} ({field_count} of {width}), and as counts it does not fit the "
        "rows below",
        first.line,
    ).advising(preamble.SKIP_FIRST_ROW)


def _declare_vertices(table: EdgeTable, labels: dict[str, str], counts: Counts | None) -> None:
    """Set the table's vertices from the ``labels`` of a node file, or from a line of counts."""
    source, end_columns = table.source, (table.roles.source, table.roles.target)
    ends = [table.columns[column] for column in end_columns]
    if changes := names.respellings(source, [*labels, *ends[0].values, *ends[1].values]):
        labels = dict(zip(names.respelled(labels, changes), labels.values()))
        ends = [Column.of(names.respelled(end.values, changes), end.codes) for end in ends]
        table.columns.update(zip(end_columns, ends))
        for attribute, values in table.vertex_attributes.items():
            ids = names.respelled(values, changes)
            table.vertex_attributes[attribute] = dict(zip(ids, values.values()))
    declared_count = counts.vertices if counts else None
    if not labels and not declared_count:
        return
    used = dict.fromkeys(name for end in ends for name in in_natural_order(end.values))
    if labels and labels.keys().isdisjoint(used):
        # The edges may refer to the vertices by label, and not by id.
        for attribute, values in table.vertex_attributes.items():
            table.vertex_attributes[attribute] = {
                labels.get(key, key): values[key] for key in values
            }
        labels = dict.fromkeys(filter(None, labels.values()), "")
        if labels.keys().isdisjoint(used):
            source.warn("the node file was not used, as it has none of the vertices")
            labels = {}
    if labels:
        if missing := [name for name in used if name not in labels]:
            source.warn(
                f"{len(missing):,} vertices, such as {missing[0]!r}, are not in the node file, "
                "and keep their ids as names"
            )
        table.vertices = labels
    elif declared_count and ends[0].all_ids and ends[1].all_ids:
        lowest = 0 if "0" in used else 1
        declared = dict.fromkeys(map(str, range(lowest, lowest + declared_count)), "")
        if used.keys() <= declared.keys():
            table.vertices = declared

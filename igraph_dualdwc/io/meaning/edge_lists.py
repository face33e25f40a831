"""Read a grid as one edge a row, with or without a header."""

from __future__ import annotations

import numpy as np

from ...network.multiplex import Ints
from ..source.files import Source
from ..source.options import COLUMNS
from ..tables import headers
from ..tables.cells import are_ids, in_natural_order
from ..tables.columns import Column
from ..tables.grids import AS_LISTS, Grid, Request, Row
from ..tables.parts import EdgeTable, Roles
from . import evidence, names, preamble, roles, side_files

_KONECT = {"sym": False, "asym": False, "bip": True}


def read(grid: Grid) -> EdgeTable:
    source, given = grid.source, grid.source.options.columns
    if not given and side_files.is_list_of_ids(grid):
        raise source.error(
            "this lists nodes or layers, not edges; name the edge list, which finds this file by "
            f"itself. If it does hold edges, give {COLUMNS}"
        )
    header, end = preamble.find(grid)
    sample = [row for row in grid.sample if row.line > end]
    if not sample:
        raise source.error("the file has a header but no edges")
    worded = header is not None and not are_ids(header)
    if header and worded and _has_row_names(header, sample):
        header = ["", *header]
    words = header or []
    values = [
        [row.fields[j] if j < len(row.fields) else "" for row in sample] for j in range(len(words))
    ]
    # KONECT begins with the kind of network, and its rows are `u v weight time`.
    two_mode = _KONECT.get(" ".join([*grid.remarks(), [""]][0]).partition(" ")[0])

    layer_labels = side_files.declared(grid, "layers").labels
    found: Roles | None
    if given:
        found = roles.as_given(source, given, words, headers.endpoint_columns(words))
    elif two_mode is not None and not header:
        found = Roles(0, 1, weight=2 if grid.width > 2 else None)
    else:
        if worded and len(words) > 2 and headers.are_numbered(words[1:]):
            _refuse_nominations(source, words)
        found = roles.from_header(source, words, values)
    counts = None
    if found and header and worded:
        spare = (
            []
            if given
            else [
                j for j, own in enumerate(values) if roles.may_matter(own) or source.options.weights
            ]
        )
        columns, lines = _read_headed(grid, end, header, found, spare)
    else:
        columns, lines, counts = _read_bare(grid, end, header, found)
    if found is None:
        bare = list(columns.values())
        if counts and counts.layer_first and len(bare) <= 4:
            found = Roles(1, 2, 0, 3 if len(bare) == 4 else None)
        elif tied := worded and _ties_under_any_header(source, words, columns, lines):
            found = tied
        else:
            layer_ids = set(layer_labels) if layer_labels else None
            found = evidence.roles_of(source, bare, lines, layer_ids, words if worded else [])
    if not worded:
        words = [
            f"column {j + 1}" for j in range(max(grid.width, *(j + 1 for j in found.by_column)))
        ]
        columns = {j: columns[j] for j in found.by_column}

    format = grid.format or ("table" if worded else "edge list")
    table = EdgeTable(source, format, columns, lines, found, words, name=grid.name, grid=True)
    table.two_mode = bool(two_mode) or source.options.format == "twomode"
    if not table.two_mode:
        labels, table.of_vertices = side_files.declared(grid, "nodes")
        _declare_vertices(table, labels, counts)
    roles.find_ties(table)
    table.choice = str(table.roles)
    layers = (columns[j] for j in (found.layer, found.target_layer) if j is not None)
    if layer_labels and any(not column.distinct.isdisjoint(layer_labels) for column in layers):
        table.layers = layer_labels
    return table


def _refuse_nominations(source: Source, header: list[str]) -> None:
    """``id,node1,node2`` is an edge with a key, but ``ego,alter1,alter2`` is not."""
    if len(header) > 3 or not headers.endpoint_columns(header):
        cause = f"the header {','.join(header[:4])} looks like a vertex and those that it names"
        raise source.error(cause).advising(AS_LISTS, columns=header)


def _ties_under_any_header(
    source: Source, header: list[str], columns: dict[int, Column], lines: Ints
) -> Roles | None:
    """If the first two columns list every pair, they are the ends, whatever they are called."""
    table = EdgeTable(source, "", columns, lines, Roles(0, 1), header)
    roles.find_ties(table)
    return table.roles if table.roles.ties else None


def _has_row_names(header: list[str], sample: list[Row]) -> bool:
    """R names or numbers its rows in a column that has no word above it."""
    rows = [row.fields for row in sample if len(row.fields) == len(header) + 1]
    if len(own := {fields[0] for fields in rows}) < len(sample):
        return False
    # Sources would also be targets, and a column of weights would differ in kind from the ends.
    ends = [[fields[j + 1] for fields in rows] for j in headers.endpoint_columns(header) or ()]
    apart = all(map(own.isdisjoint, ends)) and len(set(map(are_ids, ends))) == 1
    return are_ids(list(own)) or apart


def _read_headed(
    grid: Grid, end: int, header: list[str], found: Roles, spare: list[int]
) -> tuple[dict[int, Column], Ints]:
    """Read the columns that have a role, and the ``spare`` ones that might deserve one."""
    wanted = sorted({*found.by_column, *spare})
    most = max(len(header), wanted[-1] + 1)
    request = Request(wanted, max(found.naming) + 1, most, bool(grid.source.options.columns))
    columns, lines = grid.columns(end, request)
    # Files that were joined end to end repeat their header.
    words = {j: "".join(header[j : j + 1]) for j in found.by_column}
    if all(word in columns[j].distinct for j, word in words.items()):
        again = np.logical_and.reduce([columns[j].coded_by({w: 0}) == 0 for j, w in words.items()])
        columns, lines = {j: column.where(~again) for j, column in columns.items()}, lines[~again]
    return columns, lines


def _read_bare(
    grid: Grid, end: int, header: list[str] | None, found: Roles | None
) -> tuple[dict[int, Column], Ints, preamble.Counts | None]:
    """Read all columns, and set a first line of counts aside."""
    source = grid.source
    sample = [row for row in grid.sample if row.line > end]
    width = grid.width if len(sample) > 2 else max(len(row.fields) for row in sample)
    if width < 2:
        raise source.error(
            "the row has too few fields: an edge needs two vertices, parted by spaces, a tab, "
            "a comma or a semicolon",
            sample[0].line,
        )
    request = Request(list(range(width)), width, width)
    if found:  # then what follows the columns with a role is of no concern
        reach = max(found.by_column) + 1
        if max(found.naming) >= max(len(row.fields) for row in sample):
            raise source.error(f"the rows have {width} fields, too few for {found}", sample[0].line)
        wanted = list(range(max(reach, min(width, 3))))
        request = Request(wanted, max(found.naming) + 1, max(width, reach), ragged=True)
        if any(len(row.fields) != width for row in sample[1:]):
            request = request._replace(most=len(wanted))
    # A header of numbers is a row that the caller has told us to skip.
    first = Row(end, header) if header and are_ids(header) else sample[0]
    maybe_counts = (
        grid.header is not False
        and grid.headed is None
        and grid.sample[-1].line > first.line
        and len(first.fields) <= min(3, width + 1)
        and are_ids(first.fields)
    )
    skipped = maybe_counts and (len(first.fields) != width or first.line == end)
    columns, lines = grid.columns(first.line if skipped else end, request)
    counts = None
    if maybe_counts:
        keep = lines > first.line
        below = columns if skipped else {j: column.where(keep) for j, column in columns.items()}
        counts = preamble.as_counts(source, first, list(below.values()), width)
        count = len(first.fields)
        if counts:
            source.check_vertices(counts.vertices or 0, first.line)
            source.note(f"line {first.line} was taken as counts, since they fit the rows below")
            columns, lines = below, lines[keep]
        elif skipped and first.line > end and request.ragged and count >= request.fewest:
            columns, lines = grid.columns(end, request)
        elif skipped and first.line > end:
            raise source.error(
                f"the row has too {'few' if count < width else 'many'} fields ({count} of {width})"
                ", and as counts it does not fit the rows below",
                first.line,
            ).advising(preamble.SKIP_IT)
    return columns, lines, counts


def _declare_vertices(
    table: EdgeTable, labels: dict[str, str], counts: preamble.Counts | None
) -> None:
    """From a node file, or a line of counts."""
    source, sides = table.source, (table.roles.source, table.roles.target)
    ends = [table.columns[j] for j in sides]
    if better := names.respelled(source, [*labels, *ends[0].values, *ends[1].values]):
        labels = {better.get(own, own): label for own, label in labels.items()}
        ends = [Column.of([better.get(own, own) for own in end.values], end.codes) for end in ends]
        table.columns.update(zip(sides, ends))
    if not labels and not (counts and counts.vertices):
        return
    seen = dict.fromkeys(name for end in ends for name in in_natural_order(end.values))
    if labels and labels.keys().isdisjoint(seen):
        for key, values in table.of_vertices.items():  # the edges may go by the labels
            table.of_vertices[key] = {labels.get(own, own): x for own, x in values.items()}
        labels = dict.fromkeys(filter(None, labels.values()), "")
        if labels.keys().isdisjoint(seen):
            source.note("the node file was not used, as it has none of the vertices", guess=True)
            labels = {}
    if labels:
        if missing := [name for name in seen if name not in labels]:
            source.note(
                f"{len(missing):,} vertices, such as {missing[0]!r}, are not in the node file, "
                "and keep their ids as names",
                guess=True,
            )
        table.vertices = labels
    elif counts and counts.vertices and ends[0].all_ids and ends[1].all_ids:
        lowest = 0 if "0" in seen else 1
        declared = dict.fromkeys(map(str, range(lowest, lowest + counts.vertices)), "")
        table.vertices = declared if seen.keys() <= declared.keys() else {}

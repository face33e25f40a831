"""Edge lists and tables: one edge a row, with or without a header."""

from __future__ import annotations

import operator
import re
from collections.abc import Iterator, Sequence

import numpy as np

from ..network.multiplex import Ints
from . import preamble, roles, side_files
from .columns import Column, to_columns
from .contents import UNNAMED, Contents, by_layer
from .options import HEADER, flag
from .roles import Roles
from .rows import Row, Rows
from .source import Source
from .text import Text
from .values import in_natural_order, is_edge, is_id

_NETWORKX_DATA = re.compile(r"\s\{'.*\}$")


def read(text: Text) -> Contents:
    rows, source = Rows(text), text.source
    if not rows.sample:
        raise source.error("the file has no edges, only comments or blank rows")
    if rows.delimiter != "\t" and _NETWORKX_DATA.search(text.head.split("\n")[0].strip()):
        raise source.error(
            "this is a networkx edge list with attribute dicts; write it with data=False or "
            "with write_weighted_edgelist, or pass the networkx graph itself"
        )
    if not source.options.columns and side_files.is_list_of_ids(rows):
        raise source.error(
            "this lists nodes or layers, not edges; name the edge list, which finds this file by "
            f"itself. If it does hold edges, give {flag('columns', 'ROLES')}"
        )
    header, end = preamble.find(rows)
    sample = [row for row in rows.sample if row.line > end]
    if not sample:
        raise source.error("the file has a header but no edges")
    worded = header is not None and not all(map(is_id, header))
    if header and worded and _has_row_names(header, sample):
        header = ["", *header]

    layer_labels = side_files.labels(source, "layers")
    given = source.options.columns
    if given:
        found: Roles | None = roles.as_given(source, given, header)
    else:
        found = roles.from_header(source, header or [], [row.fields for row in sample])
    if found and header and worded:
        columns, lines = _read_table(rows, end, header, found)
        counts = None
    else:
        columns, lines, counts = _read_bare(rows, end, header)
        if found and max(j for j in found if j is not None) >= len(columns):
            raise source.error(
                f"the rows have {len(columns)} fields, too few for {found}", lines[0]
            )
    if found is None:
        bare = list(columns.values())
        if counts and counts.layer_first and len(bare) <= 4:
            found = Roles(1, 2, 0, 3 if len(bare) == 4 else None)
        else:
            layer_ids = set(layer_labels) if layer_labels else None
            found = roles.from_evidence(source, bare, layer_ids, source.options.one_of_several)

    contents = _collect(source, columns, lines, found, counts, layer_labels or {})
    contents.format = "table" if worded else "edge list"
    return contents


def _has_row_names(header: list[str], sample: list[Row]) -> bool:
    """R numbers its rows in a column that has no word above it."""
    numbered = {row.fields[0] for row in sample if len(row.fields) == len(header) + 1}
    return len(numbered) == len(sample) and all(map(is_id, numbered))


def _checked(rows: Rows, end: int, fewest: int, most: int) -> Iterator[tuple[int, list[str]]]:
    for row in rows.after(end):
        if not fewest <= len(row[1]) <= most:
            line, fields = row
            if len(fields) < fewest:
                cause = f"too few fields ({len(fields)} of {fewest}); complete or delete it"
            else:
                cause = f"too many fields ({len(fields)} of {most}); put names in double quotes"
            raise rows.source.error(f"the row has {cause}", line)
        yield row


def _read_table(
    rows: Rows, end: int, header: list[str], found: Roles
) -> tuple[dict[int, Column], Ints]:
    """Read only the columns that have a role."""
    used = sorted(j for j in found if j is not None)
    if unused := [word for j, word in enumerate(header) if j not in used and word]:
        hint = (
            ""
            if found.layer is not None
            else f"; if one is the layer, give {flag('columns', 'ROLES')}"
        )
        rows.source.note(f"columns not used: {', '.join(unused)}{hint}")
    pick = operator.itemgetter(*used)
    checked = _checked(rows, end, used[-1] + 1, max(len(header), used[-1] + 1))
    columns, lines = to_columns(((line, pick(fields)) for line, fields in checked), len(used))
    # Files that were joined end to end repeat their header.
    again = np.ones(len(lines), bool)
    for j, column in zip(used, columns):
        again &= column.coded_by(dict.fromkeys(header[j : j + 1], 0)) == 0
    if again.any():
        columns, lines = [column.where(~again) for column in columns], lines[~again]
    return dict(zip(used, columns)), lines


def _read_bare(
    rows: Rows, end: int, header: list[str] | None
) -> tuple[dict[int, Column], Ints, preamble.Counts | None]:
    """Read all columns, and set a first line of counts aside."""
    source = rows.source
    sample = [row for row in rows.sample if row.line > end]
    width = rows.width if len(sample) > 2 else max(len(row.fields) for row in sample)
    if width < 2:
        raise source.error(
            "the row has too few fields: an edge needs two vertices, parted by spaces, a tab, "
            "a comma or a semicolon",
            sample[0].line,
        )
    # A header of numbers is a row that the caller has told us to skip.
    first = Row(end, header) if header and all(map(is_id, header)) else sample[0]
    maybe_counts = (
        source.options.header is not False
        and rows.sample[-1].line > first.line
        and len(first.fields) <= min(3, width + 1)
        and all(map(is_id, first.fields))
    )
    skipped = maybe_counts and (len(first.fields) != width or first.line == end)
    columns, lines = to_columns(_checked(rows, first.line if skipped else end, width, width), width)
    counts = None
    if maybe_counts:
        keep = lines > first.line
        below = columns if skipped else [column.where(keep) for column in columns]
        counts = preamble.as_counts(source, first, below)
        if counts:
            source.check_vertices(counts.vertices or 0, first.line)
            source.note(f"line {first.line} was taken as counts, since they fit the rows below")
            columns, lines = below, lines[keep]
        elif skipped and first.line > end:
            count = len(first.fields)
            raise source.error(
                f"the row has too {'few' if count < width else 'many'} fields ({count} of {width})"
                f", and as counts it does not fit the rows below; to skip it, give {HEADER}",
                first.line,
            )
    return dict(enumerate(columns)), lines, counts


def _collect(
    source: Source,
    columns: dict[int, Column],
    lines: Ints,
    found: Roles,
    counts: preamble.Counts | None,
    layer_labels: dict[str, str],
) -> Contents:
    def line_of(column: Column, code: int) -> int:
        return int(lines[np.argmax(column.codes == code)])

    for j in (found.source, found.target, found.layer, found.target_layer):
        if j is not None and "" in columns[j].distinct:
            line = line_of(columns[j], columns[j].values.index(""))
            raise source.error(f"field {j + 1} is empty; complete or delete the row", line)
    ends = columns[found.source], columns[found.target]
    vertices, vertex_labels = _vertices(source, ends, counts)
    index = {name: i for i, name in enumerate(vertices)}
    u, v = (end.coded_by(index) for end in ends)
    contents = Contents("", vertices, {}, vertex_labels, columns=str(found))

    keep = np.ones(len(lines), bool)
    names = [UNNAMED]
    layer: Ints = np.zeros(len(lines), np.int32)
    if found.layer is not None:
        sides = [columns[j] for j in (found.layer, found.target_layer) if j is not None]
        seen = in_natural_order(dict.fromkeys(name for side in sides for name in side.values))
        if not layer_labels.keys().isdisjoint(seen):
            contents.layer_labels = layer_labels
        names = list(dict.fromkeys([*contents.layer_labels, *seen]))
        layer = sides[0].coded_by({name: i for i, name in enumerate(names)})
        if found.target_layer is not None:
            keep = sides[0].equals(sides[1])
            contents.inter_layer = int((~keep).sum())
    if found.weight is not None:
        weights = columns[found.weight]
        for code in np.flatnonzero(~(weights.numbers >= 0))[:1]:
            is_edge(source, weights.values[code], line_of(weights, code))
        zero = (weights.numbers == 0)[weights.codes] & keep
        contents.zero_weight = int(zero.sum())
        keep &= ~zero
    contents.layers = by_layer(names, layer[keep], u[keep], v[keep])
    return contents


def _vertices(
    source: Source, ends: Sequence[Column], counts: preamble.Counts | None
) -> tuple[list[str], dict[str, str]]:
    """All vertices, the declared ones first, and the labels of a node file."""
    seen = dict.fromkeys(name for end in ends for name in in_natural_order(end.values))
    labels = side_files.labels(source, "nodes") or {}
    if labels and labels.keys().isdisjoint(seen):
        by_label = dict.fromkeys(filter(None, labels.values()), "")
        if by_label.keys().isdisjoint(seen):
            source.note("the node file was not used, as it has none of the vertices", guess=True)
        labels = {} if by_label.keys().isdisjoint(seen) else by_label
    if labels:
        if missing := [name for name in seen if name not in labels]:
            source.note(
                f"{len(missing):,} vertices, such as {missing[0]!r}, are not in the node file, "
                "and keep their ids as names",
                guess=True,
            )
        return [*labels, *in_natural_order(missing)], labels
    if counts and counts.vertices and ends[0].all_ids and ends[1].all_ids:
        lowest = 0 if "0" in seen else 1
        declared = dict.fromkeys(map(str, range(lowest, lowest + counts.vertices)))
        if seen.keys() <= declared.keys():
            return list(declared), {}
    return in_natural_order(seen), {}

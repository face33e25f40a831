"""Turn one table or one matrix into vertices and layers. Every format comes through here."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...network.multiplex import Edges, Ints, Values
from ..errors import Advice
from ..source.files import Source
from ..tables.cells import ERRORS, are_ids, in_natural_order
from ..tables.columns import Coder, Column
from ..tables.parts import UNNAMED, EdgeTable, ParsedMatrix
from . import names, weights
from .weights import Written

AS_TWO_MODES = Advice("If the rows and the columns are of two kinds", "format", "twomode")


@dataclass
class Contents:
    """Vertices and layers under the ids that the file gives them."""

    source: Source
    format: str
    name: str
    vertices: list[str]
    layers: dict[str, Written]
    vertex_labels: dict[str, str] = field(default_factory=dict)
    layer_labels: dict[str, str] = field(default_factory=dict)
    columns: str | None = None
    inter_layer: int = 0
    zero_weight: int = 0
    #: The file has no ids: ``vertices`` only counts positions.
    positional: bool = False
    matrix: bool = False
    of_vertices: dict[str, dict[str, Any]] = field(default_factory=dict)


def of_table(table: EdgeTable) -> Contents:
    source, roles, columns, lines = table.source, table.roles, table.columns, table.lines
    for j in roles.naming:
        for error in ERRORS & columns[j].distinct:
            line = int(lines[np.argmax(columns[j].coded_by({error: 0}))])
            raise source.error(f"{error} is a spreadsheet's error; mend or delete the row", line)
        if "" in columns[j].distinct:
            line = int(lines[np.argmax(columns[j].coded_by({"": 0}))])
            if not table.attributes:
                raise source.error(f"field {j + 1} is empty; complete or delete the row", line)
            raise source.error(f"the edge has no {table.header[j]!r}; give each one", line)
    vertices, u, v = _vertices(table)
    contents = Contents(
        source, table.format, table.name, vertices, {}, table.vertices, table.layers
    )
    contents.columns, contents.of_vertices = table.choice, table.of_vertices

    # Each weight column gives the weight of each of its values, and each row's value.
    kinds: dict[str, tuple[Values, Ints] | None] = {UNNAMED: None}
    if roles.ties:
        words = [table.header[j] or f"column {j + 1}" for j in roles.ties]
        words = names.labelled(
            source, list(map(str, roles.ties)), dict(zip(map(str, roles.ties), words)), "layers"
        )
        kinds = {
            word: (weights.of_ties(source, columns[j], word), columns[j].codes)
            for j, word in zip(roles.ties, words)
        }
    elif roles.weight is not None:
        column = columns[roles.weight]
        kinds = {UNNAMED: (weights.of_column(source, column, lines), column.codes)}
    for layer, rows in _rows_by_layer(table, contents).items():
        for kind, weighing in kinds.items():
            edges = Edges(u[rows], v[rows])
            # Where all weigh the same, and that is not asked for, there is nothing to look at.
            if weighing and (
                source.options.weights or len(weighing[0]) > 1 or not weighing[0].all()
            ):
                edges.w = weights.without_gaps(source, weighing[0][weighing[1][rows]], lines[rows])
                contents.zero_weight += int(edges.size - np.count_nonzero(edges.w))
                if not source.options.weights:
                    edges = edges.where(edges.w != 0)
                    edges.w = edges.w if weights.could_be_full(edges.size, len(vertices)) else None
            name = (
                f"{table.layers.get(layer) or layer} {kind}".strip()
                if len(kinds) > 1
                else layer or kind
            )
            contents.layers[name] = Written(source, edges)
    return contents


def _vertices(table: EdgeTable) -> tuple[list[str], Ints, Ints]:
    """All vertices, the declared ones first; and the two ends of each row."""
    ends = table.columns[table.roles.source], table.columns[table.roles.target]
    if table.two_mode:
        sides = names.two_sides(ends[0].values, ends[1].values)
        orders = [dict(zip(end.values, side)) for end, side in zip(ends, sides)]
        declared = [own[name] for own in orders for name in in_natural_order(own)]
        ends = Column(sides[0], ends[0].codes), Column(sides[1], ends[1].codes)
    else:
        declared = list(table.vertices)
    # Column by column, each in its own order unless all can be put in one.
    coder = Coder()
    coder.add(declared)
    for end in ends if ends[0].all_ids != ends[1].all_ids else ():
        coder.add(in_natural_order(end.values))
    before = len(coder)
    coder.add(ends[0].values + ends[1].values)
    vertices, codes = coder.values, coder.codes[before:]
    if are_ids(others := vertices[len(declared) :]) and others:
        order = np.argsort(
            np.array(list(map(int, others)), None if max(map(len, others)) < 19 else object),
            kind="stable",
        )
        vertices = declared + [others[i] for i in order.tolist()]
        place = np.arange(len(vertices), dtype=np.int32)
        place[len(declared) + order] = place[len(declared) :].copy()
        codes = place[codes]
    return vertices, codes.take(ends[0].codes), codes[len(ends[0]) :].take(ends[1].codes)


def _rows_by_layer(table: EdgeTable, contents: Contents) -> dict[str, Ints | slice]:
    roles = table.roles
    if roles.layer is None:
        declared = len(table.lines) == 0 and table.layers
        ids = (
            list(table.layers)
            if declared
            else [UNNAMED] * bool(len(table.lines) or table.attributes)
        )
        return dict.fromkeys(ids, slice(None))
    sides = [table.columns[j] for j in (roles.layer, roles.target_layer) if j is not None]
    better = names.respelled(table.source, [name for side in sides for name in side.values])
    sides = [Column.of([better.get(name, name) for name in s.values], s.codes) for s in sides]
    seen = in_natural_order(dict.fromkeys(name for side in sides for name in side.values))
    ids = list(dict.fromkeys([*(better.get(name, name) for name in table.layers), *seen]))
    table.source.check_layers(len(ids), len(contents.vertices))
    layer = sides[0].coded_by({name: i for i, name in enumerate(ids)})
    if len(sides) > 1:
        between = ~sides[0].equals(sides[1])
        layer[between], contents.inter_layer = len(ids), int(between.sum())
    order = np.argsort(layer.astype(np.min_scalar_type(len(ids))), kind="stable")
    return dict(zip(ids, np.split(order, np.cumsum(np.bincount(layer, minlength=len(ids))))))


def same_labels(across: list[str], down: list[str], begun: bool = False) -> bool:
    """Whether a matrix has one set of vertices. With ``begun``, the rows may be the first few."""
    made_up_by_r = [f"V{i + 1}" for i in range(len(down))], ["X" + name for name in down]
    mangled = [re.sub(r"[^\w.]", ".", name) for name in down]  # as R's read.csv does to a header
    composed = [sorted(unicodedata.normalize("NFC", own) for own in s) for s in (across, down)]
    return composed[0] == composed[1] or across[: len(down) if begun else None] in (
        *made_up_by_r,
        mangled,
    )


def one_kind(across: list[str], down: list[str]) -> bool:
    """Whether most labels of the shorter side are on the other too. Numbers would be by chance."""
    shared = set(across) & set(down)
    return 2 * len(shared) > min(len(across), len(down)) and not are_ids(list(shared))


def of_matrix(matrix: ParsedMatrix) -> Contents:
    source, (count, width) = matrix.source, matrix.shape
    u, v, values = matrix.rows, matrix.columns, matrix.values
    better = names.respelled(source, [*(matrix.down or ()), *(matrix.across or ())])
    down, across = (
        [better.get(own, own) for own in side or ()] for side in (matrix.down, matrix.across)
    )
    for side, labels in ("row", down), ("column", across):
        for at in (at for at, own in enumerate(labels, 1) if not own or own in ERRORS):
            raise source.error(f"{side} {at} of the matrix has no label; add it")
        for twice in names.repeated(labels):
            raise source.error(f"two {side}s of the matrix are labelled {twice!r}; rename one")
    numbered = [[str(i) for i in range(n)] for n in matrix.shape]
    apart = count != width or bool(down and across and not same_labels(across, down))
    if source.options.format == "twomode" or (apart and matrix.two_mode):
        rows, columns = names.two_sides(down or numbered[0], across or numbered[1])
        vertices, v, mirrored = rows + columns, v + np.int32(count), False
    elif apart and count != width and one_kind(across, down):
        vertices, mirrored = list(dict.fromkeys(across + down)), True
        place = {name: i for i, name in enumerate(vertices)}
        u, v = (
            np.array([place[x] for x in own], np.int32)[ends]
            for own, ends in ((down, u), (across, v))
        )
        source.note(
            f"some labels, such as {min({*across} ^ {*down})!r}, have only a row or only a column, "
            "and were taken as vertices like the rest",
            guess=True,
        )
    elif apart:
        odd = next((f" ({own!a} has no row)" for own in across if down and own not in down), "")
        raise source.error(
            f"the rows and columns have different labels{odd}, as in a two-mode network; an "
            "adjacency matrix has the same vertices along both sides",
            matrix.lines[0] - 1 if matrix.lines else None,
        ).advising(*[AS_TWO_MODES] * (not one_kind(across, down)))
    else:
        vertices, mirrored = down or across or numbered[0], True
        place = {name: i for i, name in enumerate(vertices)}
        if across and place.keys() == set(across):
            v = np.array([place[name] for name in across], np.int32)[v]
    values = np.where(u == v, values > 0, values)  # the diagonal may hold anything
    good = np.isfinite(values) if source.options.weights else values >= 0
    for e in np.flatnonzero(~good)[:1]:
        what = f"entry {matrix.columns[e] + 1} of row {matrix.rows[e] + 1}"
        line = matrix.lines[matrix.rows[e]] if matrix.lines else None
        if -np.inf < values[e] < 0:
            raise weights.negative(source, what, line)
        raise source.error(f"{what} is not a number; write 0 for no edge", line)
    layers = {UNNAMED: Written(source, Edges(u, v, values).where(values != 0), mirrored)}
    positional = mirrored and not (down or across)
    return Contents(
        source, matrix.format, matrix.name, vertices, layers, positional=positional, matrix=True
    )

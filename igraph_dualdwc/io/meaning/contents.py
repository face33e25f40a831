"""The vertices and layers of one part of a file, and how a table of edges gives them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...network.multiplex import Edges, Ints, Values
from ..source.files import Source
from ..tables.cells import SPREADSHEET_ERRORS, are_ids, in_natural_order
from ..tables.columns import Column, ColumnEncoder
from ..tables.parsed import UNNAMED, EdgeTable
from . import edge_weights, names
from .edge_weights import RawLayer

# Any whole number of at most so many digits fits in an int64.
_INT64_DIGITS = 18


@dataclass
class Contents:
    """The vertices and layers of one table or matrix, under the ids that the file gives them."""

    source: Source
    format: str
    #: The name of the part, such as a sheet, or `UNNAMED`.
    name: str
    vertices: list[str]
    layers: dict[str, RawLayer] = field(default_factory=dict)
    vertex_labels: dict[str, str] = field(default_factory=dict)
    layer_labels: dict[str, str] = field(default_factory=dict)
    #: For each attribute of the vertices, its value for each id.
    vertex_attributes: dict[str, dict[str, Any]] = field(default_factory=dict)
    #: The roles of the columns, as the option ``columns`` would give them.
    columns: str | None = None
    inter_layer_edges: int = 0
    zero_weight_edges: int = 0
    #: Whether the part is a matrix.
    matrix: bool = False
    #: Whether the part has no ids, so that ``vertices`` only numbers the rows.
    positional: bool = False


class NumberedEnds(NamedTuple):
    """The ids of all vertices, and the positions among them of the two ends of each edge."""

    vertices: list[str]
    u: Ints
    v: Ints
    two_mode: bool = False


class _WeightColumn(NamedTuple):
    """A column of weights or ties, in which row i has the weight ``values[codes[i]]``."""

    values: Values
    codes: Ints


def contents_of_table(table: EdgeTable) -> Contents:
    """Return the vertices and layers of a table whose columns have their roles."""
    source = table.source
    _check_names(table)
    vertices, u, v, two_mode = _number_vertices(table)
    contents = Contents(
        source=source,
        format=table.format,
        name=table.name,
        vertices=vertices,
        vertex_labels=table.vertices,
        layer_labels=table.layers,
        vertex_attributes=table.vertex_attributes,
        columns=table.choice,
    )
    weight_columns = _weight_columns(table)
    for layer_id, rows in _rows_by_layer(table, contents).items():
        for tie, column in weight_columns.items():
            layer = RawLayer(source, Edges(u[rows], v[rows]))
            if two_mode:  # A link between two kinds of vertex has no direction.
                layer.undirected = np.ones(layer.rows.size, bool)
            elif table.undirected is not None:
                layer.undirected = table.undirected[rows]
            if column is not None:
                weights = column.values[column.codes[rows]]
                weights = edge_weights.without_gaps(source, weights, table.lines[rows])
                contents.zero_weight_edges += int(len(weights) - np.count_nonzero(weights))
                layer.set_weights(weights, len(vertices))
            if len(weight_columns) > 1:
                name = f"{table.layers.get(layer_id) or layer_id} {tie}".strip()
            else:
                name = layer_id or tie
            contents.layers[name] = layer
    return contents


def _check_names(table: EdgeTable) -> None:
    """Refuse a row whose source, target or layer is empty, or is a spreadsheet's error."""
    for index in table.roles.naming:
        column = table.columns[index]
        if errors := SPREADSHEET_ERRORS & column.distinct:
            error, line = column.first_cell([min(errors)], table.lines)
            raise table.source.error(
                f"{error} is a spreadsheet's error; mend or delete the row", line
            )
        if "" in column.distinct:
            if table.attributes:
                cause = f"the edge has no {table.header[index]!r}; give each one"
            else:
                cause = f"field {index + 1} is empty; complete or delete the row"
            raise table.source.error(cause, column.first_cell([""], table.lines)[1])


def _weight_columns(table: EdgeTable) -> dict[str, _WeightColumn | None]:
    """Return each tie column by the name of its layer, or else the weights as `UNNAMED`.

    None stands for weights that do not matter, because every row is an edge like any other.
    """
    source, roles = table.source, table.roles

    def if_needed(values: Values, column: Column) -> _WeightColumn | None:
        is_needed = source.options.weights or len(values) > 1 or not values.all()
        return _WeightColumn(values, column.codes) if is_needed else None

    if roles.ties:
        headings = {
            str(index): table.header[index] or f"column {index + 1}" for index in roles.ties
        }
        layer_names = names.distinct_labels(source, list(headings), headings, "layers")
        columns = [table.columns[index] for index in roles.ties]
        return {
            name: if_needed(edge_weights.of_tie_column(source, column, name), column)
            for name, column in zip(layer_names, columns)
        }
    if roles.weight is None:
        return {UNNAMED: None}
    column = table.columns[roles.weight]
    return {UNNAMED: if_needed(edge_weights.of_weight_column(source, column, table.lines), column)}


def _number_vertices(table: EdgeTable) -> NumberedEnds:
    """Put the vertices in order, and number the ends of each row.

    Declared vertices come first. The others are sorted by value if all are whole numbers, and
    otherwise come column by column.
    """
    sources, targets = table.columns[table.roles.source], table.columns[table.roles.target]
    if table.two_mode:
        source_names, target_names = names.two_mode_names(sources.values, targets.values)
        declared = []
        for column, new_names in (sources, source_names), (targets, target_names):
            renamed = dict(zip(column.values, new_names))
            declared += [renamed[name] for name in in_natural_order(renamed)]
        sources, targets = Column(source_names, sources.codes), Column(target_names, targets.codes)
    else:
        declared = list(table.vertices)
    coder = ColumnEncoder()
    coder.add(declared)
    if sources.all_ids != targets.all_ids:  # Then the column of numbers is sorted by itself.
        coder.add(in_natural_order(sources.values))
        coder.add(in_natural_order(targets.values))
    start = len(coder)
    coder.add(sources.values + targets.values)
    vertices, positions = coder.values, coder.codes[start:]
    undeclared = vertices[len(declared) :]
    if undeclared and are_ids(undeclared):
        dtype = np.int64 if max(map(len, undeclared)) <= _INT64_DIGITS else object
        order = np.argsort(np.array(list(map(int, undeclared)), dtype), kind="stable")
        vertices = declared + [undeclared[index] for index in order.tolist()]
        new_position = np.arange(len(vertices), dtype=np.int32)
        new_position[len(declared) + order] = new_position[len(declared) :].copy()
        positions = new_position[positions]
    source_positions, target_positions = (
        positions[: sources.distinct_count],
        positions[sources.distinct_count :],
    )
    u, v = source_positions.take(sources.codes), target_positions.take(targets.codes)
    return NumberedEnds(vertices, u, v, table.two_mode)


def _rows_by_layer(table: EdgeTable, contents: Contents) -> dict[str, Ints | slice]:
    """Return the rows of each layer by its id, and count the inter-layer edges in ``contents``."""
    roles, is_empty = table.roles, len(table.lines) == 0
    if roles.layer is None:
        if is_empty and table.layers:
            return dict.fromkeys(table.layers, slice(None))
        # A graph file with no edges is an empty layer, but a table with no rows is no layer.
        return {} if is_empty and not table.attributes else {UNNAMED: slice(None)}
    indices = (index for index in (roles.layer, roles.target_layer) if index is not None)
    columns = [table.columns[index] for index in indices]
    changes = names.respellings(
        table.source, [name for column in columns for name in column.values]
    )
    columns = [
        Column.of(names.respelled(column.values, changes), column.codes) for column in columns
    ]
    used = in_natural_order(dict.fromkeys(name for column in columns for name in column.values))
    ids = list(dict.fromkeys([*names.respelled(table.layers, changes), *used]))
    table.source.check_layers(len(ids), len(contents.vertices))
    layer_of_row = columns[0].coded_by({name: index for index, name in enumerate(ids)})
    if len(columns) > 1:
        is_inter_layer = ~columns[0].equals(columns[1])
        layer_of_row[is_inter_layer] = len(ids)  # These rows sort last, and belong to no layer.
        contents.inter_layer_edges = int(np.count_nonzero(is_inter_layer))
    # numpy sorts small integer types by radix, in linear time.
    order = np.argsort(layer_of_row.astype(np.min_scalar_type(len(ids))), kind="stable")
    boundaries = np.cumsum(np.bincount(layer_of_row, minlength=len(ids)), dtype=np.int64)
    return dict(zip(ids, np.split(order, boundaries)))

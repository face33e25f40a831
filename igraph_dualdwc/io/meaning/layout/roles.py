"""Give the columns of a table their roles, from the option ``columns`` or from the header.

The roles are source, target, layer, weight and tie. A *tie* column is a layer of its own: it says
of each row whether that pair of vertices is an edge.
"""

from __future__ import annotations

import itertools
from collections.abc import Sequence

import numpy as np

from ....runtime.caller_syntax import option
from ...errors import Advice
from ...source.files import Source
from ...tables import cells, headers
from ...tables.columns import Column
from ...tables.parsed import EdgeTable, Roles
from ..column_checks import has_few_rows_each, objection_to_layer
from ..column_messages import as_columns_option, ask_for_columns
from .columns_option import (
    find_heading,
    fitting_items,
    named_headings,
    parse_items,
    skipped_columns,
)

_END_ROLES = "source", "target"
_OTHER_ROLES = "layer", "weight", "tie"


def from_option(
    source: Source, items: Sequence[str], header: Sequence[str], ends: tuple[int, int] | None
) -> Roles:
    """Return the roles in ``layer,source,target`` by position, or ``source=A,target=B`` by name.

    The columns ``ends`` are the source and the target if the caller names only other columns.
    """
    columns: dict[str, list[int]] = {role: [] for role in (*_END_ROLES, *_OTHER_ROLES)}
    parsed = parse_items(source, items)
    for position, (role, heading) in enumerate(parsed):
        if heading == "*" and role == "skip":
            continue
        index = position if heading is None else find_heading(header, heading)
        if index is None:
            raise source.error(f"no column is headed {heading!r}; the header has {list(header)}")
        if role != "skip":
            columns[role].append(index)
    all_by_name = all(item.heading is not None for item in parsed)
    if ends and all_by_name and not (columns["source"] or columns["target"]):
        columns["source"], columns["target"] = [ends[0]], [ends[1]]
    layers, weights, ties = columns["layer"], columns["weight"], columns["tie"]
    used = [index for indices in columns.values() for index in indices]
    is_valid = (
        len(columns["source"]) == len(columns["target"]) == 1
        and len(layers) <= 2
        and len(weights) <= (0 if ties else 1)
        and len(set(used)) == len(used)
    )
    if not is_valid:
        raise source.error(
            f"the columns {','.join(items)} need one source and one target. They may also have "
            "either one weight or any number of ties, and at most one layer for each end. No "
            "column may have two roles"
        )
    return Roles(
        source=columns["source"][0],
        target=columns["target"][0],
        layer=layers[0] if layers else None,
        target_layer=layers[1] if len(layers) == 2 else None,
        weight=weights[0] if weights else None,
        ties=tuple(ties),
    )


def from_header(
    source: Source,
    header: list[str],
    values: Sequence[Sequence[str]],
    fixed_ends: tuple[int, int] | None = None,
) -> Roles | None:
    """Return the roles that a header's words give, or None if they do not settle the two ends.

    ``values`` are some values of each column. ``fixed_ends`` are given by formats that fix them.
    """
    header = _without_skipped(source, header)
    weight = headers.weight_column(header)
    layer_pair = headers.layer_pair(header)
    layers = list(layer_pair) if layer_pair else headers.layer_columns(header, values)
    ends = fixed_ends or headers.endpoint_columns(header)
    if ends is None:
        if headers.names_one_end(header):
            cause = f"the header {','.join(header)} names only one end of an edge"
            raise ask_for_columns(source, cause, header, values)
        # If the known words leave exactly two columns over, those are the ends.
        known = *layers, weight
        others = [index for index, word in enumerate(header) if word and index not in known]
        if len(others) != 2 or len(header) == 2:
            return None
        ends = others[0], others[1]
    roles = Roles(source=ends[0], target=ends[1], weight=weight)
    if layer_pair:
        return roles._replace(layer=layer_pair[0], target_layer=layer_pair[1])
    if len(layers) > 1:
        advice = []
        for layer in layers:
            if fixed_ends:
                choice = f"layer={header[layer]}"
            else:
                choice = as_columns_option(header, roles._replace(layer=layer).by_column)
            advice.append(Advice("To choose", "columns", choice))
        candidates = " and ".join(repr(header[layer]) for layer in layers)
        cause = f"the columns {candidates} could each be the layer"
        raise source.error(cause).advising(*advice)
    return roles._replace(layer=layers[0] if layers else None)


def _without_skipped(source: Source, header: list[str]) -> list[str]:
    """Return the header with "" for each heading that the caller skips by name."""
    if source.options.columns and not named_headings(source):
        return header
    skipped = skipped_columns(source, header, wildcard=False)
    return ["" if index in skipped else word for index, word in enumerate(header)]


def assign_to_attributes(table: EdgeTable) -> None:
    """Give roles to the edge attributes in a format such as GraphML, which fixes the two ends."""
    source, stated = table.source, table.roles
    header = ["", "", *table.header[2:]]  # The two ends cannot be given another role.
    given = source.options.columns or ()
    named = [
        text
        for text, item in zip(given, parse_items(source, given))
        if item.heading is not None and item.role not in _END_ROLES
    ]
    if named and source.options.is_shared("columns"):
        named = fitting_items(source, named, header)
    # Columns by position, or the names of two ends, are meant for the tables among the files.
    is_for_tables = source.options.is_shared("columns") and not named
    roles = stated
    if named:
        roles = from_option(source, named, header, ends=(0, 1))
        if roles.layer is None:
            roles = roles._replace(layer=stated.layer, target_layer=stated.target_layer)
    elif table.attributes and (not given or is_for_tables):
        values = [column.values for column in table.columns.values()]
        roles = from_header(source, header, values, fixed_ends=(0, 1)) or stated
    if roles.weight is None and not roles.ties:
        weight = stated.weight
        if table.attributes:
            weight = headers.weight_column(_without_skipped(source, header))
        if weight not in roles.by_column:
            roles = roles._replace(weight=weight)
    table.roles = roles
    if table.attributes and roles.layer is not None:
        table.choice = f"layer={header[roles.layer]}"


def check_layer(table: EdgeTable) -> None:
    """Check the values of a layer column that only a word such as "type", or a guess, suggested.

    If they cannot be layers, the column loses its role and the user is warned.
    """
    source, roles, index = table.source, table.roles, table.roles.layer
    if index is None or source.options.columns or table.layers or not table.header:
        return
    column, heading = table.columns[index], table.header[index]
    if not (headers.is_kind(heading) or heading == f"column {index + 1}"):
        return
    header = table.header if headers.is_kind(heading) else []
    if objection := objection_to_layer(column):
        table.roles = roles._replace(layer=None)
        table.choice = None
        source.warn(
            f"{heading} was not taken as the layer, since {objection}; if it is, give "
            f"{option('columns', as_columns_option(header, roles.by_column))}"
        )
    elif headers.normalised_word(heading) == "kind" and "" in column.distinct:
        # Gephi leaves the kind of an edge blank by default.
        kinds = [kind or f"no {heading}" for kind in column.values]
        table.columns[index] = Column.of(kinds, column.codes)
        source.note(f"the edges with no {heading} are a layer of their own")
    elif has_few_rows_each(column):
        without_layer = roles._replace(layer=None, target_layer=None).by_column
        merged = as_columns_option(header, without_layer | {index: "skip"})
        source.warn(
            f"{heading} was taken as the layer, which gives many layers with few edges each; if it "
            f"holds remarks or scores, give {option('columns', merged)}"
        )


def check_weight(table: EdgeTable) -> None:
    """Stop using a column as the weight if it holds text under a vague heading such as "value"."""
    source, index = table.source, table.roles.weight
    if index is None or index >= len(table.header):
        return
    column, heading = table.columns[index], table.header[index]
    is_vague = headers.weight_column([heading]) is not None and "weight" not in heading.lower()
    given = parse_items(source, source.options.columns or ()) if is_vague else []
    if not is_vague or column.numeric or any(item.role == "weight" for item in given):
        return
    has_word = column.holds(*itertools.filterfalse(cells.is_missing, column.words))
    if np.count_nonzero(has_word) > np.count_nonzero(~column.holds(*column.words)):
        table.roles = table.roles._replace(weight=None)
        if table.grid:
            table.choice = str(table.roles)
        source.note(
            f"{heading} was not taken as the weight, since it holds text",
            guess=source.options.weights,
        )

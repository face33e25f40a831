"""Give the columns of a table their roles, from the option ``columns`` or from the header.

The roles are source, target, layer, weight and tie. A *tie* column is a layer of its own: it says
of each row whether that pair of vertices is an edge.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...runtime.caller_syntax import option
from ..errors import Advice
from ..source.files import Source
from ..tables import headers
from ..tables.columns import Column
from ..tables.parts import EdgeTable, Roles
from .preamble import heading_key
from .readings import ENOUGH, as_option, ask, no_layer

_END_ROLES = "source", "target"
_OTHER_ROLES = "layer", "weight", "tie"
_SYNONYMS = {"u": "source", "from": "source", "v": "target", "to": "target", "w": "weight"}
_SKIPPED = "-", "_", "", "skip", "ignore"


def from_option(
    source: Source, items: Sequence[str], header: Sequence[str], ends: tuple[int, int] | None
) -> Roles:
    """Return the roles in ``layer,source,target`` by position, or ``source=A,target=B`` by name.

    The columns ``ends`` are the source and the target if the caller names only other columns.
    """
    columns: dict[str, list[int]] = {role: [] for role in (*_END_ROLES, *_OTHER_ROLES)}
    for position, item in enumerate(items):
        role, is_named, heading = (part.strip() for part in item.partition("="))
        role = _SYNONYMS.get(role.lower(), role.lower())
        if role in _SKIPPED and not is_named:
            continue
        if role not in columns:
            raise source.error(
                f"{item!r} is no column role. List source, target, layer, weight, tie or skip for "
                "each column in turn, or name columns as in source=NAME,target=NAME,layer=NAME"
            )
        index = find_heading(header, heading) if is_named else position
        if index is None:
            raise source.error(f"no column is headed {heading!r}; the header has {list(header)}")
        columns[role].append(index)
    if ends and not (columns["source"] or columns["target"]) and all("=" in item for item in items):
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
            f"the columns {','.join(items)} need one source and one target, at most one "
            "weight or else any ties, and at most one layer for each end, all in different columns"
        )
    return Roles(
        source=columns["source"][0],
        target=columns["target"][0],
        layer=layers[0] if layers else None,
        target_layer=layers[1] if len(layers) == 2 else None,
        weight=weights[0] if weights else None,
        ties=tuple(ties),
    )


def find_heading(header: Sequence[str], heading: str) -> int | None:
    """Return the column with this heading. Letter case matters only where it tells two apart."""
    if heading in header:
        return header.index(heading)
    keys = list(map(heading_key, header))
    return keys.index(heading_key(heading)) if heading_key(heading) in keys else None


def from_header(
    source: Source,
    header: list[str],
    values: Sequence[Sequence[str]],
    fixed_ends: tuple[int, int] | None = None,
) -> Roles | None:
    """Return the roles that a header's words give, or None if they do not settle the two ends.

    ``values`` are some values of each column. ``fixed_ends`` are given by formats that fix them.
    """
    weight = headers.weight_column(header)
    layer_pair = headers.layer_pair(header)
    layers = list(layer_pair) if layer_pair else headers.layer_columns(header, values)
    ends = fixed_ends or headers.endpoint_columns(header)
    if ends is None:
        if headers.names_one_end(header):
            cause = f"the header {','.join(header)} names only one end of an edge"
            columns = {j: Column.of(list(own), np.arange(len(own))) for j, own in enumerate(values)}
            raise ask(source, cause, columns, header)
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
                choice = as_option(header, roles._replace(layer=layer).by_column)
            advice.append(Advice("To choose", "columns", choice))
        candidates = " and ".join(repr(header[layer]) for layer in layers)
        cause = f"the columns {candidates} could each be the layer"
        raise source.error(cause).advising(*advice, columns=list(filter(None, header)))
    return roles._replace(layer=layers[0] if layers else None)


def assign_to_attributes(table: EdgeTable) -> None:
    """Give roles to the edge attributes in a format such as GraphML, which fixes the two ends."""
    source, stated = table.source, table.roles
    header = ["", "", *table.header[2:]]  # The two ends cannot be given another role.
    given = source.options.columns or ()
    named = [item for item in given if "=" in item and item.split("=")[0].strip() in _OTHER_ROLES]
    roles = stated
    if named:
        roles = from_option(source, named, header, ends=(0, 1))
        if roles.layer is None:
            roles = roles._replace(layer=stated.layer, target_layer=stated.target_layer)
    elif table.attributes and not given:
        values = [column.values for column in table.columns.values()]
        roles = from_header(source, header, values, fixed_ends=(0, 1)) or stated
    if roles.weight is None and not roles.ties:
        weight = headers.weight_column(header) if table.attributes else stated.weight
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
    if objection := no_layer(column):
        table.roles = roles._replace(layer=None)
        table.choice = None
        source.note(
            f"{heading} was not taken as the layer, since {objection}; if it is, give "
            f"{option('columns', as_option(header, roles.by_column))}",
            guess=True,
        )
    elif headers.plain(heading) == "kind" and "" in column.distinct:
        # Gephi leaves the kind of an edge blank by default.
        kinds = [kind or f"no {heading}" for kind in column.values]
        table.columns[index] = Column.of(kinds, column.codes)
        source.note(f"the edges with no {heading} are a layer of their own")
    elif len(column) >= ENOUGH and len(column) ** 2 > len(column.codes):
        without_layer = roles._replace(layer=None, target_layer=None).by_column
        source.note(
            f"{heading} was taken as the layer, which gives more layers than each has edges; if it "
            f"holds remarks or scores, give {option('columns', as_option(header, without_layer))}",
            guess=True,
        )

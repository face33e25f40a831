"""Which column is which, by the caller's word or by a header; and what is left over."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...network.multiplex import Edges
from ..errors import Advice
from ..source.files import Source
from ..source.options import flag
from ..tables import cells, headers
from ..tables.columns import Column
from ..tables.parts import EdgeTable, Roles
from .preamble import spelled
from .readings import ENOUGH, as_option, ask, distinct_rows, no_layer

_ROLES = "source", "target", "layer", "weight", "tie"
_SYNONYMS = {"u": "source", "from": "source", "v": "target", "to": "target", "w": "weight"}
_SKIPPED = "-", "_", "", "skip", "ignore"
_FEW_KINDS = 20
_MOST_OFFERED = 3


def as_given(
    source: Source, columns: Sequence[str], header: Sequence[str], ends: tuple[int, int] | None
) -> Roles:
    """Read ``layer,source,target`` by position, or ``source=A,target=B`` by the header's words.

    ``ends`` serve where the caller names only other columns.
    """
    places: dict[str, list[int]] = {role: [] for role in _ROLES}
    for j, item in enumerate(columns):
        role, named, word = (part.strip() for part in item.partition("="))
        role = _SYNONYMS.get(role.lower(), role.lower())
        if role in _SKIPPED and not named:
            continue
        if role not in places:
            raise source.error(
                f"{item!r} is no column role. List source, target, layer, weight, tie or skip for "
                "each column in turn, or name columns as in source=NAME,target=NAME,layer=NAME"
            )
        if named:
            words = list(map(spelled, header))
            if spelled(word) not in words:
                raise source.error(f"no column is headed {word!r}; the header has {list(header)}")
            j = header.index(word) if word in header else words.index(spelled(word))
        places[role].append(j)
    sources, targets, layers, weights, ties = places.values()
    if ends and not (sources or targets) and all("=" in item for item in columns):
        sources, targets = [ends[0]], [ends[1]]
    used = [*sources, *targets, *layers, *weights, *ties]
    too_many = layers[2:] or weights[1:] or (weights and ties) or len(set(used)) < len(used)
    if (len(sources), len(targets)) != (1, 1) or too_many:
        raise source.error(
            f"the columns {','.join(columns)} need one source and one target, at most one "
            "weight or else any ties, and at most one layer for each end, all in different columns"
        )
    layer, target_layer, weight = (*layers, None, None)[:2] + (*weights, None)[:1]
    return Roles(sources[0], targets[0], layer, weight, target_layer, tuple(ties))


def from_header(
    source: Source,
    header: list[str],
    values: Sequence[Sequence[str]],
    ends: tuple[int, int] | None = None,
) -> Roles | None:
    """Going by the words, and by some ``values`` of each column."""
    weight = headers.weight_column(header)
    pair = headers.layer_pair(header)
    layers = list(pair) if pair else headers.layer_columns(header, values)
    by_name, ends = ends is not None, ends or headers.endpoint_columns(header)
    if ends is None:
        if headers.names_one_end(header):
            cause = f"the header {','.join(header)} names only one end of an edge"
            columns = {j: Column.of(list(own), np.arange(len(own))) for j, own in enumerate(values)}
            raise ask(source, cause, columns, header)
        # Whatever two columns the known words leave over are the ends.
        others = [j for j, word in enumerate(header) if word and j not in (*layers, weight)]
        if len(others) != 2 or len(header) == 2:
            return None
        ends = others[0], others[1]
    if pair:
        return Roles(*ends, pair[0], weight, pair[1])
    if len(layers) > 1:
        readings = (Roles(*ends, j, weight).by_column for j in layers)
        choices = (
            f"layer={header[j]}" if by_name else as_option(header, own)
            for j, own in zip(layers, readings)
        )
        names = " and ".join(repr(header[j]) for j in layers)
        advice = (Advice("To choose", "columns", choice) for choice in choices)
        cause = f"the columns {names} could each be the layer"
        raise source.error(cause).advising(*advice, columns=list(filter(None, header)))
    return Roles(*ends, layers[0] if layers else None, weight)


def of_attributes(table: EdgeTable) -> None:
    """Give roles to the edge attributes of a format that fixes the ends, and perhaps more."""
    source, header, roles = table.source, ["", "", *table.header[2:]], table.roles
    given = source.options.columns or ()
    named = [i for i in given if "=" in i and i.partition("=")[0].strip() in _ROLES[2:]]
    if named:
        found = as_given(source, named, header, (0, 1))
        if found.layer is None:
            found = found._replace(layer=roles.layer, target_layer=roles.target_layer)
    elif table.attributes and not given:
        values = [column.values for column in table.columns.values()]
        found = from_header(source, header, values, (0, 1)) or roles
    else:
        found = roles
    if found.weight is None and not found.ties:
        weight = headers.weight_column(header) if table.attributes else roles.weight
        found = found._replace(weight=None if weight in found.by_column else weight)
    table.roles = found
    if table.attributes and found.layer is not None:
        table.choice = f"layer={header[found.layer]}"


def may_matter(values: Sequence[str]) -> bool:
    """Whether a column that has no role is worth reading, going by its first values."""
    words = not all(map(cells.is_number, values))
    return (
        len(set(values)) <= (_FEW_KINDS if words else 0)
        or 2 * len(set(values)) <= len(values)
        or any(cells.says_no(value) or cells.number(value) < 0 for value in values)
    )


def check_layer(table: EdgeTable) -> None:
    """A word such as "type", or no word, only suggests the layer. The values must bear it out."""
    source, roles, j = table.source, table.roles, table.roles.layer
    if j is None or source.options.columns or table.layers or not table.header:
        return
    column, word = table.columns[j], table.header[j]
    if not (headers.is_kind(word) or word == f"column {j + 1}"):
        return
    others = {own: role for own, role in roles.by_column.items() if role != "layer"}
    header = table.header if headers.is_kind(word) else []
    if why := no_layer(column):
        table.roles, table.choice = roles._replace(layer=None), None
        use = flag("columns", as_option(header, roles.by_column))
        source.note(f"{word} was not taken as the layer, since {why}; if it is, give {use}", True)
    elif headers.plain(word) == "kind" and "" in column.distinct:  # Gephi's default kind is blank
        table.columns[j] = Column.of([own or f"no {word}" for own in column.values], column.codes)
        source.note(f"the edges with no {word} are a layer of their own")
    elif len(column) >= ENOUGH and len(column) ** 2 > len(column.codes):
        source.note(
            f"{word} was taken as the layer, which gives more layers than each has edges; if it "
            f"holds remarks or scores, give {flag('columns', as_option(header, others))}",
            guess=True,
        )


def find_ties(table: EdgeTable) -> None:
    """In a table of every pair, some column has to say which pairs are edges."""
    roles = table.roles
    if roles.layer is not None or roles.weight is not None or table.source.options.columns:
        return
    ties = tuple(j for j, column in _spare(table).items() if _reads_as_tie(column))
    if ties and _lists_every_pair(table.columns[roles.source], table.columns[roles.target]):
        table.roles = roles._replace(ties=ties)
        table.source.note(f"every pair is listed, so the ties are in {_words(table, ties)}")


def account_for_the_rest(table: EdgeTable) -> None:
    """Note the columns without a role, and warn of those that could change the edges."""
    source, roles, options = table.source, table.roles, table.source.options
    unused = [j for j in range(len(table.header)) if j not in roles.by_column and table.header[j]]
    if not unused:
        return
    source.note(f"columns not used: {_words(table, unused)}")
    if options.columns:
        return
    spare = _spare(table)
    numeric = [j for j, column in spare.items() if _is_numeric(column)]
    # An edge that lacks an attribute says nothing by that, as an empty cell in a grid may.
    sparse = [
        j
        for j, column in spare.items()
        if (j in numeric and (column.numbers <= 0).any()) or (table.grid and _reads_as_tie(column))
    ]
    kinds = [j for j in spare if j not in (*numeric, *sparse) and _has_kinds(table, spare[j])]
    # Totals come last and have no gaps, while years and counts of references are seldom weights.
    scores = sorted(numeric, key=lambda j: (not headers.is_score(table.header[j]), j in sparse, -j))
    unweighted = options.weights and roles.weight is None and not roles.ties
    for role, found, cause in (
        ("weight", scores * unweighted, "holds numbers, but rows were counted for the weights"),
        ("tie", sparse, "says 0 or less in some rows, which were taken as edges all the same"),
        ("layer", kinds * (roles.layer is None), "has a few kinds, which were merged in one layer"),
    ):
        keep = {j: r for j, r in roles.by_column.items() if (role, r) != ("tie", "weight")}
        usable = [j for j in found if _can_be(role, table, spare[j])]
        choices = (as_option(table.header, keep | {j: role}) for j in usable[:_MOST_OFFERED])
        use = " or ".join(flag("columns", choice) for choice in choices)
        if found:
            leave = flag("columns", as_option(table.header, roles.by_column))
            use = use and f"to use it, give {use}, and "
            text = f"the column {_words(table, found[:1])} {cause}; {use}to leave it, give {leave}"
            source.note(text, guess=True)


def _can_be(role: str, table: EdgeTable, column: Column) -> bool:
    """Whether reading would succeed with the column in this role."""
    if role == "layer":  # each of several files is one layer, and every edge needs its layer
        return not table.source.options.one_of_several and "" not in column.distinct
    if role == "tie" or column.numeric:
        return True
    gaps = Column(["no", "yes"], np.isnan(column.numbers)[column.codes].astype(np.int32))
    layer = None if table.roles.layer is None else table.columns[table.roles.layer]
    return layer is not None and distinct_rows(layer, gaps) == len(
        layer
    )  # whole layers may lack it


def _has_kinds(table: EdgeTable, column: Column) -> bool:
    """Whether it has few values, or words that tell parallel edges apart."""
    if not 1 < len(column) <= _FEW_KINDS or headers.is_direction(column.values):
        return False
    ends = table.columns[table.roles.source], table.columns[table.roles.target]
    return 2 * len(column) <= len(column.codes) or distinct_rows(*ends, column) > distinct_rows(
        *ends
    )


def _words(table: EdgeTable, columns: Sequence[int]) -> str:
    return ", ".join(table.header[j] for j in columns)


def _spare(table: EdgeTable) -> dict[int, Column]:
    return {
        j: column
        for j, column in table.columns.items()
        if j not in table.roles.by_column
        and j < len(table.header)
        and not headers.is_key(table.header[j])
    }


def _is_numeric(column: Column) -> bool:
    words = (column.values[code] for code in np.flatnonzero(np.isnan(column.numbers)).tolist())
    return not np.isnan(column.numbers).all() and all(map(cells.says_no, words))


def _reads_as_tie(column: Column) -> bool:
    """Numbers with zeros or gaps, or one mark such as "x" or "yes" beside its absence."""
    if _is_numeric(column):
        return not (column.numbers > 0).all() and not (column.numbers < 0).any()
    if (column.numbers == 0).any() and np.isnan(column.numbers)[column.codes].mean() < 0.1:
        return not (column.numbers < 0).any()  # but for a stray word, which is warned of
    marks = [value for value in column.values[:9] if not cells.says_no(value)]
    return len(column) in range(2, 9) and len(marks) == 1 and len(marks[0]) <= 3


def _lists_every_pair(u: Column, v: Column) -> bool:
    index = {name: i for i, name in enumerate(u.distinct | v.distinct)}
    pairs = len(index) * (len(index) - 1) // 2
    return (
        3 <= pairs <= len(u.codes)
        and Edges.simple(u.coded_by(index), v.coded_by(index)).size == pairs
    )

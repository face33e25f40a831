"""Read a grid in which each row is a vertex and then its neighbours, as surveys record them.

In the terms of such surveys, the row's vertex is the *ego*, and those that it names are *alters*.
"""

from __future__ import annotations

import itertools
import re

from ....runtime.caller_syntax import option
from ...source.files import Source
from ...tables import headers
from ...tables.cells import are_ids, in_natural_order, is_missing, is_number, number
from ...tables.grids import MAX_TITLE_ROWS, Grid, Row, note_titles
from ...tables.parsed import UNNAMED, EdgeTable, EdgeTableBuilder
from .. import side_files

_ALL_NINES = re.compile("9{2,9}")


def read(grid: Grid) -> EdgeTable:
    """Return an edge for each alter. Each question of a numbered header is a layer."""
    source = grid.source
    rows = list(grid.trimmed())
    questions: dict[int, str] = {}
    header_index = _find_numbered_header(grid, rows)
    if header_index is not None:
        note_titles(source, rows[:header_index])
        questions = _questions(source, rows[header_index].fields)
        rows = rows[header_index + 1 :]
    elif _has_header(grid, rows):
        rows = rows[1:]
    layers = dict.fromkeys(filter(None, questions.values()), "")
    # Alters beyond the end of the header answer its last question. Without a numbered header,
    # "any" only keeps the question from being empty, and never becomes the name of a layer.
    last_question = next(reversed(layers), "any")

    builder = EdgeTableBuilder(source, "adjacency list")
    for line, fields in rows:
        if not fields[0]:
            raise source.error("the row's first field is empty; name its vertex", line)
        builder.vertex(fields[0])
    egos = set(builder.vertices)
    for line, fields in rows:
        for column, alter in enumerate(fields[1:], 1):
            question = questions.get(column, last_question)
            if not question or not alter:
                continue
            if alter not in egos and is_missing(alter):
                source.note(f"{alter!r} has no row, and was taken for a gap")
            else:
                cells = {"layer": question} if len(layers) > 1 else {}
                builder.edge(line, fields[0], builder.vertex(alter), cells)
    _warn_of_codes_for_nobody(source, [name for name in builder.vertices if name not in egos])

    labels, attributes = side_files.declarations(grid, "nodes")
    if egos.isdisjoint(labels):
        labels = {}
    undeclared = (name for name in in_natural_order(builder.vertices) if name not in labels)
    builder.vertices = labels | dict.fromkeys(undeclared, "")
    builder.layers = layers if len(layers) > 1 else {UNNAMED: ""}
    table = builder.table(grid.name, layer="layer")
    table.vertex_attributes = attributes
    return table


def _warn_of_codes_for_nobody(source: Source, alters_without_row: list[str]) -> None:
    """Warn of 0, -1 or 9999, which surveys write for "nobody" and which would become a hub."""
    for alter in alters_without_row:
        if number(alter) <= 0 or _ALL_NINES.fullmatch(alter):
            source.warn(f"{alter} is named but has no row; if it means nobody, empty those cells")
            return


def _find_numbered_header(grid: Grid, rows: list[Row]) -> int | None:
    """Return the index of a header such as ``name,friend1,friend2``, which may be below a title."""
    if grid.header is False:
        return None
    for index, candidate in enumerate(rows[:MAX_TITLE_ROWS]):
        fields = candidate.fields
        if not any(map(headers.are_numbered, itertools.pairwise(fields[1:]))):
            continue
        # Vertices can be called p1 and p2, but then they occur in other rows too, and the ego's
        # name is like those of its alters.
        words = set(filter(None, fields))
        occurs_once = all(words.isdisjoint(row.fields) for row in rows if row is not candidate)
        first_stem = headers.stem(fields[0])
        first_is_like_others = first_stem and first_stem in map(headers.stem, fields[1:])
        return index if occurs_once and not first_is_like_others else None
    return None


def _questions(source: Source, header: list[str]) -> dict[int, str]:
    """Return the question that each column answers, or "" for a column such as age or remarks."""
    questions = {
        column: headers.stem(word) or "" for column, word in enumerate(header[1:], 1) if word
    }
    if unused := [header[column] for column, question in questions.items() if not question]:
        source.warn(
            f"columns not used: {', '.join(unused)}; if one holds names, end its heading with a "
            "number, like the others"
        )
    return questions


def _has_header(grid: Grid, rows: list[Row]) -> bool:
    """Return whether the first row is a header: it is one if no other row has any of its words."""
    if grid.header is not None:
        return grid.header
    first = rows[0].fields
    below = {field for row in rows[1:] for field in row.fields} - {""}
    if not below or len(first) < 2 or any(is_number(word) or word in below for word in first):
        return False
    has_known_word = headers.normalised_word(first[0]) in ("id", "ego", "name")
    if not (has_known_word or are_ids([field for field in below if not is_missing(field)])):
        grid.source.warn(
            "the first row was taken as a header, since no other row has any of its words; if it "
            f"is not one, give {option('header', False)}, and if it is, {option('header', True)}"
        )
    return True

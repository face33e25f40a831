"""Read a grid as a vertex and then those that it names, a row for each vertex."""

from __future__ import annotations

import itertools

from ..source.options import HEADER, NO_HEADER
from ..tables import headers
from ..tables.cells import are_ids, in_natural_order, is_missing, is_number, number
from ..tables.grids import Grid, Row
from ..tables.parts import UNNAMED, Builder, EdgeTable
from . import preamble, side_files


def read(grid: Grid) -> EdgeTable:
    source, found = grid.source, Builder(grid.source, "adjacency list")
    rows = list(grid.trimmed())
    questions: dict[int, str] = {}
    if (at := _numbered_header(grid, rows)) is not None:
        preamble.note_titles(source, rows[:at])
        questions, rows = _questions(grid, rows[at].fields), rows[at + 1 :]
    else:
        rows = rows[_has_header(grid, [row.fields for row in rows]) :]
    layers = dict.fromkeys(filter(None, questions.values()), "")
    for line, (ego, *_) in rows:
        if not ego:
            raise source.error("the row's first field is empty; name its vertex", line)
        found.vertex(ego)
    egos = set(found.vertices)
    for line, (ego, *alters) in rows:
        for j, alter in enumerate(alters, 1):
            if not (question := questions.get(j, next(reversed(layers), "any"))):
                continue
            if alter in egos or not is_missing(alter):
                cells = {"layer": question} if len(layers) > 1 else {}
                found.edge(line, ego, found.vertex(alter), cells)
            elif alter:
                source.note(f"{alter!r} has no row, and was taken for a gap")
    # Surveys write 0, -1 or 9999 for "nobody", which would become the best-connected vertex.
    strangers = (name for name in found.vertices if name not in egos)
    if code := next(
        (s for s in strangers if number(s) <= 0 or s in ("9" * n for n in range(2, 10))), None
    ):
        source.note(f"{code} is named but has no row; if it means nobody, empty those cells", True)
    labels, attributes = side_files.declared(grid, "nodes")
    labels = labels if labels.keys() & egos else {}
    found.vertices = labels | {v: "" for v in in_natural_order(found.vertices) if v not in labels}
    found.layers = layers if len(layers) > 1 else {UNNAMED: ""}
    table = found.table(grid.name, layer="layer")
    table.of_vertices = attributes
    return table


def _numbered_header(grid: Grid, rows: list[Row]) -> int | None:
    """Where a row such as ``name,friend1,friend2`` stands, perhaps below a title."""
    if grid.header is False:
        return None
    for at, (_, fields) in enumerate(rows[: preamble.MAX_TITLE_ROWS]):
        if any(headers.are_numbered(pair) for pair in itertools.pairwise(fields[1:])):
            # Vertices can be called p1 and p2, but then they stand in other rows too.
            words = set(filter(None, fields))
            alone = all(words.isdisjoint(row.fields) for row in rows if row is not rows[at])
            like_the_rest = headers.stem(fields[0]) in map(headers.stem, fields[1:])
            return at if alone and not (like_the_rest and headers.stem(fields[0])) else None
    return None


def _questions(grid: Grid, header: list[str]) -> dict[int, str]:
    """What each column asks for, which is its layer; nothing for one such as age or remarks."""
    found = {j: headers.stem(word) or "" for j, word in enumerate(header) if j and word}
    if unused := [header[j] for j, question in found.items() if not question]:
        grid.source.note(
            f"columns not used: {', '.join(unused)}; if one holds names, head it with a number "
            "at the end, like the others",
            guess=True,
        )
    return found


def _has_header(grid: Grid, rows: list[list[str]]) -> bool:
    if grid.header is not None:
        return grid.header
    first, below = rows[0], {field for fields in rows[1:] for field in fields} - {""}
    if not below or len(first) < 2 or any(is_number(word) or word in below for word in first):
        return False
    known = headers.plain(first[0]) in ("id", "ego", "name")
    if known or are_ids([field for field in below if not is_missing(field)]):
        return True
    grid.source.note(
        f"the first row was taken as a header, since no other names it; if it is not, give "
        f"{NO_HEADER}, and if it is, {HEADER}",
        guess=True,
    )
    return True

"""Read a grid as a vertex and then those that it names, a row for each vertex."""

from __future__ import annotations

from ..source.options import HEADER, NO_HEADER
from ..tables import headers
from ..tables.cells import are_ids, in_natural_order, is_missing, is_number, number
from ..tables.grids import Grid
from ..tables.parts import UNNAMED, Builder, Table
from . import side_files


def read(grid: Grid) -> Table:
    source, found = grid.source, Builder(grid.source, "adjacency list")
    rows = list(grid.trimmed())
    rows = rows[_has_header(grid, [row.fields for row in rows]) :]
    for line, (ego, *_) in rows:
        if not ego:
            raise source.error("the row's first field is empty; name its vertex", line)
        found.vertex(ego)
    egos = set(found.vertices)
    for line, (ego, *alters) in rows:
        for alter in alters:
            if alter in egos or not is_missing(alter):
                found.edge(line, ego, found.vertex(alter), {})
            elif alter:
                source.note(f"{alter!r} has no row, and was taken for a gap")
    # Surveys write 0, -1 or 9999 for "nobody", which would become the best-connected vertex.
    strangers = (name for name in found.vertices if name not in egos)
    if code := next(
        (s for s in strangers if number(s) <= 0 or s in ("9" * n for n in range(2, 10))), None
    ):
        source.note(f"{code} is named but has no row; if it means nobody, empty those cells", True)
    labels = side_files.labels(grid, "nodes") or {}
    labels = labels if labels.keys() & egos else {}
    found.vertices = labels | {v: "" for v in in_natural_order(found.vertices) if v not in labels}
    found.layers = {UNNAMED: ""}
    return found.table(grid.name)


def _has_header(grid: Grid, rows: list[list[str]]) -> bool:
    if grid.header is not None:
        return grid.header
    first, below = rows[0], {field for fields in rows[1:] for field in fields} - {""}
    if not below or len(first) < 2 or any(is_number(word) or word in below for word in first):
        return False
    known = headers.are_numbered(first[1:]) or headers.plain(first[0]) in ("id", "ego", "name")
    if known or are_ids([field for field in below if not is_missing(field)]):
        return True
    grid.source.note(
        f"the first row was taken as a header, since no other names it; if it is not, give "
        f"{NO_HEADER}, and if it is, {HEADER}",
        guess=True,
    )
    return True

"""Matrix Market, through scipy."""

from __future__ import annotations

import io

from ..source.text import Text
from ..tables.cells import are_ids
from ..tables.parts import Matrix


def detect(text: Text) -> bool:
    return text.head.lstrip().lower().startswith("%%matrixmarket")


def read(text: Text) -> list[Matrix]:
    source = text.source
    rows = ((at, line.split()) for at, line in text.lines() if line.strip()[:1] not in ("", "%"))
    at, sizes = next(rows, (None, []))
    if len(sizes) not in (2, 3) or not are_ids(sizes):
        raise source.error("a Matrix Market file gives its sizes below the banner", at)
    down, across, *entries = map(int, sizes)
    source.check_vertices(max(down, across), at)
    # scipy allocates what the sizes promise. Each entry takes a line; if symmetric, half do.
    if (entries[0] if entries else (down * across - down) // 2) > text.line_count:
        raise source.error("the Matrix Market file has fewer entries than its sizes promise", at)
    scipy_io = source.library("scipy.io", "a Matrix Market file")
    content = "".join(block for _, block in text.blocks()).lstrip().encode()
    try:
        array = scipy_io.mmread(io.BytesIO(content))
    except Exception as error:  # its parser has no error of its own
        raise source.error(f"scipy cannot read it as Matrix Market ({error})") from None
    matrix = Matrix.of_array(source, "Matrix Market", array)
    matrix.two_mode = down != across
    source.note("the file's row 1 is the vertex 0, as in any matrix without labels")
    return [matrix]

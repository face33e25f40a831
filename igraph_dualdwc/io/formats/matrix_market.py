"""Matrix Market, through scipy."""

from __future__ import annotations

import io
import re

from ..source.text import Text
from ..tables.cells import are_ids
from ..tables.parts import ParsedMatrix

_REMARK = re.compile(r"%.*")
_NO_NUMBER = re.compile(r"(?i)[^\d\s.e+\-infaty\x1a]")


def detect(text: Text) -> bool:
    return text.head.lstrip().lower().startswith("%%matrixmarket")


def read(text: Text) -> list[ParsedMatrix]:
    source = text.source
    rows = ((at, line.split()) for at, line in text.lines() if line.strip()[:1] not in ("", "%"))
    at, sizes = next(rows, (None, []))
    if len(sizes) not in (2, 3) or not are_ids(sizes):
        raise source.error("a Matrix Market file gives its sizes below the banner", at)
    down, across, *entries = map(int, sizes)
    source.check_vertices(max(down, across), at)
    banner, _, body = "".join(block for _, block in text.blocks()).lstrip().partition("\n")
    # scipy reads a value as far as it understands it, and fills a short array with zeros.
    values, banner = _REMARK.sub("", body), banner.lower()
    if odd := _NO_NUMBER.search(values):
        raise source.error(f"{odd[0]!r} is no part of a Matrix Market number; write 2.5 or 1e3")
    if "integer" in banner and re.search("[.eE]", values):
        banner = banner.replace("integer", "real")
        source.note("the banner says integer, but the entries were read with their fractions", True)
    half = down * (down - 1 if "skew" in banner else down + 1) // 2
    promised = entries[0] if entries else down * across if "general" in banner else half
    if promised >= len(re.findall(r"\S.*", values)):  # a line each, below that of the sizes
        raise source.error("the Matrix Market file has fewer entries than its sizes promise", at)
    scipy_io = source.library("scipy.io", "a Matrix Market file")
    content = f"%%MatrixMarket{banner.removeprefix('%%matrixmarket')}\n{values.lstrip()}".encode()
    try:
        array = scipy_io.mmread(io.BytesIO(content))
    except Exception as error:  # its parser has no error of its own
        raise source.error(f"scipy cannot read it as Matrix Market ({error})") from None
    matrix = ParsedMatrix.of_array(source, "Matrix Market", array)
    matrix.two_mode = down != across
    source.note("the file's row 1 is the vertex 0, as in any matrix without labels")
    return [matrix]

"""The Matrix Market format, read through scipy.

scipy reads a value only as far as it understands it, and fills a short array with zeros. The text
is therefore checked before scipy sees it.
"""

from __future__ import annotations

import io
import re

from ..source.text import Text
from ..tables.cells import are_ids
from ..tables.parsed import ParsedMatrix

_COMMENT = re.compile(r"%.*")
_NON_BLANK_LINE = re.compile(r"\S.*")
# The letters that are allowed are those of exponents, "inf", "infinity" and "nan".
_NOT_IN_A_NUMBER = re.compile(r"(?i)[^\d\s.e+\-infaty\x1a]")


def detect(text: Text) -> bool:
    """Return whether the text begins with the Matrix Market banner."""
    return text.head.lstrip().lower().startswith("%%matrixmarket")


def read(text: Text) -> list[ParsedMatrix]:
    """Return the file's one matrix."""
    source = text.source
    size_line, sizes = _read_sizes(text)
    row_count, column_count = sizes[:2]
    source.check_vertices(max(row_count, column_count), size_line)

    banner, _, body = "".join(block for _, block in text.blocks()).lstrip().partition("\n")
    banner, body = banner.lower(), _COMMENT.sub("", body)
    # scipy crashes the process on some arrays whose sizes are impossible.
    if 0 in (row_count, column_count):
        raise source.error("the Matrix Market matrix has no rows or no columns", size_line)
    if row_count != column_count and re.search("symmetric|hermitian", banner):
        raise source.error("a symmetric matrix needs as many rows as columns", size_line)
    if stray := _NOT_IN_A_NUMBER.search(body):
        raise source.error(f"{stray[0]!r} is no part of a Matrix Market number; write 2.5 or 1e3")
    if "integer" in banner and re.search("[.eE]", body):
        banner = banner.replace("integer", "real")
        source.warn("the banner says integer, but the entries were read with their fractions")
    # Each entry has a line, below the line of sizes.
    if len(_NON_BLANK_LINE.findall(body)) - 1 < _declared_entry_count(banner, sizes):
        raise source.error(
            "the Matrix Market file has fewer entries than its sizes promise", size_line
        )

    scipy_io = source.library("scipy.io", "a Matrix Market file")
    content = f"%%MatrixMarket{banner.removeprefix('%%matrixmarket')}\n{body.lstrip()}"
    try:
        array = scipy_io.mmread(io.BytesIO(content.encode()))
    except Exception as error:  # scipy raises many kinds of error on a damaged file
        raise source.error(f"scipy cannot read it as Matrix Market ({error})") from None
    matrix = ParsedMatrix.of_array(source, "Matrix Market", array)
    matrix.two_mode = row_count != column_count
    source.note("the file's row 1 is the vertex 0, as in any matrix without labels")
    return [matrix]


def _read_sizes(text: Text) -> tuple[int, list[int]]:
    """Return the line of sizes and its numbers: rows, columns and, if sparse, entries."""
    message = "a Matrix Market file gives its sizes below the banner"
    for line_number, line in text.lines():
        fields = line.split()
        if not fields or fields[0].startswith("%"):
            continue
        if len(fields) not in (2, 3) or not are_ids(fields):
            raise text.source.error(message, line_number)
        return line_number, [int(field) for field in fields]
    raise text.source.error(message)


def _declared_entry_count(banner: str, sizes: list[int]) -> int:
    if len(sizes) == 3:
        return sizes[2]
    row_count, column_count = sizes
    if "general" in banner:
        return row_count * column_count
    # A symmetric array stores one triangle, and a skew-symmetric one omits the diagonal too.
    if "skew" in banner:
        return row_count * (row_count - 1) // 2
    return row_count * (row_count + 1) // 2

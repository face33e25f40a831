"""Recognise the format of a file, and parse it with that format's module.

Each module knows only the syntax of its format. `io.meaning` interprets what they return.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..source.files import Source
from ..source.text import Text
from ..tables.grids import Grid
from ..tables.parsed import EdgeTable, ParsedMatrix
from . import (
    cytoscape,
    frames,
    gexf,
    gml,
    graphml,
    matlab,
    matrix_market,
    mpx,
    muxviz,
    networkx_edges,
    npy,
    pajek,
    sheets,
    ucinet,
    unsupported,
)
from .delimited import DelimitedGrid

#: What a file holds: one item for each of its graphs, matrices or sheets.
Parts = Sequence[EdgeTable | ParsedMatrix | Grid]


class TextFormat(NamedTuple):
    """The functions that recognise and parse one text format."""

    detect: Callable[[Text], bool]
    read: Callable[[Text], Parts]
    #: For a format that is also a grid, a test of whether a ``columns`` option could be for it.
    fits_columns: Callable[[Text, Sequence[str]], bool] | None = None


# The text formats, in the order in which they are tried. Any other text is a `DelimitedGrid` grid.
_TEXT_FORMATS = {
    "ucinet": TextFormat(ucinet.detect, ucinet.read),
    "mtx": TextFormat(matrix_market.detect, matrix_market.read),
    "muxviz": TextFormat(muxviz.detect, muxviz.read),
    "graphml": TextFormat(graphml.detect, graphml.read),
    "gexf": TextFormat(gexf.detect, gexf.read),
    "gml": TextFormat(gml.detect, gml.read),
    "pajek": TextFormat(pajek.detect, pajek.read),
    "mpx": TextFormat(mpx.detect, mpx.read),
    "networkx": TextFormat(networkx_edges.detect, networkx_edges.read),
    "sif": TextFormat(cytoscape.detect_sif, cytoscape.read_sif, cytoscape.sif_fits_columns),
    "cytoscape": TextFormat(
        cytoscape.detect_edge_table, cytoscape.read_edge_table, cytoscape.edge_table_fits_columns
    ),
}
# The readers of binary formats, by a pattern for the first bytes of the file.
_BINARY_FORMATS: dict[bytes, Callable[[Source], Parts]] = {
    rb"\x93NUMPY": npy.read,
    rb"MATLAB \d": matlab.read,
    matlab.VERSION_4_START: matlab.read,
    rb"PAR1[\x00-\x1f]": frames.read_parquet,
    rb"\xd0\xcf\x11\xe0": sheets.read,  # .xls
}
#: The values of the ``format`` option. The last four say what a grid holds.
FORMATS = (*_TEXT_FORMATS, "matrix", "edgelist", "adjlist", "twomode")


def read(source: Source) -> Parts:
    """Parse a file or DataFrame, and return its tables, matrices or grids."""
    if source.frame is not None:
        return [frames.of_frame(source, source.frame)]
    for pattern, read_binary in _BINARY_FORMATS.items():
        if re.match(pattern, source.magic):
            return read_binary(source)
    if sheets.is_workbook(source):
        return sheets.read(source)
    unsupported.refuse_known_binary(source)
    text = Text(source)
    text_format = _text_format(text)
    return text_format.read(text) if text_format else [DelimitedGrid(text)]


def _text_format(text: Text) -> TextFormat | None:
    """Return the format that the caller named or the text shows, or None for a plain grid."""
    options = text.source.options
    if options.format in _TEXT_FORMATS:
        return _TEXT_FORMATS[options.format]
    if options.format is None:
        unsupported.refuse_known_text(text)
    elif not options.is_shared("format"):
        return None
    # Either no format was given, or a grid format such as "matrix" was given for several files.
    # That may be meant only for the other files, so this file's own format is still detected.
    for text_format in _TEXT_FORMATS.values():
        if text_format.detect(text):
            return None if _is_wanted_as_grid(text, text_format) else text_format
    return None


def _is_wanted_as_grid(text: Text, text_format: TextFormat) -> bool:
    """Return whether the caller's ``columns`` ask for this file to be read as a plain table."""
    options = text.source.options
    if not options.columns or text_format.fits_columns is None:
        return False
    return not options.is_shared("columns") or text_format.fits_columns(text, options.columns)

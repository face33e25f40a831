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
from ..tables.parts import EdgeTable, ParsedMatrix
from . import (
    cytoscape,
    edge_dicts,
    frames,
    gexf,
    gml,
    graphml,
    matlab,
    matrix_market,
    mpx,
    muxviz,
    npy,
    pajek,
    sheets,
    ucinet,
)
from .delimited import Delimited

#: What a file holds: one item for each of its graphs, matrices or sheets.
Parts = Sequence[EdgeTable | ParsedMatrix | Grid]


class TextFormat(NamedTuple):
    """The functions that recognise and parse one text format."""

    detect: Callable[[Text], bool]
    read: Callable[[Text], Parts]
    #: Whether it is also a grid of fields, which is read as an edge list if ``columns`` is given.
    tabular: bool = False


# The text formats, in the order in which they are tried. Any other text is a `Delimited` grid.
_TEXT_FORMATS = {
    "ucinet": TextFormat(ucinet.detect, ucinet.read),
    "mtx": TextFormat(matrix_market.detect, matrix_market.read),
    "muxviz": TextFormat(muxviz.detect, muxviz.read),
    "graphml": TextFormat(graphml.detect, graphml.read),
    "gexf": TextFormat(gexf.detect, gexf.read),
    "gml": TextFormat(gml.detect, gml.read),
    "pajek": TextFormat(pajek.detect, pajek.read),
    "mpx": TextFormat(mpx.detect, mpx.read),
    "networkx": TextFormat(edge_dicts.detect, edge_dicts.read),
    "sif": TextFormat(cytoscape.detect_sif, cytoscape.read_sif, tabular=True),
    "cytoscape": TextFormat(cytoscape.detect_edge_table, cytoscape.read_edge_table, tabular=True),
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

_SAVE_AS_CSV = "save the edges as CSV, with the columns source, target and layer"
_PASS_RESULT = "and pass the result to dual_dwc"

# Formats that are recognised only to be refused: a pattern for the start, and what to tell.
_REFUSED_BINARY = {
    rb"\xe2\x9b\xbe gt": (
        f"graph-tool's binary .gt format; load it with graph_tool.load_graph {_PASS_RESULT}, or "
        "save it as GraphML"
    ),
    rb"\x80[\x02-\x05]": f"a pickle, which can run code; if you trust it, load it {_PASS_RESULT}",
    rb"\x89HDF|RD[XA]\d\n|X\n\0\0": f"an HDF5 or R data file; {_SAVE_AS_CSV}",
    rb"%PDF-|\x89PNG": f"a document or picture; {_SAVE_AS_CSV}",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar": (
        "a bzip2, xz, zstd, 7z, rar or tar archive; unpack it first"
    ),
    rb"PK\x03\x04|\x1f\x8b": "an archive inside an archive; unpack the outer one first",
}
_REFUSED_TEXT = {
    r"(?i)<(?:\?xml|!doctype|html)(?!(?s:.*)<g(?:raphml|exf))": (
        f"XML or HTML, but neither GraphML nor GEXF; {_SAVE_AS_CSV}"
    ),
    r"(?i)(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{": f"Graphviz DOT; {_SAVE_AS_CSV}",
    r'\{\s*"|\[\s*[\[{]': f"JSON; {_SAVE_AS_CSV}",
    r"(?i)nodedef>": "GUESS GDF; export it from Gephi as GraphML or as an edge table",
    r"(?:c\b.*\n)*p\s+[a-z]+\s+\d+\s+\d+": f"DIMACS; {_SAVE_AS_CSV}",
    r"version https://git-lfs": "a Git LFS pointer; fetch the real file with git lfs pull",
}


def read(source: Source) -> Parts:
    """Parse a file or DataFrame, and return its tables, matrices or grids."""
    if source.frame is not None:
        return [frames.of_frame(source, source.frame)]
    for pattern, read_binary in _BINARY_FORMATS.items():
        if re.match(pattern, source.magic):
            return read_binary(source)
    if sheets.is_workbook(source):
        return sheets.read(source)
    for pattern, description in _REFUSED_BINARY.items():
        if re.match(pattern, source.magic):
            raise source.error(f"this format is not read. It is {description}")
    text = Text(source)
    text_format = _text_format(text)
    return text_format.read(text) if text_format else [Delimited(text)]


def _text_format(text: Text) -> TextFormat | None:
    """Return the format that the caller named or the text shows, or None for a plain grid."""
    options = text.source.options
    if options.format:
        return _TEXT_FORMATS.get(options.format)
    start = text.head[:4000].lstrip() + "\n"
    for pattern, description in _REFUSED_TEXT.items():
        if re.match(pattern, start):
            raise text.source.error(f"this format is not read. It is {description}")
    for text_format in _TEXT_FORMATS.values():
        if not (options.columns and text_format.tabular) and text_format.detect(text):
            return text_format
    return None

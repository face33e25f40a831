"""One module a format, for its syntax only. Here is the table of what is read and refused."""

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

Parts = Sequence[EdgeTable | ParsedMatrix | Grid]


class Format(NamedTuple):
    detect: Callable[[Text], bool]
    read: Callable[[Text], Parts]
    #: It is a grid of fields, so a caller who gives ``columns`` means an edge list instead.
    tabular: bool = False


#: In the order in which they are tried. Any other text is a grid.
_TEXT = {
    "ucinet": Format(ucinet.detect, ucinet.read),
    "mtx": Format(matrix_market.detect, matrix_market.read),
    "muxviz": Format(muxviz.detect, muxviz.read),
    "graphml": Format(graphml.detect, graphml.read),
    "gexf": Format(gexf.detect, gexf.read),
    "gml": Format(gml.detect, gml.read),
    "pajek": Format(pajek.detect, pajek.read),
    "mpx": Format(mpx.detect, mpx.read),
    "networkx": Format(edge_dicts.detect, edge_dicts.read),
    "sif": Format(lambda text: text.source.suffix == ".sif", cytoscape.read_sif, True),
    "cytoscape": Format(cytoscape.looks_like_edge_table, cytoscape.read_edge_table, True),
}
#: Known by their first bytes.
_BINARY: dict[bytes, Callable[[Source], Parts]] = {
    rb"\x93NUMPY": npy.read,
    rb"MATLAB \d": matlab.read,
    matlab.VERSION_4: matlab.read,
    rb"PAR1[\x00-\x1f]": frames.read_parquet,
    rb"\xd0\xcf\x11\xe0": sheets.read,
}
#: What ``format`` may be: a syntax, or what a grid holds.
FORMATS = (*_TEXT, "matrix", "edgelist", "adjlist", "twomode")

_AS_CSV = "save the edges as CSV, with the columns source, target and layer"
_PASS_IT = "and pass the result to dual_dwc"

_REFUSED_BYTES = (
    (rb"\xe2\x9b\xbe gt", "graph-tool's binary .gt format; load it with graph_tool.load_graph "
     f"{_PASS_IT}, or save it as GraphML"),
    (rb"\x80[\x02-\x05]", f"a pickle, which can run code; if you trust it, load it {_PASS_IT}"),
    (rb"\x89HDF|RD[XA]\d\n|X\n\0\0", f"an HDF5 or R data file; {_AS_CSV}"),
    (rb"%PDF-|\x89PNG", f"a document or picture; {_AS_CSV}"),
    (rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar",
     "a bzip2, xz, zstd, 7z, rar or tar archive; unpack it first"),
    (rb"PK\x03\x04|\x1f\x8b", "an archive inside an archive; unpack the outer one first"),
)  # fmt: skip
_REFUSED_TEXT = (
    (r"(?i)<(?:\?xml|!doctype|html)(?!(?s:.*)<g(?:raphml|exf))",
     f"XML or HTML, and no GraphML or GEXF; {_AS_CSV}"),
    (r"(?i)(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{", f"Graphviz DOT; {_AS_CSV}"),
    (r'\{\s*"|\[\s*[\[{]', f"JSON; {_AS_CSV}"),
    (r"(?i)nodedef>", "GUESS GDF; export it from Gephi as GraphML or as an edge table"),
    (r"(?:c\b.*\n)*p\s+[a-z]+\s+\d+\s+\d+", f"DIMACS; {_AS_CSV}"),
    (r"version https://git-lfs", "a Git LFS pointer; fetch the real file with git lfs pull"),
)  # fmt: skip


def read(source: Source) -> Parts:
    if source.frame is not None:
        return [frames.of_frame(source, source.frame)]
    for magic, reader in _BINARY.items():
        if re.match(magic, source.magic):
            return reader(source)
    if sheets.is_workbook(source):
        return sheets.read(source)
    for magic, what in _REFUSED_BYTES:
        if re.match(magic, source.magic):
            raise source.error(f"this format is not read. It is {what}")
    text, options = Text(source), source.options
    if options.format:
        chosen = _TEXT.get(options.format)
    else:
        for pattern, what in _REFUSED_TEXT:
            if re.match(pattern, text.head[:4000].lstrip() + "\n"):
                raise source.error(f"this format is not read. It is {what}")
        formats = (own for own in _TEXT.values() if not (options.columns and own.tabular))
        chosen = next((own for own in formats if own.detect(text)), None)
    return chosen.read(text) if chosen else [Delimited(text)]

"""The one table of formats: what is read, and what is refused by name."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from . import cytoscape, edge_list, markup, matrix, mpx, pajek
from .contents import Contents
from .source import Source
from .text import Text


class Format(NamedTuple):
    detect: Callable[[Text], bool]
    read: Callable[[Text], Contents]
    #: It is a grid of fields, so a caller who gives ``columns`` means an edge list instead.
    tabular: bool = False


#: In the order in which they are tried. ``.npy`` is not text, and is known by its first bytes.
FORMATS = {
    "graphml": Format(markup.looks_like_graphml, markup.read_graphml),
    "gml": Format(markup.looks_like_gml, markup.read_gml),
    "pajek": Format(pajek.looks_like_pajek, pajek.read),
    "mpx": Format(mpx.looks_like_mpx, mpx.read),
    "sif": Format(lambda text: text.source.suffix == ".sif", cytoscape.read_sif, True),
    "cytoscape": Format(cytoscape.looks_like_edge_table, cytoscape.read_edge_table, True),
    "matrix": Format(matrix.looks_like_matrix, matrix.read_text, True),
    "edgelist": Format(lambda text: True, edge_list.read),
}

_AS_CSV = "save the edges as CSV, with the columns source, target and layer"
_PASS_IT = "and pass the result to dual_dwc"
SPREADSHEET = f"this is an Excel or OpenDocument workbook (.xlsx, .xls, .ods); {_AS_CSV}"

_REFUSED_BYTES = (
    (rb"\xe2\x9b\xbe gt", "graph-tool's binary .gt format; load it with graph_tool.load_graph "
     f"{_PASS_IT}, or save it as GraphML"),
    (rb"\xd0\xcf\x11\xe0", f"an Excel workbook (.xls); {_AS_CSV}"),
    (rb"\x80[\x02-\x05]", f"a pickle, which can run code; if you trust it, load it {_PASS_IT}"),
    (rb"MATLAB \d", f"a MATLAB file; load it with scipy.io.loadmat {_PASS_IT}"),
    (rb"\x89HDF|PAR1|RD[XA]\d\n|X\n\0\0", f"an HDF5, Parquet or R data file; {_AS_CSV}"),
    (rb"%PDF-|\x89PNG", f"a document or picture; {_AS_CSV}"),
    (rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar",
     "a bzip2, xz, zstd, 7z, rar or tar archive; unpack it first"),
    (rb"PK\x03\x04|\x1f\x8b", "an archive inside an archive; unpack the outer one first"),
)  # fmt: skip
_REFUSED_TEXT = (
    (r"(?i)dl(?:[ \t]*\n\s*|[ ,\t]+)(?:n[rcm]?\s*=|n\s+\d|format|labels)",
     "UCINET's DL format (stacked matrices); export it from UCINET as a Pajek file, or as one "
     "matrix a file"),
    (r"[^;\n]*\.(?:edges|txt|csv);[^;\n]*;[^;\n]*\.(?:txt|csv)\s*\n",
     "a muxViz config file; name the edge files that it lists instead"),
    (r"%%MatrixMarket", f"a Matrix Market file; load it with scipy.io.mmread {_PASS_IT}"),
    (r"(?s)<.*<gexf", "GEXF; export it from Gephi as GraphML or as an edge table"),
    (r"(?i)<(?:\?xml|!doctype|html)(?!(?s:.*)<graphml)", f"XML or HTML, and no GraphML; {_AS_CSV}"),
    (r"(?i)(?:strict\s+)?(?:di)?graph\b[^\n{]*\s*\{", f"Graphviz DOT; {_AS_CSV}"),
    (r'\{\s*"|\[\s*[\[{]', f"JSON; {_AS_CSV}"),
    (r"(?i)nodedef>", "GUESS GDF; export it from Gephi as GraphML or as an edge table"),
    (r"(?:c\b.*\n)*p\s+[a-z]+\s+\d+\s+\d+", f"DIMACS; {_AS_CSV}"),
    (r"version https://git-lfs", "a Git LFS pointer; fetch the real file with git lfs pull"),
)  # fmt: skip


def read(source: Source) -> Contents:
    if source.magic.startswith(b"\x93NUMPY"):
        return matrix.read_npy(source)
    for magic, what in _REFUSED_BYTES:
        if re.match(magic, source.magic):
            raise source.error(f"this format is not read. It is {what}")
    text = Text(source)
    if source.options.format:
        return FORMATS[source.options.format].read(text)
    for pattern, what in _REFUSED_TEXT:
        if re.match(pattern, text.head[:4000].lstrip() + "\n"):
            raise source.error(f"this format is not read. It is {what}")
    columns = source.options.columns
    chosen = next(f for f in FORMATS.values() if not (columns and f.tabular) and f.detect(text))
    return chosen.read(text)

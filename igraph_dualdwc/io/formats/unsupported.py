"""Formats that are recognised only so that they can be refused by name, and not misread."""

from __future__ import annotations

import re

from ..source.files import Source
from ..source.text import SIGNATURE_LENGTH, Text
from ..tables.cells import are_ids

_MOST_COMMENT_LINES = 100
_SAVE_AS_CSV = "save the edges as CSV, with the columns source, target and layer"
_PASS_RESULT = "and pass the result to dual_dwc"

# Each maps a pattern for the start of a file to the description in the message.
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


def refuse_known_binary(source: Source) -> None:
    """Raise an error if the first bytes show a format that is not read."""
    for pattern, description in _REFUSED_BINARY.items():
        if re.match(pattern, source.magic):
            raise _refusal(source, description)


def refuse_known_text(text: Text) -> None:
    """Raise an error if the text is in a format that is not read."""
    start = text.head[:SIGNATURE_LENGTH].lstrip() + "\n"
    for pattern, description in _REFUSED_TEXT.items():
        if re.match(pattern, start):
            raise _refusal(text.source, description)
    if _is_metis(text):
        raise _refusal(
            text.source, f"METIS, whose lines list neighbours but not their vertex; {_SAVE_AS_CSV}"
        )


def _refusal(source: Source, description: str) -> ValueError:
    return source.error(f"this format is not read. It is {description}")


def _is_metis(text: Text) -> bool:
    """Return whether the first row has the sizes of a METIS graph, and the others agree with it.

    That row is ``n m [code [weights per vertex]]``. Line i below it lists the neighbours of
    vertex i, so each edge is written twice, and the line of an isolated vertex is blank.
    """
    first_row = re.match(r"(?:%.*\n)*(.*)", text.head)
    sizes = first_row[1].split() if first_row else []
    if not 2 <= len(sizes) <= 4 or not are_ids(sizes):
        return False
    n, m = int(sizes[0]), int(sizes[1])
    # The code's three digits say whether there are vertex sizes, vertex weights and edge weights.
    code = sizes[2].zfill(3) if len(sizes) > 2 else "000"
    # The test on the lines spares nearly every other file a pass. It leaves room for comments.
    if not re.fullmatch("[01]{3}", code) or not n < text.line_count <= n + _MOST_COMMENT_LINES:
        return False
    weights_per_vertex = int(sizes[3]) if len(sizes) == 4 else 1
    fields_per_vertex = int(code[0]) + int(code[1]) * weights_per_vertex
    fields_per_neighbour = 1 + int(code[2])

    _, *widths = (len(line.split()) for _, line in text.lines() if not line.startswith("%"))
    # Rows of one width are more likely an edge list that fits these counts by chance.
    if set(widths) - {0} in ({2}, {len(sizes)}):
        return False
    has_n_rows = len(widths) >= n and not any(widths[n:])
    return has_n_rows and sum(widths) == n * fields_per_vertex + 2 * m * fields_per_neighbour

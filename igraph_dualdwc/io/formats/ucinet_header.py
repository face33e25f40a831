"""The header of a UCINET DL file, which is all the text between ``DL`` and ``DATA:``."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from ..source.files import Source
from ..tables.parsed import UNNAMED

# One phrase of the header, or else one label in a list of labels.
_PHRASE = re.compile(
    r"""[\s,]*(?:
        (?P<size>n[rcm]?)(?:\s*=\s*|\s+)(?P<count>\d{1,30})\b
      | format(?:\s*=\s*|\s+)(?P<format>\w+)
      | diagonal(?:\s*=\s*|\s+)(?P<diagonal>present|absent)\b
      | (?:(?P<axis>row|col|matrix|level)\w*\s+)?(?P<labels>labels)\s*
        (?:[=:]?[ \t]*(?P<embedded>embedded)\b\s*:?|[:=])
      | "(?P<quoted>[^"]*)" | (?P<word>[^\s,"=]+)
    )""",
    re.IGNORECASE | re.VERBOSE,
)
_FORMAT_ABBREVIATIONS = {
    "fm": "fullmatrix",
    "uh": "upperhalf",
    "lh": "lowerhalf",
    "el1": "edgelist1",
    "el2": "edgelist2",
    "nl1": "nodelist1",
    "nl2": "nodelist2",
    "edgelist": "edgelist1",
    "nodelist": "nodelist1",
}


@dataclass
class UcinetHeader:
    """What the header declares. An *axis* is one of "row", "col" and "matrix"."""

    row_count: int = 0
    column_count: int = 0
    matrix_count: int = 1
    format: str = "fullmatrix"
    has_diagonal: bool = True
    #: The labels that the header lists, by axis.
    labels: dict[str, list[str]] = field(default_factory=dict)
    #: The axes whose labels stand among the data.
    embedded: set[str] = field(default_factory=set)

    def size_of(self, axis: str) -> int:
        """Return the number of rows, columns or matrices."""
        if axis == "matrix":
            return self.matrix_count
        return self.row_count if axis == "row" else self.column_count

    def matrix_name(self, index: int) -> str:
        """Return a matrix's label, or else its number from 1 if there are several."""
        labels = self.labels.get("matrix", [])
        if index < len(labels):
            return labels[index]
        return str(index + 1) if self.matrix_count > 1 else UNNAMED


@dataclass
class _LabelList:
    """The labels after one ``LABELS:``, both as separate words and as they were written."""

    labels: list[str] = field(default_factory=list)
    written: list[str] = field(default_factory=list)


def parse_header(source: Source, text: str) -> UcinetHeader:
    """Parse the text above ``DATA:``, and check that its sizes and labels agree."""
    header = UcinetHeader()
    label_lists: dict[str, _LabelList] = {}
    current_list: _LabelList | None = None
    offset = text.lower().index("dl") + len("dl")
    while phrase := _PHRASE.match(text, offset):
        offset = phrase.end()
        if phrase["size"] and current_list is not None and "=" not in phrase[0]:
            current_list.labels += [phrase["size"], phrase["count"]]  # they only look like a size
        elif phrase["size"]:
            _set_size(header, phrase["size"].lower(), int(phrase["count"]))
        elif phrase["format"]:
            name = phrase["format"].lower()
            header.format = _FORMAT_ABBREVIATIONS.get(name, name)
        elif phrase["diagonal"]:
            header.has_diagonal = phrase["diagonal"].lower() == "present"
        elif phrase["labels"]:
            axis = (phrase["axis"] or "").lower().replace("level", "matrix")
            axes = [axis] if axis else ["row", "col"]
            current_list = _LabelList()
            label_lists.update(dict.fromkeys(axes, current_list))
            if phrase["embedded"]:
                header.embedded.update(axes)
        elif current_list is not None:
            current_list.labels.append(phrase["word"] or phrase["quoted"].strip())
            current_list.written.append(phrase[0])
        else:
            word = phrase[0].strip()[:40]
            raise source.error(f"{word!r} is no word of a UCINET header that we know")

    sizes = header.row_count, header.column_count, header.matrix_count
    if text[offset:].strip(" ,\t\n") or 0 in sizes:
        raise source.error(
            "a UCINET header needs N=, or NR= and NC=, and only words that it defines"
        )
    source.check_vertices(max(sizes))
    for axis in "row", "col", "matrix":
        if axis in label_lists:
            header.labels[axis] = _checked_labels(source, label_lists[axis], header.size_of(axis))
    return header


def _set_size(header: UcinetHeader, keyword: str, count: int) -> None:
    if keyword in ("n", "nr"):
        header.row_count = count
    if keyword in ("n", "nc"):
        header.column_count = count
    if keyword == "nm":
        header.matrix_count = count


def _checked_labels(source: Source, label_list: _LabelList, count: int) -> list[str]:
    """Return the labels, of which there must be ``count`` or none."""
    if len(label_list.labels) in (0, count):
        return label_list.labels
    # Labels that have spaces but no quotes can still be told apart by commas or line breaks.
    pieces = [piece.strip(' \t"') for piece in re.split("[,\n]", "".join(label_list.written))]
    labels = [piece for piece in pieces if piece]
    if len(labels) != count:
        raise source.error(
            f"the UCINET header has {len(label_list.labels)} labels for {count}; put a label "
            "that has spaces in double quotes"
        )
    return labels

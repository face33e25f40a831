"""Excel and OpenDocument workbooks, through python-calamine. Each sheet is a grid."""

from __future__ import annotations

import contextlib
import io
import re
from typing import Any
from xml.parsers import expat

from ..source.files import Source, zip_members
from ..tables.cells import as_text, is_id
from ..tables.grids import Grid, Rows, not_blank
from ..tables.parts import UNNAMED

# calamine holds the whole rectangle around a sheet's cells, and aborts the process if it cannot.
_BYTES_A_CELL = 32
_REFERENCE = re.compile(r"([A-Za-z]{1,9})(\d{1,12})")


def is_workbook(source: Source) -> bool:
    if not source.is_zip:
        return False
    with contextlib.ExitStack() as stack:
        names = {member.name for member in zip_members(source, stack)}
    excel = names & {"[Content_Types].xml", "workbook.xml"}
    return bool(excel) or {"mimetype", "content.xml"} <= names


class Sheet(Grid):
    format = "sheet"

    def __init__(self, source: Source, name: str, cells: list[list[Any]], first: int) -> None:
        self.source, self.name, self._cells, self._first = source, name, cells, first
        self.sides = {}

    def rows(self, after: int = 0) -> Rows:
        rows = (row for row in enumerate(self._cells, self._first) if row[0] > after)
        return not_blank((at, list(map(as_text, cells))) for at, cells in rows)


def read(source: Source) -> list[Sheet]:
    if source.is_zip:
        _check_extent(source)
    calamine = source.library("python_calamine", "a workbook (.xlsx, .xls or .ods)")
    with source.open() as stream:
        content = io.BytesIO(stream.read())
    try:
        book = calamine.CalamineWorkbook.from_filelike(content)
        loaded = {name: book.get_sheet_by_name(name) for name in book.sheet_names}
        found = [(name, s.to_python(), s.start[0] + 1) for name, s in loaded.items() if s.start]
    except BaseException as error:  # a panic in Rust is no Exception
        if isinstance(error, (KeyboardInterrupt, SystemExit, MemoryError)):
            raise
        raise source.error(
            f"it cannot be read as an .xlsx, .xls or .ods workbook ({error}); save it again, or "
            "save each sheet as CSV"
        ) from None
    if len(found) == 1:
        return [Sheet(source, UNNAMED, *found[0][1:])]
    return [Sheet(source.about(f"sheet {name!r}"), name, *rest) for name, *rest in found]


def _check_extent(source: Source) -> None:
    with contextlib.ExitStack() as stack:
        cells = 0
        for member in zip_members(source, stack):
            if member.name == "workbook.bin":
                raise source.error("a binary .xlsb workbook is not read; save it as .xlsx or CSV")
            if member.magic.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
                cells += _extent(source, member)
                source.check_unpacked(_BYTES_A_CELL * cells)


def _extent(source: Source, member: Source) -> int:
    """How many cells the sheets in one XML file span, as far as their last cell with a value."""
    row = column = rows = columns = total = 0

    def count(attributes: dict[str, str], key: str, default: int) -> int:
        found = (value for name, value in attributes.items() if name.rpartition(":")[2] == key)
        text = next(found, "").strip().lstrip("+")
        return int(text) if is_id(text) else default

    def begin(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns, total
        tag = tag.rpartition(":")[2]
        if tag == "c":
            column += 1
            if found := _REFERENCE.fullmatch(attributes.get("r", "")):
                row, column = int(found[2]), 0
                for letter in found[1].upper():
                    column = 26 * column + ord(letter) - 64
        elif tag in ("v", "is", "p"):
            rows, columns = max(rows, row), max(columns, column)
        elif tag in ("row", "table-row"):
            row, column = (
                count(attributes, "r", row + count(attributes, "number-rows-repeated", 1)),
                0,
            )
        elif tag in ("table-cell", "covered-table-cell"):
            column += count(attributes, "number-columns-repeated", 1)
            if any("value" in name for name in attributes):
                rows, columns = max(rows, row), max(columns, column)
        elif tag == "table":
            total, row, rows, columns = total + rows * columns, 0, 0, 0
        elif tag == "sst":
            total += count(attributes, "uniqueCount", 0)

    def refuse(*declaration: Any) -> None:
        raise source.error("XML entities are not expanded; save the workbook again, or as CSV")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = begin, refuse
    with member.open() as stream:
        try:
            parser.ParseFile(stream)
        except (expat.ExpatError, LookupError) as error:
            raise source.error(
                f"the workbook is damaged ({error}); save it again, or as CSV"
            ) from None
    return total + rows * columns

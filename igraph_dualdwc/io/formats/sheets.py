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

    def __init__(self, source: Source, name: str, sheet: Any, hidden: bool) -> None:
        self.source, self.name, self.hidden, self.sides = source, name, hidden, {}
        self._cells, self._first = sheet.to_python(), sheet.start[0] + 1

    def rows(self, after: int = 0) -> Rows:
        rows = (row for row in enumerate(self._cells, self._first) if row[0] > after)
        return not_blank((at, list(map(as_text, cells))) for at, cells in rows)


def read(source: Source) -> list[Sheet]:
    blanks = _survey(source) if source.is_zip else {}
    calamine = source.library("python_calamine", "a workbook (.xlsx, .xls or .ods)")
    with source.open() as stream:
        content = io.BytesIO(stream.read())
    found = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(content)
        for own in book.sheets_metadata:
            hidden = own.visible != calamine.SheetVisibleEnum.Visible
            part = (
                source.chosen(own.name) if book.sheet_names[1:] or source.options.only else source
            )
            if part and (sheet := book.get_sheet_by_name(own.name)).start:
                found.append(Sheet(part, own.name, sheet, hidden))
            if hidden and not source.options.only:
                source.offered.pop(own.name, None)  # advice that named it would bring it in
    except BaseException as error:  # a panic in Rust is no Exception
        if isinstance(error, (KeyboardInterrupt, SystemExit, MemoryError)):
            raise
        raise source.error(
            f"it cannot be read as an .xlsx, .xls or .ods workbook ({error}); save it again, or "
            "save each sheet as CSV"
        ) from None
    for sheet in found:
        sheet.source = sheet.source.about(f"sheet {sheet.name!r}") if found[1:] else sheet.source
        if blank := blanks.get(sheet.name):
            sheet.source.note(f"{blank}, and was taken as empty; mend it in a spreadsheet", True)
            sheet.source.caveat = f"{blank}, and "
        sheet.name = sheet.name if found[1:] or source.options.only else UNNAMED
    return found


def _survey(source: Source) -> dict[str, str]:
    """Refuse what is too large. For each sheet, tell of a cell that calamine gives as empty."""
    cells, blanks = 0, {}
    links: dict[str, dict[str, str]] = {}
    with contextlib.ExitStack() as stack:
        for member in zip_members(source, stack):
            if member.name == "workbook.bin":
                raise source.error("a binary .xlsb workbook is not read; save it as .xlsx or CSV")
            if member.magic.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
                extent, blanks[member.name] = _scan(source, member, links)
                source.check_unpacked(_BYTES_A_CELL * (cells := cells + extent))
    return {
        own["sheet"]: blanks.get(own.get("file", ""), "")
        for own in links.values()
        if "sheet" in own
    }


def _scan(source: Source, member: Source, links: dict[str, dict[str, str]]) -> tuple[int, str]:
    """How many cells the sheets in one XML file span, and the first with an error or no value."""
    row = column = rows = columns = total = 0
    cell = blank = unsaved = last = ""

    def count(attributes: dict[str, str], key: str, default: int) -> int:
        found = (value for name, value in attributes.items() if name.rpartition(":")[2] == key)
        text = next(found, "").strip().lstrip("+")
        return int(text) if is_id(text) else default

    def begin(tag: str, attributes: dict[str, str]) -> None:
        nonlocal row, column, rows, columns, total, cell, blank, unsaved, last
        last = tag = tag.rpartition(":")[2]
        if tag == "c":
            cell, kind = f"the cell {attributes.get('r', '')}", attributes.get("t")
            blank = blank or unsaved or (f"{cell} holds an error such as #N/A" * (kind == "e"))
            cell = "" if kind == "str" else cell  # a formula may well give empty text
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
        elif tag == "f" and cell:
            unsaved = f"{cell} holds a formula with no saved value"
        elif tag == "sheet":
            link = next((value for key, value in attributes.items() if key.endswith(":id")), "")
            links.setdefault(link, {})["sheet"] = attributes.get("name", "")
        elif tag == "Relationship" and member.name == "workbook.xml.rels":
            file = attributes.get("Target", "").rpartition("/")[2]
            links.setdefault(attributes.get("Id", ""), {})["file"] = file
        elif tag == "sst":
            total += count(attributes, "uniqueCount", 0)

    def text(data: str) -> None:
        nonlocal unsaved
        unsaved = "" if last == "v" and data.strip() else unsaved

    def refuse(*declaration: Any) -> None:
        raise source.error("XML entities are not expanded; save the workbook again, or as CSV")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EntityDeclHandler = begin, refuse
    parser.CharacterDataHandler = text
    with member.open() as stream:
        try:
            parser.ParseFile(stream)
        except (expat.ExpatError, LookupError) as error:
            raise source.error(
                f"the workbook is damaged ({error}); save it again, or as CSV"
            ) from None
    return total + rows * columns, blank or unsaved

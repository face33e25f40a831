"""Scan the XML inside an ``.xlsx`` or ``.ods`` file before python-calamine reads it.

There are two reasons. calamine allocates the whole rectangle around a sheet's cells, and aborts
the process if it cannot. It also gives a cell as empty, without a word, if that cell holds an
error or a formula with no saved value. Such a cell is called *lost* here.
"""

from __future__ import annotations

import contextlib
import re
from typing import Any
from xml.parsers import expat

from ..source.files import Source, zip_members
from ..tables.cells import is_id

# The memory that calamine takes for each cell of the rectangle.
_BYTES_PER_CELL = 32
_CELL_REFERENCE = re.compile(r"(?P<column>[A-Za-z]{1,9})(?P<row>\d{1,12})")


def scan_workbook(source: Source) -> dict[str, str]:
    """Refuse a workbook that is too large, and describe the first lost cell of each sheet.

    The descriptions are returned by the sheet's name, and are empty for a sheet that has none.
    """
    cell_count = 0
    # Excel links a sheet's name to its file through the id of a "relationship".
    sheet_names: dict[str, str] = {}
    sheet_files: dict[str, str] = {}
    lost_cell_by_file: dict[str, str] = {}
    with contextlib.ExitStack() as stack:
        for member in zip_members(source, stack):
            if member.name == "workbook.bin":
                raise source.error("a binary .xlsb workbook is not read; save it as .xlsx or CSV")
            if not member.magic.lstrip(b"\xef\xbb\xbf \r\n\t").startswith(b"<"):
                continue
            scanner = _scan_member(source, member)
            cell_count += scanner.cell_count
            source.check_unpacked(_BYTES_PER_CELL * cell_count)
            lost_cell_by_file[member.name] = scanner.first_lost_cell
            sheet_names.update(scanner.sheet_names)
            if member.name == "workbook.xml.rels":
                sheet_files.update(scanner.linked_files)
    return {
        name: lost_cell_by_file.get(sheet_files.get(relationship, ""), "")
        for relationship, name in sheet_names.items()
    }


def _scan_member(source: Source, member: Source) -> _SheetScanner:
    def refuse_entity(*declaration: Any) -> None:
        raise source.error("XML entities are not expanded; save the workbook again, or as CSV")

    scanner = _SheetScanner()
    parser = expat.ParserCreate()
    parser.StartElementHandler = scanner.on_start
    parser.CharacterDataHandler = scanner.on_text
    parser.EntityDeclHandler = refuse_entity
    with member.open() as stream:
        try:
            parser.ParseFile(stream)
        except (expat.ExpatError, LookupError) as error:
            raise source.error(
                f"the workbook is damaged ({error}); save it again, or as CSV"
            ) from None
    return scanner


class _SheetScanner:
    """Follows one XML file of a workbook, in either Excel's or OpenDocument's vocabulary."""

    def __init__(self) -> None:
        #: These two are by the id of a relationship.
        self.sheet_names: dict[str, str] = {}
        self.linked_files: dict[str, str] = {}
        self._last_tag = ""
        # The position of the current cell, and the extent of the filled cells of its sheet.
        self._row = self._column = 0
        self._height = self._width = 0
        # The cells of the earlier sheets in this file, and the shared strings that it declares.
        self._earlier_count = 0
        # How a message calls the current cell, if a formula in it must have a saved value.
        self._cell_label = ""
        self._lost_cell = ""
        # The description of a formula whose saved value has not been met yet.
        self._unsaved_formula = ""

    @property
    def cell_count(self) -> int:
        """The number of cells that calamine will allocate for this file."""
        return self._earlier_count + self._height * self._width

    @property
    def first_lost_cell(self) -> str:
        """A clause that describes the first lost cell, or "" if there is none."""
        return self._lost_cell or self._unsaved_formula

    def on_start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = self._last_tag = tag.rpartition(":")[2]
        if tag == "c":
            self._start_excel_cell(attributes)
        elif tag in ("v", "is", "p"):  # a value, an inline string or a paragraph
            self._include_current_cell()
        elif tag in ("row", "table-row"):
            next_row = self._row + _integer_attribute(attributes, "number-rows-repeated", 1)
            self._row, self._column = _integer_attribute(attributes, "r", next_row), 0
        elif tag in ("table-cell", "covered-table-cell"):
            self._column += _integer_attribute(attributes, "number-columns-repeated", 1)
            if any("value" in name for name in attributes):
                self._include_current_cell()
        elif tag == "table":  # OpenDocument keeps all its sheets in one file
            self._earlier_count = self.cell_count
            self._row = self._height = self._width = 0
        elif tag == "f" and self._cell_label:
            self._unsaved_formula = f"{self._cell_label} holds a formula with no saved value"
        elif tag == "sst":  # the table of shared strings
            self._earlier_count += _integer_attribute(attributes, "uniqueCount", 0)
        elif tag == "sheet":
            ids = (value for name, value in attributes.items() if name.endswith(":id"))
            self.sheet_names[next(ids, "")] = attributes.get("name", "")
        elif tag == "Relationship":
            file_name = attributes.get("Target", "").rpartition("/")[2]
            self.linked_files[attributes.get("Id", "")] = file_name

    def on_text(self, text: str) -> None:
        if self._last_tag == "v" and text.strip():
            self._unsaved_formula = ""

    def _start_excel_cell(self, attributes: dict[str, str]) -> None:
        reference, cell_type = attributes.get("r", ""), attributes.get("t")
        self._lost_cell = self._lost_cell or self._unsaved_formula
        if cell_type == "e" and not self._lost_cell:
            self._lost_cell = f"the cell {reference} holds an error such as #N/A"
        # A formula of the type "str" may rightly have empty text as its value.
        self._cell_label = "" if cell_type == "str" else f"the cell {reference}"
        if match := _CELL_REFERENCE.fullmatch(reference):
            self._row, self._column = int(match["row"]), _column_number(match["column"])
        else:
            self._column += 1

    def _include_current_cell(self) -> None:
        self._height = max(self._height, self._row)
        self._width = max(self._width, self._column)


def _column_number(letters: str) -> int:
    """Return 1 for A, 26 for Z, 27 for AA, and so on."""
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _integer_attribute(attributes: dict[str, str], local_name: str, default: int) -> int:
    """Return the XML attribute with this name in any namespace, or else the default."""
    for name, value in attributes.items():
        if name.rpartition(":")[2] == local_name:
            digits = value.strip().lstrip("+")
            return int(digits) if is_id(digits) else default
    return default

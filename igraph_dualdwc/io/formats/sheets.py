"""Excel and OpenDocument workbooks, read through python-calamine. Each sheet is a grid."""

from __future__ import annotations

import contextlib
import io
from typing import Any

from ..source.files import Source, zip_members
from ..tables.cells import as_text
from ..tables.grids import Grid, Rows, not_blank
from ..tables.parsed import UNNAMED
from .workbook_scan import scan_workbook


def is_workbook(source: Source) -> bool:
    """Return whether the file is a zip with the members of an Excel or OpenDocument file."""
    if not source.is_zip:
        return False
    with contextlib.ExitStack() as stack:
        names = {member.name for member in zip_members(source, stack)}
    is_excel = "[Content_Types].xml" in names or "workbook.xml" in names
    is_open_document = "mimetype" in names and "content.xml" in names
    return is_excel or is_open_document


class Sheet(Grid):
    """One sheet of a workbook. Its line numbers are the row numbers that a spreadsheet shows."""

    format = "sheet"

    def __init__(self, source: Source, name: str, calamine_sheet: Any, hidden: bool) -> None:
        self.source = source
        self.name = name
        self.hidden = hidden
        self.side_tables = {}
        self._cells = calamine_sheet.to_python()
        self._first_line = calamine_sheet.start[0] + 1

    def rows(self, after: int = 0) -> Rows:
        return not_blank(
            (line, list(map(as_text, cells)))
            for line, cells in enumerate(self._cells, self._first_line)
            if line > after
        )


def read(source: Source) -> list[Sheet]:
    """Return the sheets that are not empty and that ``only`` chooses."""
    lost_cells = scan_workbook(source) if source.is_zip else {}
    sheets = _load_sheets(source)
    for sheet in sheets:
        if len(sheets) > 1:
            sheet.source = sheet.source.about(f"sheet {sheet.name!r}")
        if lost_cell := lost_cells.get(sheet.name):
            sheet.source.warn(f"{lost_cell}, and was taken as empty; mend it in a spreadsheet")
            sheet.source.caveat = f"{lost_cell}, and "
        if len(sheets) == 1 and not source.options.only:
            sheet.name = UNNAMED
    return sheets


def _load_sheets(source: Source) -> list[Sheet]:
    calamine = source.library("python_calamine", "a workbook (.xlsx, .xls or .ods)")
    with source.open() as stream:
        content = io.BytesIO(stream.read())
    sheets = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(content)
        has_choice = len(book.sheet_names) > 1 or source.options.only
        for metadata in book.sheets_metadata:
            name = metadata.name
            hidden = metadata.visible != calamine.SheetVisibleEnum.Visible
            if part := source.chosen(name) if has_choice else source:
                calamine_sheet = book.get_sheet_by_name(name)
                if calamine_sheet.start:  # an empty sheet has no start
                    sheets.append(Sheet(part, name, calamine_sheet, hidden))
            if hidden and not source.options.only:
                # Advice must not list it for ``only``, since that would cause it to be read.
                source.offered.pop(name, None)
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in Rust is not an Exception
        raise source.error(
            f"it cannot be read as an .xlsx, .xls or .ods workbook ({error}); save it again, or "
            "save each sheet as CSV"
        ) from None
    return sheets

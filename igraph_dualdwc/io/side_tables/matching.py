"""`match_rows`, which holds the rules by which rows are matched with vertices or subjects."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any, Literal, NamedTuple

from ...network.align import near_matches
from ...network.lookup import Items, is_whole_number
from ...runtime.caller_syntax import on_command_line
from ...runtime.listing import listed
from ...runtime.user_warnings import note
from ..tables import cells
from .reading import read_table, rows_in_column
from .table import SideTable, TableColumn

#: Which pandas index is ignored if it does not fit the names, so that the rows go by position: only
#: the default 0 to n - 1; any unnamed index of integers; or also one in which no label is a name.
#: The arguments differ in this, because each keeps the calls that worked in earlier releases.
IgnoredIndex = Literal["default", "integers", "any"]

_HEADING_OF_NAMES = re.compile(
    r"(.*[\W_])?(id|name|label)|index|node|vertex|region|roi|subject|participant", re.IGNORECASE
)


def match_rows(
    given: Any,
    argument: str,
    items: Items,
    *,
    width: int | None,
    partial: bool = False,
    ignored_index: IgnoredIndex = "default",
) -> SideTable:
    """Return a table with one row for each item, in the order of the items.

    ``given`` is anything that `read_table` takes, and ``argument`` is what messages call it.
    ``width`` is the number of columns of values that the caller needs, or None if it uses all. A
    table with no more columns than that has no column of names, so with 0 any column may hold them.
    With ``partial``, an item that has no row gets None in every column.
    """
    table = read_table(given, argument, items, split_entries=width != 1)
    row_numbers = _row_numbers(table)
    name_column, rows = _find_names(table, items, width, row_numbers)
    if name_column is None and row_numbers is not None:
        name_column, rows = row_numbers, items.rows_in(row_numbers.values)
    if name_column is None or (
        table.has_order and _goes_by_position(table, items, name_column, rows, ignored_index)
    ):
        _check_positions(table, items)
        note(f"{table.label}: the rows were matched with the {items.noun} by position")
        return replace(table, names=items.names)

    conflicts = _check_repeats(table, name_column, rows)
    used = {name_column.values[row] for row in rows if row >= 0}
    unused = [label for label in name_column.values if label not in used]
    absent = [name for name, row in zip(items.names, rows) if row < 0]
    if absent and not (partial and used):
        raise _missing_rows(table, items, name_column, absent, unused)
    if absent and unused and set(map(str, absent + unused)) == {"0", str(len(items))}:
        table.warn(
            f"{absent[0]} has no row and the row {unused[0]} was not used. If one of the table and "
            f"the {items.noun} is numbered from 0 and the other from 1, every row is off by one"
        )
    if near := near_matches(absent, unused):
        table.warn(
            f"{len(near):,} rows were not matched, though their names differ only in letter case "
            f"or spacing, as {near[0][1]!r} does from {near[0][0]!r}"
        )
    matched = table.take(rows, name_column)
    return replace(matched, names=items.names, unused_names=unused, conflicts=conflicts)


def _row_numbers(table: SideTable) -> TableColumn | None:
    """Return an index of whole numbers with no heading. It may hold names, or only row numbers."""
    index = table.columns[0]
    is_bare_index = table.has_order and index.is_index and index.heading is None
    return index if is_bare_index and _holds_whole_numbers(index) else None


def _holds_whole_numbers(column: TableColumn) -> bool:
    return all(cells.is_id(v) if isinstance(v, str) else is_whole_number(v) for v in column.values)


def _has_heading_of_names(column: TableColumn) -> bool:
    return _HEADING_OF_NAMES.fullmatch(str(column.heading)) is not None


def _holds_names(table: SideTable, column: TableColumn, rows: list[int], width: int | None) -> bool:
    """Return whether a column seems meant to name the rows, even if some names are wrong.

    ``rows`` has the row in which it names each item, or -1.
    """
    has_extra_columns = width is not None and len(table.value_columns) > width
    if column.is_index or not (has_extra_columns or table.source or len(table.value_columns) > 1):
        return column.is_index
    is_text = all(isinstance(v, str) for v in column.values) and not table.holds_numbers(column)
    has_name_heading = _has_heading_of_names(column) and len(table.value_columns) > 1
    if not (has_extra_columns or is_text or has_name_heading):
        return False
    # A few measurements may equal the ids of vertices by chance.
    count = len(rows) - rows.count(-1)
    if 2 * count > min(len(rows), len(table)) or (count and (is_text or has_name_heading)):
        return True
    if not (
        is_text or has_name_heading or (column.heading is None and _holds_whole_numbers(column))
    ):
        return False
    return table.source is not None or (has_extra_columns and len(set(column.values)) == len(table))


class _Fit(NamedTuple):
    """How well a column names the items. Fits are compared field by field, and higher is better."""

    names_all: bool
    #: Whether it names some items, and not merely because its numbers happen to be ids.
    is_no_coincidence: bool
    named_count: int
    #: A column with no heading is often an index that a program added.
    has_heading: bool

    @classmethod
    def of(cls, column: TableColumn, rows: list[int]) -> _Fit:
        count = len(rows) - rows.count(-1)
        is_meant_as_names = (
            column.is_index or _has_heading_of_names(column) or not _holds_whole_numbers(column)
        )
        has_heading = column.heading is not None
        return cls(count == len(rows), is_meant_as_names and count > 0, count, has_heading)


def _find_names(
    table: SideTable, items: Items, width: int | None, row_numbers: TableColumn | None
) -> tuple[TableColumn | None, list[int]]:
    """Return the column that names the most items, if there is one, and the row of each item."""
    found = ((c, rows_in_column(items, c.values)) for c in table.columns if c is not row_numbers)
    rows_by_column = {c: rows for c, rows in found if _holds_names(table, c, rows, width)}
    if not rows_by_column:
        return None, []

    fits = {column: _Fit.of(column, rows) for column, rows in rows_by_column.items()}
    best = max(fits, key=fits.__getitem__)
    rows = rows_by_column[best]
    if max(rows, default=0) < 0 and row_numbers and -1 not in items.rows_in(row_numbers.values):
        return None, []
    # Small whole numbers, such as grades, may equal more ids than the real names do.
    is_doubtful = not (fits[best].names_all or fits[best].is_no_coincidence)
    for column, other_rows in rows_by_column.items():
        fits_as_well = fits[column].named_count == fits[best].named_count
        may_be_real = is_doubtful and column is table.columns[0]
        if other_rows != rows and (fits_as_well or may_be_real) and not column.is_index:
            table.warn(
                f"the {items.noun} were matched by {best.title}, but {column.title} has their "
                "names too; if that is the right column, move it to the front and call it id"
            )
    return best, rows


def _goes_by_position(
    table: SideTable,
    items: Items,
    column: TableColumn,
    rows: list[int],
    ignored_index: IgnoredIndex,
) -> bool:
    """Return whether the order of the rows is used instead of the labels in ``column``."""
    if column is _row_numbers(table):
        return _are_only_row_numbers(table, items, rows, ignored_index)
    if -1 not in rows or len(table) != len(items) or table.source is not None:
        return False
    are_row_numbers = column.values == list(range(len(table)))  # though they have a heading
    may_be_ignored = are_row_numbers or (max(rows) < 0 and ignored_index == "any")
    if not items.are_named or (column.is_index and may_be_ignored):
        _warn_of_ignored_labels(table, items, column)
        return True
    return False


def _are_only_row_numbers(
    table: SideTable, items: Items, rows: list[int], ignored_index: IgnoredIndex
) -> bool:
    """Decide whether a bare index of whole numbers holds no names. Warn if that is in doubt."""
    numbers = list(map(int, table.columns[0].values))
    # pandas counts from 0. R counts from 1, and its tables come as files.
    start = int(table.source is not None and numbers[:1] == [1])
    is_default = numbers == list(range(start, start + len(numbers)))
    names_are_numbers = all(map(is_whole_number, items.names))

    if -1 in rows:  # They do not fit as names.
        matches_some = items.are_named and max(rows) >= 0
        if len(table) != len(items):
            return is_default and not matches_some
        if is_default or (matches_some and (ignored_index == "default" or table.source)):
            return is_default
        # Selecting rows leaves their numbers in order, but sorting them does not.
        if matches_some or ignored_index == "default" or numbers != sorted(numbers):
            _warn_of_ignored_labels(table, items, table.columns[0])
        return True

    if len(table) != len(items):  # They fit only as names.
        if is_default and not (items.are_named and names_are_numbers):
            table.warn(
                f"its row numbers were taken as names, so only {len(items):,} of its "
                f"{len(table):,} rows were used; if that is right, give the index a name"
            )
        return False

    if rows == list(range(len(items))) or table.source:
        return False
    # Row numbers in another order may be shuffled labels, or old row numbers after a sort.
    is_permuted_range = ignored_index != "default" and sorted(numbers) == list(range(len(items)))
    if not (is_default or is_permuted_range):
        return False
    if ignored_index == "default":
        by_position = not names_are_numbers
    else:
        by_position = is_default or not items.are_named
    table.warn(
        f"its index could hold row numbers or the names of the {items.noun}, and the rows were "
        f"matched by {'position' if by_position else 'name'}. To match by name, give the index a "
        "name; to match by position, pass an array"
    )
    return by_position


def _warn_of_ignored_labels(table: SideTable, items: Items, column: TableColumn) -> None:
    cause = "do not have those names" if items.are_named else "have no names"
    table.warn(
        f"the rows were matched by position, though {column.title} labels them "
        f"{listed(column.values, 3)}, because the {items.noun} {cause}. If the order is right, "
        "pass the values without labels"
    )


def _check_positions(table: SideTable, items: Items) -> None:
    """Raise an error unless the rows can be taken in the order of the items."""
    if not items.have_known_order:
        raise table.error(
            f"no column names the {items.noun}, and their files give them no order by which to "
            f"match the rows; add a column of names. The columns are {table.describe_columns()}"
        )
    if len(table) != len(items):
        raise table.error(
            f"there are {len(table):,} rows for {len(items):,} {items.noun}, and no names to match "
            "them by; give one row for each, in their order, or name the rows"
        )


def _check_repeats(table: SideTable, column: TableColumn, rows: list[int]) -> dict[str, ValueError]:
    """Raise an error if an item has two rows.

    The command accepts rows that agree in the columns that it uses. For it, this returns the error
    to raise for each column in which they differ, by the column's title.
    """
    first_row = {column.values[row]: row for row in rows if row >= 0}
    conflicts: dict[str, ValueError] = {}
    for row, label in enumerate(column.values):
        first = first_row.get(label, row)
        if first == row:
            continue
        if not on_command_line.get():
            raise table.error(f"{label!r} has two rows; give each name once", row)
        for other in table.columns:
            if other.values[row] != other.values[first] and other.title not in conflicts:
                cause = f"{label} has two rows with different values of {other.title}"
                conflicts[other.title] = table.error(f"{cause}; give each name once", row)
    return conflicts


def _missing_rows(
    table: SideTable, items: Items, column: TableColumn, missing: list[Any], unused: list[Any]
) -> ValueError:
    cause = (
        f"there is no row for {len(missing):,} of the {len(items):,} {items.noun}: "
        f"{listed(missing, 3)}"
    )
    if len(missing) == len(items) and not column.is_index:
        cause += f". No column has these names; the columns are {table.describe_columns()}"
    elif unused:
        cause += f". The names in {column.title} that match none are {listed(unused, 3)}"
    if not items.are_named:
        cause += f". The {items.noun} have no distinct names; {items.how_to_name}"
    return table.error(cause)

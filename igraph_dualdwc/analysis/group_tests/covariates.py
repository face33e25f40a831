"""Turn the two groups' tables of covariates into the columns of a linear model."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...network.adapters import is_frame
from ...network.adapters.base import is_missing
from ...runtime.user_warnings import warn
from ..cohorts.subject import Subject, names_of
from .assignments import GROUP_ROLES, is_collection


class Covariate(NamedTuple):
    """One covariate of all subjects, beginning with the first group."""

    #: What messages and the result's sentence call it.
    label: str
    #: A row for each subject. Numbers take one column, and categories an indicator each.
    columns: NDArray[np.float64]


class _CovariateColumn(NamedTuple):
    """One column of one group's table, as the caller gave it."""

    name: Hashable | None
    values: list[Any]
    #: Whether its type declares it to hold categories, even if they are numbers.
    is_categorical: bool = False


def covariates_of(tables: Any, groups: Sequence[Sequence[Subject]]) -> list[Covariate]:
    """Check the ``covariates`` argument of a group test, and return its columns as numbers."""
    tables = list(tables) if is_collection(tables) and not is_frame(tables) else []
    if len(tables) != 2 or not all(map(_is_table, tables)):
        raise ValueError(
            "covariates must be two tables, one for each group, with a row for each subject"
        )
    first, second = (
        _columns_in_subject_order(table, group, role)
        for table, group, role in zip(tables, groups, GROUP_ROLES)
    )
    subjects = [subject for group in groups for subject in group]
    return [_encoded(column, subjects) for column in _joined(first, second)]


def _is_table(thing: Any) -> bool:
    if isinstance(thing, np.ndarray):
        return thing.ndim > 0
    return is_collection(thing) or isinstance(thing, Mapping)


def _columns_in_subject_order(
    table: Any, group: Sequence[Subject], role: str
) -> list[_CovariateColumn]:
    """Return the columns of one group's table, each with one value for each subject."""
    columns = _columns_of(table, role)
    if not columns:
        raise ValueError(f"the covariates of the {role} group have no columns")
    for column in columns:
        if len(column.values) != len(group):
            raise ValueError(
                f"the {role} group has {len(group)} subjects, and its covariates have "
                f"{len(column.values)} rows; give one row for each subject"
            )
    rows = _rows_by_name(table, group, role)
    if rows is None:
        return columns
    return [column._replace(values=[column.values[row] for row in rows]) for column in columns]


def _columns_of(table: Any, role: str) -> list[_CovariateColumn]:
    """Split any of the accepted kinds of table into its columns."""
    if is_frame(table):
        names = list(table.columns)
        if len(set(names)) < len(names):
            raise ValueError(f"the covariates of the {role} group repeat a column's name: {names}")
        return [_column(name, table[name]) for name in names]
    if isinstance(table, Mapping):
        for name, values in table.items():
            if not is_collection(values):
                raise ValueError(
                    f"the covariates of the {role} group map {name!r} to {values!r}; a dict must "
                    "map each covariate's name to a list with a value for each subject"
                )
        return [_column(name, values) for name, values in table.items()]
    if isinstance(table, np.ndarray) and table.dtype.names:
        return [_column(name, table[name]) for name in table.dtype.names]

    # A Series has a name, which polars leaves as an empty string if there is none.
    whole = _column(getattr(table, "name", None) or None, table)
    rows = whole.values
    if rows and all(isinstance(row, Mapping) for row in rows):
        names = list(dict.fromkeys(name for row in rows for name in row))
        return [_CovariateColumn(name, [row.get(name) for row in rows]) for name in names]
    if not any(map(is_collection, rows)):
        return [whole]
    if not all(map(is_collection, rows)) or len({len(row) for row in rows}) > 1:
        raise ValueError(f"the rows of the {role} group's covariates differ in length")
    return [_CovariateColumn(None, list(values)) for values in zip(*rows)]


def _column(name: Hashable | None, values: Iterable[Any]) -> _CovariateColumn:
    is_categorical = str(getattr(values, "dtype", "")) == "category"
    # tolist() turns the masked entries of an array into None.
    as_list = values.tolist() if isinstance(values, np.ndarray) else list(values)
    return _CovariateColumn(name, as_list, is_categorical)


def _rows_by_name(table: Any, group: Sequence[Subject], role: str) -> list[int] | None:
    """Return each subject's row if both the rows and the subjects have names, and otherwise None.

    An unnamed index of numbers does not count as names. Filtering a table leaves such an index.
    """
    subject_names = names_of(group)
    if subject_names is None or not hasattr(table, "iloc"):  # only pandas names its rows
        return None
    index = table.index
    if index.name is None and not any(isinstance(label, str) for label in index):
        return None
    row_of = {_comparable(label): row for row, label in enumerate(index)}
    for name in subject_names:
        if _comparable(name) not in row_of:
            raise ValueError(
                f"the index of the {role} group's covariates does not match the subjects' names: "
                f"it has no row for {name!r}, and it begins with {index.tolist()[0]!r}. Give the "
                "rows the subjects' names, or use reset_index(drop=True) to match them by position"
            )
    return [row_of[_comparable(name)] for name in subject_names]


def _comparable(name: Hashable) -> str:
    """Return a name as text, in the same form however a file system stores its accents."""
    return unicodedata.normalize("NFC", str(name))


def _joined(
    first: list[_CovariateColumn], second: list[_CovariateColumn]
) -> list[_CovariateColumn]:
    """Join the groups' columns: by name if both tables have names, and otherwise by position."""
    first_names = [column.name for column in first]
    second_names = [column.name for column in second]
    if None not in first_names + second_names:
        if set(first_names) != set(second_names):
            raise ValueError(
                f"the two groups' covariates have different columns: {first_names} and "
                f"{second_names}; give both the same columns"
            )
        second = [second[second_names.index(name)] for name in first_names]
    elif len(first) != len(second):
        raise ValueError(
            f"the two groups' covariates have different columns: the first has {len(first)} and "
            f"the second has {len(second)}; give both the same columns"
        )
    joined = []
    for position, (ours, theirs) in enumerate(zip(first, second)):
        name = theirs.name if ours.name is None else ours.name
        if not isinstance(name, str):
            name = f"column {position if name is None else name}"
        is_categorical = ours.is_categorical or theirs.is_categorical
        joined.append(_CovariateColumn(name, ours.values + theirs.values, is_categorical))
    return joined


def _encoded(column: _CovariateColumn, subjects: Sequence[Subject]) -> Covariate:
    """Return a column of all subjects as numbers, or as an indicator for each category."""
    _check_values(column, subjects)
    values = column.values
    if not column.is_categorical and _is_number(values[0]):
        return Covariate(str(column.name), np.array(values, np.float64)[:, np.newaxis])
    code_of = {category: code for code, category in enumerate(dict.fromkeys(values))}
    indicators = np.eye(len(code_of))[[code_of[value] for value in values]]
    noun = "category" if len(code_of) == 1 else "categories"
    return Covariate(f"{column.name} ({len(code_of)} {noun})", indicators)


def _check_values(column: _CovariateColumn, subjects: Sequence[Subject]) -> None:
    """Raise an error unless the column is complete, and is all numbers or all categories."""
    covariate = f"the covariate {column.name!r}"
    cells = [(_described(subject), value) for subject, value in zip(subjects, column.values)]
    missing = [subject for subject, value in cells if _is_blank(value)]
    if missing:
        others = f" and {len(missing) - 1} more" if len(missing) > 1 else ""
        raise ValueError(
            f"{covariate} is missing for {missing[0]}{others}; fill in the missing values, or "
            "leave those subjects out"
        )
    if column.is_categorical:
        return

    first_subject, first_value = cells[0]
    for subject, value in cells:
        if not isinstance(value, str) and not (_is_number(value) and math.isfinite(value)):
            raise ValueError(
                f"{covariate} is {value!r} for {subject}; give a finite number, or text for a "
                "category"
            )
        if isinstance(value, str) != isinstance(first_value, str):
            raise ValueError(
                f"{covariate} mixes numbers and text: it is {first_value!r} for {first_subject} "
                f"and {value!r} for {subject}; give only numbers, or only text for categories"
            )
    for value in column.values:
        if isinstance(value, str) and re.fullmatch(r"\s*-?\d*[.,]\d+\s*", value):
            warn(
                f"{covariate} is text, so each of its values is a category, though {value!r} "
                "looks like a measurement. If it is one, convert the column to numbers"
            )
            return


def _described(subject: Subject) -> str:
    return f"{subject.role} ({subject.name})" if subject.name else subject.role


def _is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal | np.bool_)


def _is_blank(value: Any) -> bool:
    return is_missing(value) or (isinstance(value, str) and not value.strip())

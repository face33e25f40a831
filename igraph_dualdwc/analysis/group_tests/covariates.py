"""Check the covariates of a group test, and turn them into the columns of a linear model."""

from __future__ import annotations

import math
import re
from collections.abc import Hashable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...io.side_tables.table import MISSING_MARKS
from ...io.tables import cells
from ...network.align import normalised_name
from ...runtime.caller_syntax import option
from ...runtime.user_warnings import warn
from ..cohorts.subject import Subject

# Data sets often put a number such as -999 or 99 in the place of a missing value.
_MISSING_CODE = re.compile(r"-9+|99+")
_HEADING_OF_CODES = re.compile(
    r"(?<![a-z])(site|scanner|cent(er|re)|batch|cohort|hospital|clinic|lab|family|race|ethnicity)"
    r"s?(id|code|no|number)?(?![a-z])"
)


class Covariate(NamedTuple):
    """One covariate of all subjects, beginning with the first group."""

    #: What messages and the result's sentence call it.
    label: str
    #: A row for each subject. Numbers take one column, and categories an indicator each.
    columns: NDArray[np.float64]


class Variable(NamedTuple):
    """One column of covariates or of strata, with a value for each subject."""

    heading: Hashable | None
    #: What messages call the column, and the table that it is from.
    title: str
    table_label: str
    values: list[Any]
    #: Whether it was declared to hold categories, even if they are numbers.
    is_categorical: bool

    @property
    def holds_quantities(self) -> bool:
        return not self.is_categorical and any(map(_is_number, self.values))

    @property
    def description(self) -> str:
        """The title, and how the column is used."""
        if self.holds_quantities:
            return f"{self.title} (numbers)"
        count = len(set(self.values) - {None})
        return f"{self.title} ({count} {'category' if count == 1 else 'categories'})"

    def warn(self, text: str) -> None:
        warn(f"{self.table_label}: {self.title} {text}")


def joined(first: list[Variable], second: list[Variable], label: str) -> list[Variable]:
    """Join the groups' columns: by heading if both tables have them, and otherwise by position."""
    first_headings = [variable.heading for variable in first]
    second_headings = [variable.heading for variable in second]
    if label == "covariates" and None not in first_headings + second_headings:
        if set(first_headings) != set(second_headings):
            raise ValueError(
                f"the two groups' covariates have different columns: {first_headings} and "
                f"{second_headings}; give both the same columns"
            )
        second = [second[second_headings.index(heading)] for heading in first_headings]
    elif len(first) != len(second):
        raise ValueError(
            f"the two groups' covariates have different columns: the first has {len(first)} and "
            f"the second has {len(second)}; give both the same columns"
        )
    return [
        (theirs if ours.heading is None else ours)._replace(
            table_label=label,
            values=ours.values + theirs.values,
            is_categorical=ours.is_categorical or theirs.is_categorical,
        )
        for ours, theirs in zip(first, second)
    ]


def encoded(variable: Variable, subjects: Sequence[Subject]) -> Covariate:
    """Return a column of all subjects as numbers, or as an indicator for each category."""
    values = variable.values
    if not variable.is_categorical:
        _check_types(variable, subjects)
    if variable.holds_quantities:
        numbers = np.array(values, np.float64)
        _warn_of_codes(variable, np.unique(numbers))
        return Covariate(variable.title, numbers[:, np.newaxis])
    if not variable.is_categorical:
        _warn_of_numbers_as_text(variable)
    warn_of_lookalikes(variable)
    code_of = {category: code for code, category in enumerate(dict.fromkeys(values))}
    indicators = np.eye(len(code_of))[[code_of[value] for value in values]]
    return Covariate(variable.description, indicators)


def _check_types(variable: Variable, subjects: Sequence[Subject]) -> None:
    """Raise an error unless the values are all finite numbers, or all text."""
    covariate, first_value = f"the covariate {variable.title!r}", variable.values[0]
    for subject, value in zip(subjects, variable.values):
        if not isinstance(value, str) and not (_is_number(value) and math.isfinite(value)):
            raise ValueError(
                f"{covariate} is {value!r} for {subject.label}; give a finite number, or text for "
                "a category"
            )
        if isinstance(value, str) != isinstance(first_value, str):
            raise ValueError(
                f"{covariate} mixes numbers and text: it is {first_value!r} for "
                f"{subjects[0].label} and {value!r} for {subject.label}; give only numbers, or "
                "only text for categories"
            )


def _warn_of_codes(variable: Variable, distinct: NDArray[np.float64]) -> None:
    """Warn of numbers that may stand for a missing value or for a category. They are sorted."""
    for extreme, others in (distinct[0], distinct[1:]), (distinct[-1], distinct[:-1]):
        is_outlier = len(others) > 0 and abs(others - extreme).min() > np.ptp(others)
        if _MISSING_CODE.fullmatch(f"{extreme:.15g}") and (is_outlier or extreme <= -999):
            variable.warn(
                f"holds {extreme:.15g}, which was used as a number; check that it does not stand "
                "for a missing value"
            )
    are_whole = (distinct % 1 == 0).all()
    if are_whole and len(distinct) >= 3 and _HEADING_OF_CODES.search(variable.title.casefold()):
        variable.warn(
            f"holds {len(distinct)} different whole numbers, which were fitted as a straight line. "
            f"If they are codes, give {option('categorical', [variable.title])}"
        )


def _warn_of_numbers_as_text(variable: Variable) -> None:
    texts = variable.values
    numbers = [text for text in texts if cells.is_number(text) and not text.isalpha()]
    fractions = [text for text in numbers if cells.number(text) % 1]
    if fractions or 2 * len(numbers) > len(texts):
        others = [text for text in texts if text not in numbers]
        obstacle = f", and mend {others[0]!r}" if others else ""
        variable.warn(
            f"is text, so each of its values is a category, though {(fractions or numbers)[0]!r} "
            f"looks like a measurement. If it is one, convert the column to numbers{obstacle}; if "
            f"not, give {option('categorical', [variable.title])}"
        )


def warn_of_lookalikes(variable: Variable) -> None:
    """Warn of categories that may be one, or that may stand for a missing value."""
    first_spelling: dict[str, Any] = {}
    for value in dict.fromkeys(variable.values):
        key = normalised_name(value)
        earlier = first_spelling.setdefault(key, value)
        if earlier is not value:
            variable.warn(
                f"holds {earlier!r} and {value!r}, which differ only in letter case, spacing or "
                "type, and were kept as two categories; if they are one, spell them alike"
            )
        elif key in MISSING_MARKS or re.fullmatch("-99+", key):
            variable.warn(
                f"holds {value!r}, which was used as a category; check that it does not stand for "
                "a missing value"
            )


def _is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal | np.bool_)

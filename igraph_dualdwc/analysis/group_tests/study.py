"""Match the subjects of a group test with each other, and with their strata and covariates."""

from __future__ import annotations

import os
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from ...io.side_tables.matching import match_rows
from ...io.side_tables.reading import is_collection
from ...io.side_tables.table import SideTable, TableColumn
from ...network.adapters import is_frame
from ...network.lookup import name_key
from ...runtime.caller_syntax import option, phrase
from ...runtime.listing import listed
from ...runtime.user_warnings import note
from ..cohorts.subject import Subject, items_of
from .assignments import GROUP_ROLES
from .covariates import Covariate, Variable, encoded, joined, warn_of_lookalikes
from .repeated_subjects import warn_of_shared_rows

Missing = Literal["raise", "drop"]
Groups = tuple[list[Subject], list[Subject]]
Argument = Literal["strata", "covariates"]


@dataclass
class ChosenColumns:
    """Some columns of a table that describes the subjects of both groups."""

    table: Any
    #: What messages call the table.
    label: str
    #: None stands for the only column of strata, or for all the columns of covariates.
    headings: Sequence[str] | None
    #: The titles of the columns, once they have been found.
    titles: list[str] = field(default_factory=list)


class Study(NamedTuple):
    """The subjects that take part in a test, with what is known about them."""

    groups: Groups
    #: The stratum of each subject, beginning with the first group, or None for no strata.
    strata: list[Hashable] | None
    covariates: list[Covariate]
    #: How many subjects were left out for a missing value.
    dropped_count: int


def study_of(
    groups: Groups,
    *,
    subjects: Any,
    strata: Any,
    covariates: Any,
    categorical: str | Sequence[str],
    missing: Missing,
    partners: list[int] | None,
) -> Study:
    """Check the arguments of `group_test` that have these names, and match them to the subjects.

    In a paired study, the second group is then put in the order of the ``partners``.
    """
    if missing not in ("raise", "drop"):
        raise ValueError(f'missing must be "raise" or "drop", not {missing!r}')
    if subjects is not None and not (_are_headings(strata) or _are_headings(covariates)):
        raise ValueError(
            "subjects has no effect unless strata or covariates names its columns, as a string or "
            "a list of strings"
        )
    reader = _VariableReader(groups, subjects, missing, paired=partners is not None)
    factors = reader.read(strata, "strata", [])
    variables = reader.read(covariates, "covariates", _as_list(categorical))

    first, second = groups
    everyone = [*first, *second]
    second_order = [len(first) + i for i in partners or range(len(second))]
    order = [*range(len(first)), *second_order]
    dropped = {i for variable in factors + variables for i in order if variable.values[i] is None}
    if partners:  # a pair needs both of its subjects
        dropped = {i for pair in enumerate(second_order) if dropped & set(pair) for i in pair}
    kept = [i for i in order if i not in dropped]
    if dropped:
        note(f"left out: {listed([everyone[i].label for i in sorted(dropped)], 20, show=str)}")
    factors, variables = (
        [variable._replace(values=[variable.values[i] for i in kept]) for variable in given]
        for given in (factors, variables)
    )
    for factor in factors:
        warn_of_lookalikes(factor)
    size = sum(i < len(first) for i in kept)
    for role, left in zip(GROUP_ROLES, (size, len(kept) - size)):
        if left < 2:
            cause = f" once {len(dropped)} with missing values are left out" if dropped else ""
            raise ValueError(
                f"the {role} group has {'one' if left else 'no'} subject{cause}; give at least "
                "two, since subjects are compared with each other"
            )
    members = [everyone[i] for i in kept]
    return Study(
        groups=(members[:size], members[size:]),
        # With several columns, each combination of their values is a stratum.
        strata=list(zip(*(factor.values for factor in factors))) if factors else None,
        covariates=[encoded(variable, members) for variable in variables],
        dropped_count=len(dropped),
    )


def _as_list(headings: Any) -> list[Any]:
    return [headings] if isinstance(headings, str) else list(headings or ())


def _are_headings(given: Any) -> bool:
    is_list = isinstance(given, list | tuple) and all(isinstance(item, str) for item in given)
    return isinstance(given, str) or (is_list and len(given) > 0)


def _is_table(given: Any) -> bool:
    is_path = isinstance(given, os.PathLike) or (isinstance(given, str) and "." in given)
    return is_path or is_collection(given) or is_frame(given) or isinstance(given, Mapping)


@dataclass
class _VariableReader:
    """Reads ``strata`` or ``covariates``, in any of their forms."""

    groups: Groups
    subjects: Any
    missing: Missing
    paired: bool

    def read(self, given: Any, argument: Argument, categorical: list[str]) -> list[Variable]:
        """Return each column's values for both groups, with None where one is missing."""
        if given is None:
            if categorical:
                raise ValueError("categorical names some of the covariates, but there are none")
            return []
        if self.subjects is not None and _are_headings(given):
            given = ChosenColumns(self.subjects, "subjects", _as_list(given))
        if isinstance(given, ChosenColumns):
            return self._read_one(given, argument, categorical)
        parts = list(given) if is_collection(given) and not is_frame(given) else []
        if len(parts) == 2 and all(map(_is_table, parts)):
            return self._read_pair(parts, argument, categorical)
        if not _is_table(given) or (parts and not hasattr(given, "iloc")):
            raise _form_error(argument)
        return self._read_one(ChosenColumns(given, argument, None), argument, categorical)

    def _read_one(
        self, chosen: ChosenColumns, argument: Argument, categorical: list[str]
    ) -> list[Variable]:
        """Return the variables in a table for both groups."""
        default_width = 1 if argument == "strata" else None
        width = len(chosen.headings) if chosen.headings else default_width
        everyone = items_of(*self.groups)
        partial = self.missing == "drop"
        table = match_rows(
            chosen.table,
            chosen.label,
            everyone,
            width=width,
            partial=partial,
            ignored_index="integers",
        )
        if table.name_column is None and chosen.label == argument and table.source is None:
            raise _form_error(argument)
        if not self.paired:
            warn_of_shared_rows(table, len(self.groups[0]))
        variables = self._variables(table, chosen.headings, argument, categorical)
        chosen.titles = [variable.title for variable in variables]
        how = f"are named in {table.name_column.title}" if table.name_column else "are in order"
        described = ", ".join(variable.description for variable in variables)
        note(f"{table.label}: the subjects {how}, and the {argument} are {described}")
        return variables

    def _read_pair(
        self, tables: list[Any], argument: Argument, categorical: list[str]
    ) -> list[Variable]:
        """Return the variables in a table for each group."""
        halves = []
        for given, group, role in zip(tables, self.groups, GROUP_ROLES):
            table = match_rows(
                given,
                f"the {argument} of the {role} group",
                items_of(group),
                width=1 if argument == "strata" else None,
                partial=self.missing == "drop",
                ignored_index="any" if argument == "strata" else "integers",
            )
            halves.append(self._variables(table, None, argument, categorical))
        return joined(halves[0], halves[1], argument)

    def _variables(
        self,
        table: SideTable,
        headings: Sequence[str] | None,
        argument: Argument,
        categorical: list[str],
    ) -> list[Variable]:
        """Return columns of a matched table. A file's cells become numbers where most are such."""
        columns = _chosen_columns(table, headings, argument)
        declared = [table.column(heading) for heading in categorical]
        if stray := [column.title for column in declared if column not in columns]:
            raise table.error(f"{option('categorical')} names {stray[0]}, which is no covariate")
        variables = []
        for column in columns:
            if self.missing == "raise":
                drop = phrase(python='missing="drop"', command="--drop-missing")
                table.check_complete(
                    column, f"; fill it in, or leave such subjects out with {drop}"
                )
            values = table.values(column)
            is_categorical = argument == "strata" or column.is_categorical or column in declared
            if table.source is not None and not is_categorical and table.holds_numbers(column):
                numbers = table.numbers(column).tolist()
                values = [None if text is None else x for text, x in zip(values, numbers)]
            elif table.source is not None:
                values = list(map(name_key, values))
            if unusable := [value for value in values if not isinstance(value, Hashable)]:
                raise table.error(f"each value must be a name or a number, not {unusable[0]!r}")
            variables.append(
                Variable(column.heading, column.title, table.label, values, is_categorical)
            )
        return variables


def _chosen_columns(
    table: SideTable, headings: Sequence[str] | None, argument: Argument
) -> list[TableColumn]:
    """Return the columns with these headings, or those that the table leaves no doubt about."""
    if headings:
        return list(dict.fromkeys(map(table.column, headings)))
    columns = table.value_columns
    if not columns:
        raise table.error(f"the table has names but no {argument}; add a column for them")
    if headings is None and (argument == "covariates" or len(columns) == 1):
        return columns
    flag = "--strata-column" if argument == "strata" else "--covariate"
    how = phrase(python=f"{argument}=, and give the table as subjects=", command=f"{flag} NAME")
    has_header = any(column.heading for column in columns)
    first_step = "" if has_header else "add a first row that names the columns, and "
    raise table.error(
        f"{first_step}choose the {argument} with {how}. The columns are {table.describe_columns()}"
    )


def _form_error(argument: Argument) -> ValueError:
    return ValueError(
        f"{argument} must be two {'lists' if argument == 'strata' else 'tables'}, one for each "
        "group; one table that names the subjects; or columns of the table that subjects= gives"
    )

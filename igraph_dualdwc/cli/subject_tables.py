"""Read the strata and the covariates of two groups of subjects."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from ..runtime.user_warnings import warn
from . import messages
from .lookup_tables import LookupTable, read_lookup_table, some_of
from .subjects import NamedNetwork, SubjectGroup

#: A table of covariates: each column's name, with a number or a category for each subject.
Covariates = dict[str, list[Any]]


class StudyDesign(NamedTuple):
    """The strata and covariates of the two groups, in the form that `group_test` takes."""

    strata: tuple[Sequence[Hashable], Sequence[Hashable]] | None
    covariates: tuple[Covariates, Covariates] | None
    #: The headers of the columns that they came from.
    strata_columns: list[str]
    covariate_columns: list[str]


def read_design(arguments: Namespace, first: SubjectGroup, second: SubjectGroup) -> StudyDesign:
    """Read the tables that --strata and --covariates name, if they were given."""
    subjects = [*first.subjects, *second.subjects]
    split = len(first.subjects)
    strata = covariates = None
    strata_columns = _read_strata(arguments, subjects) if arguments.strata else {}
    if strata_columns:
        # With several columns, each combination of their values is a stratum.
        labels = list(zip(*strata_columns.values()))
        strata = labels[:split], labels[split:]
    covariate_columns = _read_covariates(arguments, subjects) if arguments.covariates else {}
    if covariate_columns:
        covariates = (
            {title: values[:split] for title, values in covariate_columns.items()},
            {title: values[split:] for title, values in covariate_columns.items()},
        )
    return StudyDesign(strata, covariates, list(strata_columns), list(covariate_columns))


def _read_strata(arguments: Namespace, subjects: Sequence[NamedNetwork]) -> dict[str, list[str]]:
    """Return the columns of --strata that define the strata, by their headers."""
    table = _read_table(arguments, arguments.strata, subjects)
    if arguments.strata_column:
        columns = [table.column(name) for name in arguments.strata_column]
    else:
        columns = [_only_value_column(table)]
    strata = {table.title(column): table.texts(column) for column in columns}
    messages.note(
        f"{table.source.path}: subjects are named in {table.title(table.name_column)}, and their "
        f"strata in {' and '.join(strata)}"
    )
    return strata


def _only_value_column(table: LookupTable) -> int:
    """Return the column of the strata, if the table leaves no choice."""
    columns = table.value_columns()
    if not columns:
        raise table.source.error(
            "the table has names but no strata; add a column with each subject's stratum"
        )
    if len(columns) > 1:
        first_step = "" if table.headers else "add a first row that names the columns, and "
        raise table.source.error(
            f"{len(columns)} columns could hold the strata; {first_step}choose one with "
            f"--strata-column NAME. The columns are {table.describe_columns()}"
        )
    return columns[0]


def _read_covariates(arguments: Namespace, subjects: Sequence[NamedNetwork]) -> Covariates:
    """Read the columns of --covariates that --covariate names, as numbers or as categories."""
    table = _read_table(arguments, arguments.covariates, subjects)
    if not arguments.covariate:
        raise table.source.error(
            "choose the columns to adjust for with --covariate NAME. The columns are "
            f"{table.describe_columns()}"
        )
    covariates: Covariates = {}
    descriptions = []
    for column in dict.fromkeys(table.column(name) for name in arguments.covariate):
        title = table.title(column)
        if table.holds_numbers(column):
            covariates[title] = table.numbers(column)
            descriptions.append(f"{title} (numbers)")
        else:
            covariates[title] = table.texts(column)
            descriptions.append(f"{title} ({len(set(covariates[title]))} categories)")
    messages.note(
        f"{table.source.path}: subjects are named in {table.title(table.name_column)}, and the "
        f"covariates are {', '.join(descriptions)}"
    )
    return covariates


def _read_table(arguments: Namespace, path: str, subjects: Sequence[NamedNetwork]) -> LookupTable:
    """Read a table with a row for each subject, and warn if two subjects share a row."""
    aliases = [subject.aliases for subject in subjects]
    table = read_lookup_table(path, arguments.encoding, aliases, "subjects")
    table.check()
    used_lines = set()
    sharing = []
    for subject, rows in zip(subjects, table.item_rows):
        if rows[0].line in used_lines:
            sharing.append(subject.name)
        used_lines.add(rows[0].line)
    if sharing and not arguments.paired:
        warn(
            f"{path}: both groups have a subject called {some_of(sharing)}, and one row was used "
            "for both. If they are the same subjects, give --paired; if not, name them in the "
            "table as GROUP/NAME"
        )
    return table

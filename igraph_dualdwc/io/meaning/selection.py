"""Decide which of the given files hold edges, and what each is called."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..errors import ReadError
from ..formats.sheets import is_workbook
from ..source.files import Source, matches, zip_members
from . import side_files

# What systems and editors leave in a folder, and what is only about the data.
_PAPERWORK = re.compile(
    r"(?:\.|~\$|readme|licen[cs]e|copying|citation|gprops\.csv|(?:eh)?thumbs\.db|desktop\.ini).*"
    r"|#.*#|icon\r|.*(?:~|:zone\.identifier|_config\.txt|\.(?:md|pdf|png|jpg|bib|lnk|bak|swp))",
    re.IGNORECASE,
)


def edge_sources(given: Sequence[Source], stack: contextlib.ExitStack) -> dict[str, Source]:
    """The files to read, by the name that their layer gets: the stem, or the path if it clashes."""
    sources: list[Source] = []
    for source in given:
        zipped = source.is_zip and not is_workbook(source)
        sources += _in_zip(source, zip_members(source, stack)) if zipped else [source]
    if twice := [path for path, count in Counter(s.path for s in sources).items() if count > 1]:
        raise ReadError(
            f"{twice[0]}: the file is given twice; to use one layer as both G and H, give it "
            "once and name it in both roles"
        )
    sources = _without_side_files(sources)
    for source in sources:
        source.options = dataclasses.replace(source.options, one_of_several=len(sources) > 1)
    stems = Counter(source.stem for source in sources)
    return {s.stem if stems[s.stem] == 1 else s.path: s for s in sources}


def chosen_parts(files: Sequence[Source]) -> list[str]:
    """The parts that were met and that ``only`` kept."""
    return [
        *{
            name: None
            for file in files
            for name in file.offered
            if file.chosen(name, *file.offered[name])
        }
    ]


def check_only(files: Sequence[Source]) -> None:
    """Refuse a pattern that has matched nothing."""
    offered = {name: aliases for file in files for name, aliases in file.offered.items()}
    for pattern in files[0].options.only or ():
        if not any(matches(pattern, name, *aliases) for name, aliases in offered.items()):
            there = ", ".join(map(repr, offered)) or "none to choose from"
            raise files[0].error(f"no part is called {pattern!r}; there are {there}")


def files_in(place: Path) -> list[Path]:
    """A folder's files by name, without what is hidden or only about them. A file is itself."""
    if not place.is_dir():
        return [place]
    found = [p for p in sorted(place.iterdir()) if p.is_file() and not _PAPERWORK.fullmatch(p.name)]
    if not found:
        raise ReadError(f"{place}: the folder holds no network file")
    return found


def _without_side_files(sources: list[Source]) -> list[Source]:
    """A shell pattern, like a zip, brings the layer and node files along with their edge list."""

    def belongs(side: Source, other: Source) -> bool:
        together = os.path.dirname(side.path) == os.path.dirname(other.path)
        return together and side_files.kind_of(side.name, other) is not None

    return [
        source
        for source in sources
        if not (side_files.may_be_one(source.name) and any(belongs(source, s) for s in sources))
    ]


def _in_zip(archive: Source, members: list[Source]) -> list[Source]:
    names = {member.name for member in members}
    if {"indptr.npy", "format.npy"} <= names or {"row.npy", "format.npy"} <= names:
        raise archive.error(
            "this format is not read: it is a scipy sparse matrix; load it with "
            "scipy.sparse.load_npz and pass the result to dual_dwc"
        )
    data = _without_side_files([m for m in members if not _PAPERWORK.fullmatch(m.name)])
    if not data:
        raise archive.error("the archive holds no network file")
    usual = [member for member in data if member.suffix == ".edges"] or data
    stems = Counter(member.stem for member in data)
    for member in data if archive.options.only else usual:
        inside = member.path[len(archive.path) + 1 :]
        name = member.stem if stems[member.stem] == 1 else inside
        if (data[1:] or archive.options.only) and archive.chosen(
            name, member.stem, member.name, inside
        ):
            member.choice = name
    chosen = [member for member in data if member.choice]
    if len(data) == 1:  # then its own parts are what there is to choose from
        chosen, data[0].offered = data, archive.offered
    elif not chosen:
        check_only([archive])
    if paperwork := [m.name for m in members if _PAPERWORK.fullmatch(m.name)]:
        chosen[0].note(f"files not used: {', '.join(paperwork)}")
    if len(chosen) < len(data) and not archive.options.only:
        left = ", ".join(member.name for member in data if member.suffix != ".edges")
        chosen[0].note(f"only .edges files were read from the archive, and not {left}")
    return chosen

"""Decide which of the given files hold edges, and what the layer of each is called."""

from __future__ import annotations

import contextlib
import dataclasses
import os
import re
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path

from ..errors import ReadError, Refusal
from ..formats.sheets import is_workbook
from ..source.bids import is_metadata
from ..source.files import Source, zip_members
from ..source.options import matches
from . import side_files
from .contents import Contents
from .merging import File
from .names import repeated

# The names of files that systems and editors leave in a folder, or that only describe the data.
_NOT_DATA = re.compile(
    r"(?:\.|~\$|readme|licen[cs]e|copying|gprops\.csv|(?:eh)?thumbs\.db|desktop\.ini).*"
    r"|citations?(?:\.(?:cff|rst))?|citation\.txt"
    r"|#.*#|icon\r|.*(?:~|:zone\.identifier|_config\.txt|\.(?:md|pdf|png|jpg|bib|lnk|bak|swp))",
    re.IGNORECASE,
)


def read_chosen_files(
    given: Sequence[Source], stack: contextlib.ExitStack, parse: Callable[[Source], list[Contents]]
) -> list[File]:
    """Parse each file that holds edges and that ``only`` keeps, with the options meant for it.

    Among several files, a pattern of ``only`` chooses the files whose names it matches. A pattern
    that matches all of them or none chooses among their parts, as it does in a single file.
    """
    patterns = given[0].options.only or ()
    sources = _edge_sources(given, stack)
    # The members of an archive have been chosen already.
    plain = [source for source in sources.values() if any(source is file for file in given)]
    matched = {
        pattern: {source.path for source in plain if matches(pattern, *_names_of(source))}
        for pattern in (patterns if len(given) > 1 else ())
    }
    file_patterns = [pattern for pattern in matched if 0 < len(matched[pattern]) < len(sources)]
    chosen_paths = {path for pattern in file_patterns for path in matched[pattern]}
    files = []
    for layer_name, source in sources.items():
        if source.path in chosen_paths:
            whole = dataclasses.replace(source.options, only=None)
            parts = parse(dataclasses.replace(source, options=whole, offered={}))
        elif not file_patterns or source.choice:
            parts = parse(source)
        elif len(file_patterns) < len(patterns):
            parts = _chosen_parts_if_any(source, parse)
        else:
            continue
        if parts:
            files.append(File(layer_name, source, parts))
    unmatched = [pattern for pattern in patterns if not matched.get(pattern)]
    check_only(given, unmatched, file_names=list(sources) if len(plain) > 1 else [])
    return files


def _chosen_parts_if_any(
    source: Source, parse: Callable[[Source], list[Contents]]
) -> list[Contents]:
    """Return the parts that ``only`` matches, in a file whose own name it does not match."""
    try:
        parts = parse(source)
    except Refusal:
        if chosen_parts([source]):
            raise
        return []
    return parts if chosen_parts([source]) else []


def _names_of(source: Source) -> tuple[str, ...]:
    """Return the names by which an option may refer to a file."""
    return source.stem, source.name, os.path.basename(source.path), source.path


def _edge_sources(given: Sequence[Source], stack: contextlib.ExitStack) -> dict[str, Source]:
    """Return the files to read, with zip archives opened and side files left out.

    Each key is the name of that file's layer: its stem, or its path if two files share a stem.
    """
    sources: list[Source] = []
    for source in given:
        source.options = source.options.for_names(*_names_of(source))
        if source.is_zip and not is_workbook(source):
            sources += _chosen_members(source, zip_members(source, stack))
        else:
            sources.append(source)
    if given_twice := repeated(source.path for source in sources):
        raise ReadError(
            f"{given_twice[0]}: the file is given twice; to use one layer as both G and H, give "
            "it once and name it in both roles"
        )
    sources = _without_side_files(sources)
    for source in sources:
        options = source.options.for_names(*_names_of(source))
        source.options = dataclasses.replace(options, one_of_several=len(sources) > 1)
    stem_count = Counter(source.stem for source in sources)
    return {
        source.stem if stem_count[source.stem] == 1 else source.path: source for source in sources
    }


def chosen_parts(files: Sequence[Source]) -> list[str]:
    """Return the names of the parts that were met so far and that ``only`` has kept."""
    names = [
        name
        for file in files
        for name, aliases in file.offered.items()
        if file.chosen(name, *aliases)
    ]
    return list(dict.fromkeys(names))


def check_only(
    files: Sequence[Source], patterns: Sequence[str], file_names: Sequence[str] = ()
) -> None:
    """Refuse a pattern of the option ``only`` that has matched no part of these files."""
    offered = {name: aliases for file in files for name, aliases in file.offered.items()}
    for pattern in patterns:
        if not any(matches(pattern, name, *aliases) for name, aliases in offered.items()):
            listing = ", ".join(map(repr, [*file_names, *offered])) or "none to choose from"
            raise files[0].error(f"no part is called {pattern!r}; there are {listing}")


def files_in(place: Path) -> list[Path]:
    """Return the data files in a folder, sorted by name. For a file, return only that file."""
    if not place.is_dir():
        return [place]
    files = [
        path
        for path in sorted(place.iterdir())
        if path.is_file() and not _NOT_DATA.fullmatch(path.name)
    ]
    if not files:
        raise ReadError(f"{place}: the folder holds no network file")
    return files


def _without_side_files(sources: list[Source]) -> list[Source]:
    """Leave out the layer and node files that a zip or a shell pattern brings with an edge list."""

    def belongs_to(side: Source, edge_list: Source) -> bool:
        same_folder = os.path.dirname(side.path) == os.path.dirname(edge_list.path)
        return same_folder and side_files.kind_of(side.name, edge_list) is not None

    def is_side_file(source: Source) -> bool:
        if not side_files.has_side_file_name(source.name):
            return False
        return any(belongs_to(source, other) for other in sources)

    return [source for source in sources if not is_side_file(source)]


def _chosen_members(archive: Source, members: list[Source]) -> list[Source]:
    """Return the members of a zip archive to read, and note those that are left out."""
    names = [member.name for member in members]
    if "format.npy" in names and ("indptr.npy" in names or "row.npy" in names):
        raise archive.error(
            "this format is not read: it is a scipy sparse matrix; load it with "
            "scipy.sparse.load_npz and pass the result to dual_dwc"
        )
    unused = [name for name in names if _NOT_DATA.fullmatch(name) or is_metadata(name, names)]
    data = _without_side_files([member for member in members if member.name not in unused])
    if not data:
        raise archive.error("the archive holds no network file")
    only = archive.options.only
    # If there are .edges files, then the others are by default taken to describe them.
    edges_files = [member for member in data if member.suffix == ".edges"]
    candidates = edges_files if edges_files and not only else data
    stem_count = Counter(member.stem for member in data)
    if len(data) > 1 or only:
        for member in candidates:
            inner_path = member.path.removeprefix(archive.path + "/")
            name = member.stem if stem_count[member.stem] == 1 else inner_path
            if archive.chosen(name, member.stem, member.name, inner_path):
                member.choice = name
    chosen = [member for member in data if member.choice]
    if len(data) == 1:  # Then ``only`` may also choose among the parts of this member.
        chosen = data
        data[0].offered = archive.offered
    elif not chosen:
        check_only([archive], only or ())
    if unused:
        chosen[0].note(f"files not used: {', '.join(unused)}")
    if len(chosen) < len(data) and not only:
        others = ", ".join(member.name for member in data if member.suffix != ".edges")
        chosen[0].note(f"only .edges files were read from the archive, and not {others}")
    return chosen

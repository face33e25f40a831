"""Write files completely or not at all, and write CSV in which users' text stays text."""

from __future__ import annotations

import contextlib
import csv
import errno
import os
import re
import shutil
import threading
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np

_JAVA_SPELLINGS = {"inf": "Infinity", "-inf": "-Infinity", "nan": "NaN"}

# The positions in a text at which a spreadsheet could start to read a formula.
_FORMULA_START = re.compile(
    r"""
    \A (?=[\t\r])                   # before a leading tab or carriage return
    |
    (?: \A | (?<=[;\t\r\n]) )       # or where a cell starts, with any locale's delimiter,
    (?= [\s"]*
        (?: [=+@]                   # before an operator,
          | -(?!\d+(?:\.\d+)?\Z)    # or a minus, unless only a plain number follows it
        )
    )
    """,
    re.VERBOSE,
)
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def file_type(path: str | os.PathLike[str], known: Sequence[str]) -> str:
    """Return the suffix of `path` in lower case, or raise an error if it is not in `known`."""
    suffix = Path(path).suffix.lower()
    if suffix not in known:
        raise ValueError(f"{os.fspath(path)} must end in {' or '.join(known)}")
    return suffix


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a temporary file, which replaces `path` only if the block raises no exception."""
    with _temporary_file_beside(path) as temporary:
        yield temporary
        target = Path(os.path.realpath(path))  # so that a symbolic link stays a link
        # There may be no earlier file, and many network shares refuse to set permissions.
        with contextlib.suppress(OSError, NotImplementedError):
            shutil.copymode(target, temporary)
        temporary.replace(target)


def check_writable(path: Path) -> None:
    """Raise the error that writing to `path` would raise, before a long computation starts."""
    with _temporary_file_beside(path):
        pass


@contextlib.contextmanager
def _temporary_file_beside(path: Path) -> Iterator[Path]:
    """Yield an empty file that can replace `path`, and delete it afterwards if it still exists.

    Any `OSError` is raised again with `path` as its file name, because the user does not know the
    temporary name.
    """
    folder = Path(os.path.realpath(path)).parent
    temporary = folder / f".dualdwc.{os.getpid()}.{threading.get_ident()}.part"
    try:
        _check_replaceable(path)
        # The temporary file starts with the old file's permissions, so that private data stays
        # private even if `replacing` cannot copy the permissions later.
        permissions = path.stat().st_mode & 0o666 if path.exists() else 0o666
        temporary.touch(mode=permissions | 0o600)
        yield temporary
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        with contextlib.suppress(OSError):
            temporary.unlink()


def _check_replaceable(path: Path) -> None:
    """Raise an `OSError` if there is something at `path` that must not be replaced."""
    if not path.exists():
        return
    if path.is_dir():
        raise OSError(errno.EISDIR, "this is a folder; choose another name")
    if not path.is_file():
        raise OSError(
            errno.EINVAL,
            "this is a pipe, socket or device, not a regular file; choose another name",
        )
    # The system would replace even a read-only file, as long as its folder is writable.
    if not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK)):
        raise OSError(errno.EACCES, "the file is read-only; choose another name")


def write_csv(header: Sequence[Any], rows: Iterable[Iterable[Any]], path: Path) -> None:
    """Write a CSV file that Excel decodes correctly, and in which it finds no formula."""
    # Without the byte-order mark, Excel reads UTF-8 as the local code page.
    with (
        replacing(path) as temporary,
        temporary.open("w", encoding="utf-8-sig", newline="") as file,
    ):
        writer = csv.writer(file)
        writer.writerow(map(_csv_cell, header))
        writer.writerows(map(_csv_cell, row) for row in rows)


def _csv_cell(value: Any) -> str:
    """Return the text of one cell. An apostrophe keeps a spreadsheet from running a formula."""
    if value is None:
        return ""
    if isinstance(value, (int, float, np.number)):
        is_nan = value != value
        return "" if is_nan else number_text(value)
    return _FORMULA_START.sub("'", full_text(value))


def number_text(number: Any) -> str:
    """Return a number as text that Java, and so Gephi and Cytoscape, can parse as well."""
    if isinstance(number, int) and not isinstance(number, bool):
        return str(int(number))  # the `str` of an enumeration would be its name
    text = str(number)
    return _JAVA_SPELLINGS.get(text, text)


def full_text(value: Any) -> str:
    """Return any value as text. Unlike `str`, this leaves out no item or digit of an array."""
    return str(value if isinstance(value, (str, np.generic)) else _without_arrays(value))


def _without_arrays(value: Any) -> Any:
    """Replace each array, series or data frame in `value`, however deep, with a list."""
    if type(value) in (list, tuple):
        return type(value)(_without_arrays(item) for item in value)
    if type(value) is dict:
        return {key: _without_arrays(item) for key, item in value.items()}
    if not hasattr(value, "__array__"):
        return value
    array = np.asarray(value)
    if array.dtype.kind in "mM":  # `tolist` can turn times into counts of nanoseconds
        return array.astype(str).tolist()
    if array.dtype.kind == "O":
        return value if array.ndim == 0 else _without_arrays(array.tolist())
    return array.tolist()


def valid_in_xml(text: str) -> str:
    """Spell out the characters that an XML file, such as GraphML or SVG, cannot hold."""
    return _NOT_IN_XML.sub(lambda match: ascii(match[0])[1:-1], text)

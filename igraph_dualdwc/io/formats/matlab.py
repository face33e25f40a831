"""MATLAB's ``.mat`` files up to version 7, read through scipy.

The largest square matrices in a file are its layers, also where they are inside structs or cell
arrays. A list with a distinct text for each row gives the names of the vertices.
"""

from __future__ import annotations

import io
import itertools
import math
import re
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...runtime.caller_syntax import option
from ...runtime.listing import listed
from ..errors import ReadError
from ..source.files import Source
from ..tables.parsed import UNNAMED, ParsedMatrix, matrices_of_stack

#: Version 4 has no signature. It begins with five small integers, in either byte order, and a name.
VERSION_4_START = (
    rb"(?s)(?:[\0-\x34]\0\0\0.{8}[\0\1]\0\0\0.\0\0\0|\0\0[\3\4].{9}\0\0\0[\0\1]\0\0\0.)[A-Za-z]"
)
# From version 5 on, a file has a header and then one element for each variable. An element begins
# with a tag, which gives its type and its length.
_HEADER_SIZE = 128
_TAG_SIZE = 8
_COMPRESSED_TYPE = 15
# The offset of a variable's flags, whose lowest byte is its class; and the class of an object.
_FLAGS_OFFSET = 16
_OPAQUE_CLASS = 17
_CHUNK_SIZE = 1 << 20
# Structs and cell arrays are searched to this depth.
_MAX_DEPTH = 5


def read(source: Source) -> list[ParsedMatrix]:
    """Return the largest square matrices among those that ``only`` chooses."""
    arrays = arrays_in(source)
    _cut_to_squares(source, arrays)
    chosen: dict[str, Source] = {}
    for name, array in arrays.items():
        variable = re.split(r"[.({]", name)[0]
        if _vertex_count(array) and (part := source.chosen(name, variable)):
            chosen[name] = part
    if not chosen:
        if source.offered:  # the caller explains that ``only`` matched nothing
            return []
        shapes = listed([f"{name} {array.shape}" for name, array in arrays.items()], 10, show=str)
        raise source.error(f"the MATLAB file holds no square matrix, only: {shapes or 'nothing'}")

    n = max(_vertex_count(arrays[name]) for name in chosen)
    source.check_vertices(n)
    layers = [name for name in arrays if name in chosen and _vertex_count(arrays[name]) == n]
    label_variables = _label_variables(source, arrays, n)
    if unused := [name for name in arrays if name not in layers and name not in label_variables]:
        drops_a_matrix = any(name in chosen for name in unused)
        source.note(f"variables not used: {', '.join(unused)}", guess=drops_a_matrix)

    matrices = []
    for name in layers:
        array, part = arrays[name], chosen[name]
        title = name if len(layers) > 1 or source.options.only else UNNAMED
        if array.ndim == 3:
            prefix = f"{title} " if title else ""
            matrices += matrices_of_stack(part, "MATLAB", array, prefix)
        else:
            matrices.append(ParsedMatrix.of_array(part.about(name), "MATLAB", array, title))
    if label_variables:
        labels = _as_texts(arrays[label_variables[0]])
        for matrix in matrices:
            matrix.row_labels = labels
    return matrices


def arrays_in(source: Source) -> dict[str, Any]:
    """Return each array in the file, by the MATLAB expression for it."""
    if source.magic.startswith(b"MATLAB 7.3"):
        raise source.error("MATLAB's version 7.3 is not read; save it again with save(FILE, '-v7')")
    variables = _load_variables(source).items()
    return dict(item for name, value in variables for item in _arrays_within(name, value))


def _cut_to_squares(source: Source, arrays: dict[str, Any]) -> None:
    """Cut down each matrix whose one side has all the labels of the other side, and some more.

    The CONN toolbox, for example, adds columns for tissues and confounds to those of the regions.
    """
    lists = [texts for array in arrays.values() if (texts := _as_texts(array))]
    for name, array in arrays.items():
        if array.dtype.kind not in "biuf" or array.ndim not in (2, 3) or _vertex_count(array):
            continue
        fewer, more = sorted(array.shape[:2])
        for short, long in itertools.permutations(lists, 2):
            fit = (len(short), len(long)) == (fewer, more) and len(set(long)) == more
            if fit and fewer > 1 and set(short) < set(long):
                position = {label: index for index, label in enumerate(long)}
                kept = [position[label] for label in short]
                arrays[name] = array[:, kept] if array.shape[1] == more else array[kept]
                others = listed([label for label in long if label not in short])
                source.note(f"only one side of {name} has {others}, which were left out")
                break


def _label_variables(source: Source, arrays: dict[str, Any], n: int) -> list[str]:
    """Return the names of the variables that label the n vertices, which all hold the same list.

    Toolboxes often save that list twice, for the rows and for the columns. If the file has lists
    of n texts and none can be chosen, the caller is warned.
    """
    # A list with few distinct texts is an attribute, such as the hemisphere.
    lists = {
        name: texts
        for name, array in arrays.items()
        if (texts := _as_texts(array)) and len(texts) == n and 2 * len(set(texts)) >= n
    }
    candidates = [name for name, texts in lists.items() if len(set(texts)) == n and all(texts)]
    if len({tuple(lists[name]) for name in candidates}) == 1:
        source.note(f"the vertices are named by {candidates[0]}")
        return candidates
    if candidates:
        cause = f"the lists of labels differ ({', '.join(candidates)})"
    elif lists:
        cause = f"some labels are repeated or empty ({', '.join(lists)})"
    else:
        return []
    source.note(
        f"{cause}, so none was used; give the names of the vertices with {option('names')}",
        guess=not source.options.has_names,
    )
    return []


def _load_variables(source: Source) -> dict[str, Any]:
    """Load the file with scipy, after checking the sizes that it declares."""
    scipy_io = source.library("scipy.io", "a MATLAB file")
    with source.open() as stream:
        content = stream.read()
    try:
        inflated_size = 0
        if content.startswith(b"MATLAB"):
            content, inflated_size = _without_objects(source, content)
        for _, shape, matlab_class in scipy_io.whosmat(io.BytesIO(content)):
            if matlab_class in ("sparse", "logical"):  # a logical matrix may be sparse too
                source.check_vertices(max(shape))
            elif math.prod(shape) > inflated_size + len(content):
                raise source.error(f"it declares an array of shape {shape}, and is far too short")
        variables = scipy_io.loadmat(io.BytesIO(content))
        # scipy adds entries of its own, such as __header__.
        return {name: value for name, value in variables.items() if name[0] != "_"}
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # scipy raises many kinds of error on a damaged file
        raise source.error(f"scipy cannot read it as a MATLAB file ({error})") from None


def _without_objects(source: Source, content: bytes) -> tuple[bytes, int]:
    """Return the file without objects such as a datetime, and the size that it inflates to.

    scipy cannot list a file that has objects, and would inflate a variable to any size.
    """
    byte_order = "<" if content[_HEADER_SIZE - 2 : _HEADER_SIZE] == b"IM" else ">"
    kept, offset, inflated_size = [content[:_HEADER_SIZE]], _HEADER_SIZE, 0
    while offset + _TAG_SIZE <= len(content):
        element_type, length = struct.unpack_from(f"{byte_order}II", content, offset)
        element = content[offset : offset + _TAG_SIZE + length]
        offset += _TAG_SIZE + length
        first_chunk = b""
        if element_type == _COMPRESSED_TYPE:
            for chunk in _inflate(element[_TAG_SIZE:]):
                first_chunk = first_chunk or chunk
                inflated_size += len(chunk)
                source.check_unpacked(inflated_size)
        flags = struct.unpack_from(f"{byte_order}I", first_chunk or element, _FLAGS_OFFSET)[0]
        if flags & 0xFF == _OPAQUE_CLASS:
            source.note("MATLAB objects were not used")
        else:
            kept.append(element)
    kept.append(content[offset:])
    return b"".join(kept), inflated_size


def _inflate(compressed: bytes) -> Iterator[bytes]:
    inflater = zlib.decompressobj()
    while chunk := inflater.decompress(compressed, _CHUNK_SIZE):
        yield chunk
        compressed = inflater.unconsumed_tail


def _arrays_within(name: str, value: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """Yield the arrays in a variable, each with the MATLAB expression for it, such as ``s.A``."""
    if not hasattr(value, "dtype"):
        return
    if depth < _MAX_DEPTH and value.dtype.names:  # a struct, or an array of structs
        for index, record in enumerate(value.ravel(order="F"), start=1):
            record_name = f"{name}({index})" if value.size > 1 else name
            for field in value.dtype.names:
                yield from _arrays_within(f"{record_name}.{field}", record[field], depth + 1)
    elif depth < _MAX_DEPTH and value.dtype == object and not _as_texts(value):  # a cell array
        for index, cell in enumerate(value.ravel(order="F"), start=1):
            yield from _arrays_within(f"{name}{{{index}}}", cell, depth + 1)
    else:
        yield name, value


def _vertex_count(array: Any) -> int:
    """Return the order of a square matrix or of a stack of them, and 0 for any other array."""
    shape = array.shape
    if array.dtype.kind not in "biufc" or len(shape) not in (2, 3) or 0 in shape:
        return 0
    # The middle axis counts the vertices in both (layers, n, n) and (n, n, layers).
    n = int(shape[1])
    return n if n > 1 and n in (shape[0], *shape[2:]) else 0


def _as_texts(array: Any) -> list[str] | None:
    """Return the rows of a char array, the texts of a cell array, or the lines of one long text.

    Return None for anything else.
    """
    if not isinstance(array, np.ndarray):
        return None
    if array.dtype.kind in "iu" and array.dtype.itemsize == 1 and array.size == max(array.shape):
        return _lines_of(array.tobytes())
    if array.dtype.kind not in "UO":
        return None
    texts = []
    for item in array.ravel(order="F"):  # in MATLAB's order
        cell = np.asarray(item)
        if cell.dtype == object and cell.size == 1:  # a text in a cell of its own, as in {{'a'}}
            cell = np.asarray(cell.item())
        if cell.dtype.kind != "U" or cell.size > 1:
            return None
        texts.append(str(cell.item()).strip() if cell.size else "")
    lines = _lines_of(texts[0].encode(errors="replace")) if len(texts) == 1 else None
    return lines or texts


def _lines_of(content: bytes) -> list[str] | None:
    """Return the lines of a text that is held as bytes, or None unless there are several."""
    content = content.rstrip(b"\0\r\n")
    try:
        text = content.decode()
    except UnicodeDecodeError:
        text = content.decode("latin-1")
    lines = [line.strip() for line in text.split("\n")]
    return lines if len(lines) > 1 and all(map(str.isprintable, lines)) else None

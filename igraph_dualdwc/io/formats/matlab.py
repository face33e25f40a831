"""MATLAB's ``.mat`` up to version 7, through scipy. Each square matrix in it is a layer."""

from __future__ import annotations

import io
import math
import struct
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..errors import ReadError
from ..source.files import Source
from ..tables.parts import UNNAMED, ParsedMatrix, stacked

_HEADER, _COMPRESSED, _CHUNK = 128, 15, 1 << 20
# Where a variable's flags are, and the class in them of an opaque object.
_FLAGS, _OBJECT = 16, 17
#: It has no mark, but begins with five small integers, in either byte order, and then a name.
VERSION_4 = (
    rb"(?s)(?:[\0-\x34]\0\0\0.{8}[\0\1]\0\0\0.\0\0\0|\0\0[\3\4].{9}\0\0\0[\0\1]\0\0\0.)[A-Za-z]"
)


def read(source: Source) -> list[ParsedMatrix]:
    if source.magic.startswith(b"MATLAB 7.3"):
        raise source.error("MATLAB's version 7.3 is not read; save it again with save(FILE, '-v7')")
    scipy_io = source.library("scipy.io", "a MATLAB file")
    with source.open() as stream:
        content = stream.read()
    arrays, sides, parts = {}, {}, {}
    for variable, value in _variables(source, scipy_io, content):
        for name, array in _arrays(variable, value):
            arrays[name], sides[name] = array, 0
            if _side(array) and (part := source.chosen(name, variable)):
                sides[name], parts[name] = _side(array), part
    if source.offered and not parts:
        return []
    n = max(sides.values(), default=0)
    if not n:
        held = ", ".join(f"{name} {array.shape}" for name, array in list(arrays.items())[:10])
        raise source.error(f"the MATLAB file holds no square matrix, only: {held or 'nothing'}")
    source.check_vertices(n)
    layers = [name for name in arrays if sides[name] == n]
    texts = {
        name: own
        for name, a in arrays.items()
        if (own := _texts(a)) and len(set(own)) == n == len(own)
    }
    labels = next(iter(texts)) if len(texts) == 1 else None
    if labels:
        source.note(f"the vertices are named by {labels}")
    if unused := [name for name in arrays if name not in (*layers, labels)]:
        source.note(f"variables not used: {', '.join(unused)}", any(sides[name] for name in unused))
    found = []
    for name in layers:
        title = name if len(layers) > 1 or source.options.only else UNNAMED
        if arrays[name].ndim == 3:
            found += stacked(parts[name], "MATLAB", arrays[name], title and f"{title} ")
        else:
            found.append(
                ParsedMatrix.of_array(parts[name].about(name), "MATLAB", arrays[name], title)
            )
    for matrix in found:
        matrix.down = texts[labels] if labels else None
    return found


def _variables(source: Source, scipy_io: Any, content: bytes) -> list[tuple[str, Any]]:
    try:
        content, size = _checked(source, content) if content[:6] == b"MATLAB" else (content, 0)
        for _, shape, kind in scipy_io.whosmat(io.BytesIO(content)):
            if kind in ("sparse", "logical"):
                source.check_vertices(max(shape))
            elif math.prod(shape) > size + len(content):
                raise source.error(f"it declares an array of shape {shape}, and is far too short")
        return [item for item in scipy_io.loadmat(io.BytesIO(content)).items() if item[0][0] != "_"]
    except (ReadError, MemoryError):
        raise
    except Exception as error:  # scipy has no error of its own
        raise source.error(f"scipy cannot read it as a MATLAB file ({error})") from None


def _checked(source: Source, content: bytes) -> tuple[bytes, int]:
    """The file without objects such as a datetime, which scipy cannot list; and its unpacked size.

    Each variable is deflated on its own, and scipy would inflate any amount.
    """
    order, at, size = "<" if content[126:128] == b"IM" else ">", _HEADER, 0
    kept = [content[:_HEADER]]
    while at + 8 <= len(content):
        kind, length = struct.unpack_from(f"{order}II", content, at)
        variable, at = content[at : at + 8 + length], at + 8 + length
        inflater, packed, start = zlib.decompressobj(), variable[8:], b""
        while kind == _COMPRESSED and (chunk := inflater.decompress(packed, _CHUNK)):
            packed, size, start = inflater.unconsumed_tail, size + len(chunk), start or chunk
            source.check_unpacked(size)
        if struct.unpack_from(f"{order}I", start or variable, _FLAGS)[0] & 0xFF == _OBJECT:
            source.note("MATLAB objects were not used")
        else:
            kept.append(variable)
    return b"".join([*kept, content[at:]]), size


def _arrays(name: str, value: Any, depth: int = 0) -> Iterator[tuple[str, Any]]:
    """The arrays in a variable, which may be a struct or a cell array of them."""
    if not hasattr(value, "dtype"):
        return
    if depth < 5 and value.dtype.names:
        for i, record in enumerate(value.ravel(order="F"), 1):
            own = f"{name}({i})" if value.size > 1 else name
            for key in value.dtype.names:
                yield from _arrays(f"{own}.{key}", record[key], depth + 1)
    elif depth < 5 and value.dtype == object and not _texts(value):
        for i, cell in enumerate(value.ravel(order="F"), 1):
            yield from _arrays(f"{name}{{{i}}}", cell, depth + 1)
    else:
        yield name, value


def _side(array: Any) -> int:
    """How many vertices it has, if it is a matrix or a stack of them; else 0."""
    shape = array.shape
    if array.dtype.kind not in "biufc" or len(shape) not in (2, 3) or 0 in shape:
        return 0
    return int(shape[1]) if shape[1] > 1 and shape[1] in (shape[0], *shape[2:]) else 0


def _texts(array: Any) -> list[str] | None:
    if not isinstance(array, np.ndarray) or array.dtype.kind not in "UO":
        return None
    items = [np.asarray(item) for item in array.ravel(order="F")]  # as MATLAB counts them
    plain = all(item.dtype.kind == "U" and item.size == 1 for item in items)
    return [str(item.item()).strip() for item in items] if plain else None

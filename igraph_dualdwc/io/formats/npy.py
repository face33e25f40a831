"""numpy's ``.npy`` format, holding one matrix or a stack of them.

``numpy.load`` is not used because it allocates whatever size the header declares. No pickle is
ever loaded.
"""

from __future__ import annotations

import math
from typing import IO, Any

import numpy as np

from ..source.files import Source
from ..tables.parsed import ParsedMatrix, matrices_of_stack

_CHUNK_SIZE = 1 << 24


def read(source: Source) -> list[ParsedMatrix]:
    """Return the matrix, or each matrix of the stack."""
    with source.open() as stream:
        shape, is_column_major, dtype = _read_header(source, stream)
        _check_header(source, shape, dtype)
        size = math.prod(shape) * dtype.itemsize
        content = bytearray()
        while len(content) < size:
            chunk = stream.read(min(_CHUNK_SIZE, size - len(content)))
            if not chunk:
                raise source.error(f"the file is cut short for an array of shape {shape}")
            content += chunk
        if stream.read(1):
            source.warn("the file goes on after its first array, and the rest was not used")
    array = np.frombuffer(content, dtype).reshape(shape, order="F" if is_column_major else "C")
    if array.ndim == 2:
        return [ParsedMatrix.of_array(source, "numpy array", array)]
    return matrices_of_stack(source, "numpy array", array)


def _read_header(source: Source, stream: IO[bytes]) -> tuple[tuple[int, ...], bool, np.dtype[Any]]:
    try:
        if np.lib.format.read_magic(stream) == (1, 0):
            return np.lib.format.read_array_header_1_0(stream)
        return np.lib.format.read_array_header_2_0(stream)
    except Exception as error:  # numpy lets the errors of Python's own parser through
        raise source.error(f"the .npy header is damaged ({error})") from None


def _check_header(source: Source, shape: tuple[int, ...], dtype: np.dtype[Any]) -> None:
    """Refuse anything but square matrices of real numbers, within the limit on vertices."""
    if dtype.kind not in "biuf":
        raise source.error(
            f"the array holds {dtype}, and pickled objects are never loaded; save real numbers"
        )
    is_square = len(shape) in (2, 3) and (shape[0] == shape[1] or shape[-2] == shape[-1])
    if not is_square or min(shape) < 1:
        raise source.error(
            f"the array has shape {shape}; save an (n, n) adjacency matrix or a stack of them, "
            'or save an edge list with numpy.savetxt(fmt="%d")'
        )
    source.check_vertices(max(shape))

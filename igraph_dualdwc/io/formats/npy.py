"""numpy's ``.npy``: one matrix or a stack. No pickle is loaded, and the header is not trusted."""

from __future__ import annotations

import math

import numpy as np

from ..source.files import Source
from ..tables.parts import ParsedMatrix, stacked

_CHUNK = 1 << 24


def read(source: Source) -> list[ParsedMatrix]:
    with source.open() as stream:
        try:
            old = np.lib.format.read_magic(stream) == (1, 0)
            parse = (
                np.lib.format.read_array_header_1_0 if old else np.lib.format.read_array_header_2_0
            )
            shape, column_major, dtype = parse(stream)
        except Exception as error:  # numpy lets the errors of Python's own parser through
            raise source.error(f"the .npy header is damaged ({error})") from None
        if dtype.kind not in "biuf":
            raise source.error(
                f"the array holds {dtype}, and pickled objects are never loaded; save real numbers"
            )
        square = len(shape) in (2, 3) and (shape[0] == shape[1] or shape[-2] == shape[-1])
        if not square or min(shape) < 1:
            raise source.error(
                f"the array has shape {shape}; save an (n, n) adjacency matrix or a stack of them, "
                'or save an edge list with numpy.savetxt(fmt="%d")'
            )
        source.check_vertices(max(shape))
        size, content = math.prod(shape) * dtype.itemsize, bytearray()
        while len(content) < size:
            if not (chunk := stream.read(min(_CHUNK, size - len(content)))):
                raise source.error(f"the file is cut short for an array of shape {shape}")
            content += chunk
        if stream.read(1):
            source.note("the file goes on after its first array, and the rest was not used", True)
    array = np.frombuffer(content, dtype).reshape(shape, order="F" if column_major else "C")
    if array.ndim == 2:
        return [ParsedMatrix.of_array(source, "numpy array", array)]
    return stacked(source, "numpy array", array)

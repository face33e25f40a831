"""Large ids, long lines and files that unpack to far more than their size."""

import gzip
import io
import os
import struct
import subprocess
import sys
import zipfile
import zlib

import numpy as np
import pytest

import igraph_dualdwc as dwc

from .helpers import spelled


def test_huge_ids_stay_intact(write):
    a, b = "1234567890123456789", "1234567890123456788"
    assert dwc.read_layers(write(f"{a} {b}\n"))["net"].vs["name"] == [b, a]


@pytest.mark.parametrize("late", ["007", "+7", "7_0", "\u0667", "9" * 19, "x"])
def test_a_name_far_down_a_column_of_numbers_stays_text(write, late):
    path = write("7,1\n" * 25_000 + f"{late},1\n")
    assert set(dwc.read_layers(path)["net"].vs["name"]) == {"7", "1", late}


@pytest.mark.parametrize(
    ("content", "option", "needed"),
    [
        (gzip.compress(b"a b\n" * 100), "max_bytes", 400),
        (b"a b\n" + b"c " + b"d" * 98 + b"\na c\n", "max_line_length", 100),
        (b"*Vertices 50\n*Edges\n1 2\n", "max_vertices", 50),
        ("".join(f"L{i} a b\nL{i} b c\n" for i in range(20)), "max_vertices", 6),
    ],
    ids=["unpacked", "line", "declared", "layers"],
)
def test_each_limit_is_exact_and_can_be_raised(write, content, option, needed):
    path = write(content)
    with pytest.raises(ValueError, match=option):
        dwc.read_layers(path, **{option: needed - 1})
    assert spelled(path, **{option: needed}) == spelled(path)


def zip_bomb():
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("a", "w") as file:
        for _ in range(130):
            file.write(b"1 2\n" * 2**18)
    return out.getvalue()


def npy_header():
    out = io.BytesIO()
    header = {"descr": "<f8", "fortran_order": False, "shape": (10**12, 10**12)}
    np.lib.format.write_array_header_1_0(out, header)
    return out.getvalue()


def workbook(name, content):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for other in "mimetype", "content.xml", "[Content_Types].xml":
            archive.writestr(other, content if other == name else "")
        archive.writestr("xl/worksheets/sheet1.xml", content if name == "sheet" else "")
    return out.getvalue()


def far_cell():
    return workbook("sheet", '<w><c r="A1"><v>1</v></c><c r="XFD1048576"><v>1</v></c></w>')


def repeated_cell():
    row = '<table-row number-rows-repeated="1000000">'
    cell = '<table-cell number-columns-repeated="16000" value="1"/>'
    return workbook("content.xml", f"<table>{row}{cell}</table-row></table>")


def matlab_bomb():
    packer = zlib.compressobj(strategy=zlib.Z_RLE)
    packed = packer.compress(bytes(150 << 20)) + packer.flush()
    return b"MATLAB 5.0".ljust(124) + b"\0\1IM" + struct.pack("<II", 15, len(packed)) + packed


def parquet_bomb():
    pyarrow, out = pytest.importorskip("pyarrow"), io.BytesIO()
    column = pyarrow.chunked_array([np.zeros(10**6, bool)] * 20)
    pytest.importorskip("pyarrow.parquet").write_table(
        pyarrow.table({"u": column, "v": column}), out
    )
    return out.getvalue()


# The package is imported once. Each path on standard input is then read in a process of its own.
CAPPED_COMMAND = """
import os, resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))
sys.modules["matplotlib"] = None  # igraph would load it, which takes long
import igraph_dualdwc.io.reader
from igraph_dualdwc.cli import main
for path in sys.stdin:
    if os.fork() == 0:
        sys.exit(main(["layers", path.strip()]))
    print("exit code", os.waitstatus_to_exitcode(os.wait()[1]), file=sys.stderr)
"""


@pytest.fixture(scope="module")
def capped_command():
    """A function that runs ``dualdwc layers`` in 2 GB, and returns its exit code and its errors."""

    def run(path):
        print(path, file=process.stdin, flush=True)
        output = ""
        while (line := process.stderr.readline()) and not line.startswith("exit code"):
            output += line
        return int(line.split()[-1]), output

    with subprocess.Popen(
        [sys.executable, "-c", CAPPED_COMMAND],
        stdin=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
    ) as process:
        yield run


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory with setrlimit")
@pytest.mark.parametrize(
    ("content", "flag"),
    [
        (zip_bomb, "--max-bytes"),
        (lambda: gzip.compress(b"1 2\n" * 2**18) * 4000, "--max-bytes"),
        (lambda: b"*Vertices 1000000000000\n*Edges\n1 2\n", "--max-vertices"),
        (lambda: b"1 1000000000000 1000000000000\n1 1 2\n", "--max-vertices"),
        (lambda: b"1000000000000 1\n1 2\n", "--max-vertices"),
        (npy_header, "--max-vertices"),
        (far_cell, "--max-bytes"),
        (repeated_cell, "--max-bytes"),
        (matlab_bomb, "--max-bytes"),
        (parquet_bomb, "--max-bytes"),
        (lambda: b"dl n=1000000000000\ndata:\n0 1\n", "--max-vertices"),
        (lambda: b"dl n=9000000 nm=9000000\ndata:\n0 1\n", "too short"),
        (lambda: b"dl n=9000000 nm=9000000 format=el1\ndata:\n1 2\n", "--max-vertices"),
        (lambda: b"*Vertices 9000000\n*Edges\n1 2\n" * 99, "--max-vertices"),
        (lambda: b"%%MatrixMarket matrix array real general\n99999 99999\n1\n", "fewer entries"),
        (
            lambda: b"%%MatrixMarket matrix coordinate real general\n9 9 99999999999\n",
            "fewer entries",
        ),
        (lambda: b"1" * 10_000_001, "--max-line-length"),
    ],
)
def test_bombs_are_refused_within_2_gb(write, capped_command, content, flag):
    path = write(content())
    code, output = capped_command(path)
    assert (code, flag in output) == (2, True), output
    assert list(path.parent.iterdir()) == [path]

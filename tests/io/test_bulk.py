"""Row by row, in bulk and with Arrow, a text gives the same layers or the same error."""

import importlib.util
import random

import pytest

from igraph_dualdwc.io.formats import bulk
from igraph_dualdwc.io.source import text

from ..conftest import ALIKE
from ..new_process import python
from .helpers import read

NAMES = ["1", "2", "007", "7", "NA", "a", "b", "Zoë", "c", "d"]
IDS = ["0", "1", "2", "30", "1005", "9999999", "512", "64"]
ODD = [
    "007",
    "10000000",
    "-3",
    "2.0",
    "1:",
    "",
    " ",
    " a",
    '"a"',
    '"a b"',
    '""',
    '"x\ny"',
    '"q""q"',
    "#t",
    "%",
    "it's",
    "\u00a0",
    "a\x0cb",
    "\ufeffa",
]


def random_text(rng):
    mark, quote = rng.choice(",;\t "), rng.choice(["{}", "{}", '"{}"'])
    lines = [mark.join(["from", "to", "layer", "weight"])] * (rng.random() < 0.6)
    names, layers = rng.choice([(NAMES, "xy"), (IDS, "21")])
    for _ in range(rng.randint(5, 60)):
        fields = [
            *(quote.format(rng.choice(names)) for _ in "uv"),
            rng.choice(layers),
            rng.choice("012"),
        ]
        if rng.random() < 0.04:
            fields[rng.randrange(4)] = rng.choice(ODD)
        odd = ["", "# remark", mark * 3, mark.join(fields) + mark, mark.join(fields[:3])]
        lines.append(rng.choice(odd) if rng.random() < 0.04 else mark.join(fields))
    return rng.choice(["\n", "\r\n"]).join(lines) + rng.choice(["", "\n"])


def outcome(path, options):
    try:
        layers = read(path, **options)
    except ValueError as error:
        return str(error)
    return [
        (name, g.vs["name"], g.get_edgelist(), [e.attributes() for e in g.es], g["notes"])
        for name, g in layers.items()
    ]


@ALIKE
def test_the_same_result_every_way(write, monkeypatch):
    monkeypatch.setattr("igraph_dualdwc.io.reader.advised", lambda error, *rest: error)
    regular, blocks, readable = bulk.regular, [], 0

    def recorded(*given):
        blocks.append(regular(*given))
        return blocks[-1]

    for seed in range(600):
        rng = random.Random(seed)
        path = write(random_text(rng))
        options = {"columns": rng.choice([None, "u,v,layer,w"]), "weights": seed % 2 == 0}
        monkeypatch.setattr(bulk, "regular", lambda *given: None)
        expected = outcome(path, options)
        with monkeypatch.context() as patch:
            patch.setattr(bulk, "regular", recorded)
            patch.setattr(text, "_BLOCK", rng.choice([1, 40, 200]))
            assert outcome(path, options) == expected, seed
            if importlib.util.find_spec("pyarrow"):
                # A call to Arrow is slow to start, so few files take one for each line.
                patch.setattr(text, "_BLOCK", rng.choice([100, 200]) if seed % 20 else 1)
                patch.setattr(bulk, "_MIN_LINES_FOR_ARROW", 0)
                assert outcome(path, options) == expected, seed
        readable += not isinstance(expected, str)
    assert readable > 225 and blocks.count(None) < len(blocks) / 3


def test_a_small_file_loads_no_arrow_and_a_large_one_no_pandas(write):
    pytest.importorskip("pyarrow")
    small, large = write("a b\n", "small.txt"), write("a b\n# x\n" + "b c\n" * 400_000)
    script = f"""
        import sys
        sys.modules["matplotlib"] = None  # igraph would load it, which takes long
        import igraph_dualdwc as dwc
        for path in {str(small)!r}, {str(large)!r}:
            dwc.read_layers(path)
            print("pyarrow" in sys.modules, "pandas" in sys.modules, end=" ")
    """
    assert python(script) == "False False True False"


def test_a_long_read_shows_progress_and_stops_on_ctrl_c(write, monkeypatch, capsys):
    path = write("a b\n" * 1000)
    read(path, progress=True)
    assert "reading" in capsys.readouterr().err

    def interrupt(*given):
        raise KeyboardInterrupt

    monkeypatch.setattr(bulk, "regular", interrupt)
    with pytest.raises(KeyboardInterrupt):
        read(path, progress=True)

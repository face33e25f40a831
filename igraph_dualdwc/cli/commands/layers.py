"""``dualdwc layers``: what the files hold."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ...io.meaning.merging import Layer
from ...layers import figures
from ...network.multiplex import Edges
from ...results.table import Table, printable
from .. import flags, layer_input, terms
from ..command import Command
from ..output import Answer


def run(arguments: Namespace) -> Answer:
    """Return an account of each file, and a table with a row for each layer."""
    reading = layer_input.read_files(arguments, arguments.files)
    layer_input.warn_of_guesses(reading)
    n = len(reading.names)
    kept_edges = [layer_input.kept_edges(arguments, reading, layer) for layer in reading.layers]
    overlaps = figures(n, [layer.name for layer in reading.layers], kept_edges)
    table = Table(
        _counts(layer, edges, n) | overlap
        for layer, edges, overlap in zip(reading.layers, kept_edges, overlaps)
    )
    accounts, files = [], []
    for file in reading.files:
        # The reader's guesses are left out of the account, since they are printed as warnings.
        accounts.append("\n  ".join(map(printable, file.account(guesses=False))))
        notes = [note.text for note in file.source.notes]
        files.append({"path": file.source.path, **file.summary, "notes": notes})
    return Answer(
        text="\n".join([*accounts, "", str(table)]),
        fields={"rows": table, "files": files},
        write=table.write,
    )


def _counts(layer: Layer, edges: Edges, n: int) -> dict[str, Any]:
    """Return the start of a layer's row. ``edges`` are those that the thresholds have kept."""
    row: dict[str, Any] = {
        "layer": layer.name,
        "id": layer.id,
        "vertices": n,
        "isolated": int((edges.degrees(n) == 0).sum()),
        "edges": edges.size,
        "loops": layer.loops,
        "repeats": layer.repeats,
    }
    if edges.w is not None:
        row["min_weight"] = edges.w.min().item() if edges.size else None
        row["max_weight"] = edges.w.max().item() if edges.size else None
    return row


COMMAND = Command(
    name="layers",
    summary="Show what was read and dropped, how high k can go in each layer, and how the layers "
    "overlap.",
    terms=[
        terms.K,
        "max_k: the highest k at which the layer, as G, has a feasible set.",
        "closest: the other layer that shares the most edges with this one.",
        "overlap: the share of this layer's edges that are also in the closest layer.",
    ],
    example="ties.csv",
    flags=[
        flags.FILES,
        flags.JOIN,
        flags.WEIGHTS,
        *flags.THRESHOLDS,
        *flags.READING,
        flags.output("a row for each layer"),
    ],
    run=run,
)

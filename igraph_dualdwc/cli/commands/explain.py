"""``dualdwc explain``: why a vertex is in the optimum, or is not."""

from __future__ import annotations

from argparse import Namespace

import numpy as np

from ...analysis.description import explanations
from ...api.problem import DualProblem, vertex_ids
from ...results.table import printable
from .. import flags, messages, terms
from ..command import Command, Flag
from ..layer_input import read_g_and_h
from ..output import Answer


def run(arguments: Namespace) -> Answer:
    """Return a sentence for each vertex that --vertex names, or for every vertex."""
    layers = read_g_and_h(arguments)
    k = arguments.k
    problem = DualProblem.of(
        layers.G,
        layers.Hs,
        k,
        weights=arguments.weights,
        capacity=arguments.capacity,
        method=arguments.method,
    )
    network = problem.network
    if arguments.vertex:
        ids = vertex_ids(network, layers.spelled(arguments.vertex), "name")
    else:
        ids = np.arange(network.n, dtype=np.int64)
    table, optimum = explanations.explain_vertices(
        network, k, ids, problem.chooser, messages.at_a_terminal()
    )
    sentences = [explanations.reason_in_words(network, k, optimum, row) for row in table]
    # A negative optimum means that no set is feasible.
    min_degree = None if optimum < 0 else optimum
    return Answer(
        text="\n".join(map(printable, sentences)),
        fields={"k": k, "min_degree": min_degree, "rows": table, **layers.fields},
        write=table.write,
    )


COMMAND = Command(
    name="explain",
    summary="Say why a vertex is in the optimum, or why it is not.",
    terms=[
        terms.K,
        terms.MIN_DEGREE,
        "Coreness: the highest minimum degree of a feasible set that contains the vertex. Unlike "
        "igraph's coreness, it depends on G and k.",
    ],
    example="ties.csv -k 1 --vertex Ada",
    flags=[
        flags.K,
        Flag(
            "--vertex",
            action="append",
            metavar="NAME",
            help="a vertex to explain; may be repeated (default: every vertex)",
        ),
        *flags.G_AND_H,
        flags.output("a row for each vertex"),
    ],
    run=run,
)

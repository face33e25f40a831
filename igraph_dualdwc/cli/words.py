"""What the help says: each command's terms in a line, and an example."""

from __future__ import annotations

import textwrap

_WIDTH = 79
_K = "k: the set stays connected in the layer G whichever k - 1 of its edges are cut."
_DEGREE = "Minimum degree: the fewest neighbours that a member has inside the set, in the layer H."
_OPTIMUM = "Optimum: the set with the highest minimum degree at that k."
_P = "p: the share of draws by chance that are at least as extreme."

#: For each command: its terms, and the arguments of its example.
ABOUT = {
    "demo": (
        (_K, "Strength: the weights of a member's edges inside the set, added up."),
        "--plot brain.png",
    ),
    "layers": (
        (
            "max_k: the highest k that the layer allows as G, where a set stays connected "
            "whichever k - 1 edges are cut.",
            "overlap: the share of its edges that the closest other layer has too.",
        ),
        "ties.csv",
    ),
    "frontier": (
        (_K, _DEGREE, "pareto: no higher k reaches this minimum degree."),
        "ties.csv --plot frontier.png",
    ),
    "solve": ((_K, _DEGREE, _OPTIMUM), "ties.csv --connected work --dense lunch -k 2"),
    "modules": (
        (
            _K,
            _DEGREE,
            "Module: a set within --max-size. It is found by search, with a proved bound.",
        ),
        "ties.csv -k 1 --max-size 3 --output modules.csv",
    ),
    "explain": (
        (_K, _DEGREE, "Coreness: the highest minimum degree of a set that holds the vertex."),
        "ties.csv -k 1 --vertex Ada",
    ),
    "peaks": ((_K, _DEGREE, "Peak: a set with nothing better inside it."), "ties.csv -k 1 --top 5"),
    "stability": (
        (_K, _OPTIMUM, "Frequency: the share of draws in which a vertex is still in an optimum."),
        "ties.csv -k 1 --drop 0.05 --plot firm.png",
    ),
    "test": ((_K, _DEGREE, _P), "ties.csv -k 1 --resamples 999"),
    "groups": (
        (_K, "Pair: one subject's network as G, with another's as H.", _P),
        "patients controls -k 14 --strata sites.csv",
    ),
    "compare": (
        (_K, _DEGREE, "Baselines: other methods that the paper tries."),
        "ties.csv -k 1 -k 2",
    ),
}


def _lines(*paragraphs: str) -> str:
    return "\n".join(textwrap.fill(text, _WIDTH, subsequent_indent="  ") for text in paragraphs)


def about(command: str, summary: str | None) -> str:
    terms, example = ABOUT[command]
    return f"{_lines(summary or '')}\n\n{_lines(*terms)}\n\nexample:\n  dualdwc {command} {example}"


DESCRIPTION = (
    "Find the vertex set that one layer of a network holds together, and that is\ndensest in "
    f"another.\n\n{_lines(_K, _DEGREE)}"
)
EPILOG = "example:\n  dualdwc demo\n  dualdwc solve ties.csv --connected work --dense lunch -k 2"

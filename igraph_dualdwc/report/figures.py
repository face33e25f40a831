"""What all pictures share. matplotlib is loaded only to draw, and its settings are left alone."""

from __future__ import annotations

import contextvars
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .exports import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FILE_TYPES = ".png", ".svg", ".pdf"

# From Okabe and Ito's palette for colour-blind readers. Where two meet, one is much the lighter.
BLUE, ORANGE, SKY, GREY, PALE = "#0072B2", "#D55E00", "#56B4E9", "#555555", "#D0D0D0"
#: Users' text is drawn as typed, never as a formula.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}

_for_file = contextvars.ContextVar("for_file", default=False)


def require_matplotlib() -> None:
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError as error:
        raise ImportError(
            "pictures need matplotlib, which the plot extra brings: "
            'run pip install ".[plot]" in the igraph-dualdwc folder'
        ) from error


def new_figure(width: float, height: float) -> Figure:
    require_matplotlib()
    if _for_file.get():
        from matplotlib.figure import Figure

        return Figure(figsize=(width, height), layout="constrained")
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained")


def save(draw: Callable[[], Axes | Figure], path: Path) -> None:
    """Write what ``draw`` makes to ``path``, with no display, and whole or not at all."""
    token = _for_file.set(True)  # pyplot would start a window system
    try:
        figure: Any = draw().figure
    finally:
        _for_file.reset(token)
    with replacing(path) as partial:
        figure.savefig(partial, format=path.suffix[1:].lower(), dpi=300)


def shortened(name: Any, most: int) -> str:
    text = " ".join(str(name).split())
    return text if len(text) <= most else text[: most - 1] + "…"

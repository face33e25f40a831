"""What all pictures share. matplotlib is loaded only to draw, and its settings are left alone."""

from __future__ import annotations

import contextvars
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .exports import replacing

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FILE_TYPES = ".png", ".svg", ".pdf"

# From Okabe and Ito's palette for colour-blind readers. Where two meet, one is much the lighter.
BLUE, ORANGE, SKY, GREY, PALE = "#0072B2", "#D55E00", "#56B4E9", "#808080", "#D0D0D0"
#: Users' text is drawn as typed, never as a formula.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
#: A layer's name is shortened to this, so that a caption leaves room for the picture.
LONGEST_TITLE = 90

# A letter is about this share of its size wide. Lines shorter than this are harder to read.
_LETTER_WIDTH, _SHORTEST_LINE = 0.56, 30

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
    """Long names often differ only at their ends, so it is the middle that goes."""
    text, tail = " ".join(str(name).split()), most // 3
    return text if len(text) <= most else f"{text[: most - tail - 1]}…{text[-tail:]}"


def wrapped(text: str, inches: float, points: float = 10) -> str:
    """Text in as many lines as it needs to fit a width."""
    return textwrap.fill(text, max(int(72 * inches / (_LETTER_WIDTH * points)), _SHORTEST_LINE))


def inches(ax: Axes) -> tuple[float, float]:
    """About how wide and how high the axes will be."""
    box, whole, dpi = ax.get_position(original=True), ax.figure.bbox, ax.figure.dpi
    return box.width * whole.width / dpi, box.height * whole.height / dpi


def is_dark(ax: Axes) -> bool:
    from matplotlib.colors import to_rgba

    *colour, opacity = to_rgba(ax.get_facecolor())
    return opacity > 0 and sum(colour) < 1.5


def ink(ax: Axes) -> str:
    """The colour that stands out most on these axes, whatever the style."""
    return "#EEEEEE" if is_dark(ax) else "#222222"

"""What all plots share: making and saving figures, colours, legends and the length of labels.

matplotlib is imported only when something is drawn, and its global settings are never changed.
"""

from __future__ import annotations

import contextvars
import itertools
import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from .exports import replacing, valid_in_xml

if TYPE_CHECKING:
    from matplotlib.artist import Artist
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure
    from matplotlib.legend import Legend

FILE_TYPES = ".png", ".svg", ".pdf"

# The hues come from Okabe and Ito's palette for colour-blind readers.
BLUE, ORANGE, SKY, GREY, PALE = "#0072B2", "#D55E00", "#56B4E9", "#808080", "#D0D0D0"
#: The text properties with which users' text is drawn as typed, and never as a formula.
LITERAL: dict[str, Any] = {"parse_math": False, "usetex": False}
#: A layer's name is shortened to this length, so that a title leaves room for the plot.
LONGEST_TITLE = 90

POINTS_PER_INCH = 72
#: The average width of a letter, as a fraction of the font size.
LETTER_WIDTH = 0.56
# Text is never wrapped to fewer characters than this, because short lines are hard to read.
_SHORTEST_LINE = 30

# True while `save` runs. The figure is then made without pyplot, which would start a window system.
_drawing_to_file = contextvars.ContextVar("drawing_to_file", default=False)


def require_matplotlib() -> None:
    """Raise an `ImportError` that says how to install matplotlib, if it is missing."""
    try:
        import matplotlib.figure  # noqa: F401
    except ImportError as error:
        raise ImportError(
            "pictures need matplotlib, which the plot extra brings: "
            'run pip install ".[plot]" in the igraph-dualdwc folder'
        ) from error


def new_figure(width: float, height: float) -> Figure:
    """Return a figure of this size in inches, with constrained layout."""
    require_matplotlib()
    if _drawing_to_file.get():
        from matplotlib.figure import Figure

        return Figure(figsize=(width, height), layout="constrained")
    from matplotlib import pyplot

    return pyplot.figure(figsize=(width, height), layout="constrained")


def chart_axes(ax: Axes | None, width: float = 6.4, height: float = 4.0) -> Axes:
    """Return `ax`, or if it is None, the axes of a new figure of this size in inches."""
    if ax is None:
        ax = new_figure(width, height).add_subplot()
        ax.spines[["top", "right"]].set_visible(False)
    return ax


def save(draw: Callable[[], Axes | Figure], path: Path) -> None:
    """Call `draw` without using a display, and write its figure completely or not at all."""
    token = _drawing_to_file.set(True)
    try:
        figure: Any = draw().figure
    finally:
        _drawing_to_file.reset(token)
    with replacing(path) as temporary:
        figure.savefig(temporary, format=path.suffix[1:].lower(), dpi=300)


def use_integer_ticks(*axes: Axis) -> None:
    """Put the ticks of each axis at whole numbers only."""
    from matplotlib.ticker import MaxNLocator

    for axis in axes:
        axis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))


def add_legend(
    parent: Axes | Figure, entries: Sequence[tuple[Artist, str]], **options: Any
) -> Legend:
    """Add a legend of (handle, label) pairs, in which every label appears exactly as typed."""
    # The labels are set afterwards, since matplotlib may omit one that starts with an underscore.
    handles = [handle for handle, _ in entries]
    legend = parent.legend(handles, [" "] * len(entries), frameon=False, **options)
    for text, (_, label) in zip(legend.get_texts(), entries):
        text.set(text=valid_in_xml(label), **LITERAL)
    legend.get_title().set(**LITERAL)
    return legend


def inches(ax: Axes) -> tuple[float, float]:
    """Estimate the width and height of the axes in inches, before the layout is final."""
    position, figure = ax.get_position(original=True), ax.figure
    return (
        position.width * figure.bbox.width / figure.dpi,
        position.height * figure.bbox.height / figure.dpi,
    )


def is_dark(ax: Axes) -> bool:
    """Return whether the axes have a dark background."""
    from matplotlib.colors import to_rgba

    red, green, blue, opacity = to_rgba(ax.get_facecolor())
    return opacity > 0 and red + green + blue < 1.5


def ink(ax: Axes) -> str:
    """Return the colour that contrasts most with the background of the axes."""
    return "#EEEEEE" if is_dark(ax) else "#222222"


def wrapped(text: str, inches: float, points: float = 10) -> str:
    """Break text into lines that fit a width in `inches`, at a font size in `points`."""
    characters = int(POINTS_PER_INCH * inches / (LETTER_WIDTH * points))
    return textwrap.fill(valid_in_xml(text), max(characters, _SHORTEST_LINE))


def shortened(name: Any, most: int) -> str:
    """Return a name on one line of at most `most` characters.

    The middle is left out, because long names often differ only at their ends. Use
    `distinct_labels` for names that appear together.
    """
    text = valid_in_xml(" ".join(str(name).split()))
    if len(text) <= most:
        return text
    tail = most // 3
    return f"{text[: most - tail - 1]}…{text[-tail:]}"


def distinct_labels(names: Iterable[Any], most: int) -> list[str]:
    """Shorten names to about `most` characters, so that different names get different labels.

    If several names would get the same label, their labels may be twice as long. If that is not
    enough, each label shows the part in which its name differs. As a last resort they are numbered.
    """
    texts = [str(name) for name in names]
    label_of = {text: shortened(text, most) for text in texts}
    for group in _groups_with_one_label(label_of):
        label_of.update({text: shortened(text, 2 * most) for text in group})
    for group in _groups_with_one_label(label_of):
        label_of.update(_labels_from_first_difference(group, most))
    while groups := _groups_with_one_label(label_of):
        for group in groups:
            for number, text in enumerate(group, start=1):
                label_of[text] += f" [{number}]"
    return [label_of[text] for text in texts]


def _groups_with_one_label(label_of: dict[str, str]) -> list[list[str]]:
    """Return each group of two or more texts that have the same label."""
    texts_by_label = defaultdict(list)
    for text, label in label_of.items():
        texts_by_label[label].append(text)
    return [texts for texts in texts_by_label.values() if len(texts) > 1]


def _labels_from_first_difference(texts: list[str], most: int) -> dict[str, str]:
    """Return new labels that skip most of the common prefix of `texts`, if that is long."""
    context = most // 4
    common_prefix = list(itertools.takewhile(lambda letters: len(set(letters)) == 1, zip(*texts)))
    start = len(common_prefix) - context
    if start <= context:
        return {}
    return {text: shortened(f"{text[:context]}…{text[start:]}", 2 * most) for text in texts}

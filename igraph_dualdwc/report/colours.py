"""Colour vertices by one of their attributes."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from numbers import Real
from typing import TYPE_CHECKING, Any

from .figures import GREY, LITERAL, PALE, shortened

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# Okabe and Ito's palette, with the two that edges have coming last.
_KINDS = "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#F0E442", "#0072B2", "#D55E00"


class Colours:
    """A shade for each number, or a colour for each of the commonest kinds."""

    def __init__(self, title: str, values: Sequence[Any]) -> None:
        from matplotlib.cm import ScalarMappable
        from matplotlib.colors import Normalize

        self._title, self._scale = shortened(title, 40), None
        present = [value for value in values if value is not None]
        counts = Counter(map(str, present))
        self._kinds = dict(zip(sorted(kind for kind, _ in counts.most_common(len(_KINDS))), _KINDS))
        self._more = {"other": GREY} if len(counts) > len(_KINDS) else {}
        self._more |= {"none given": PALE} if len(present) < len(values) else {}
        if len(counts) > len(_KINDS) and all(isinstance(value, Real) for value in present):
            self._scale = ScalarMappable(Normalize(min(present), max(present)), "viridis")

    def of(self, values: Sequence[Any]) -> list[Any]:
        def colour(value: Any) -> Any:
            return self._scale.to_rgba(value) if self._scale else self._kinds.get(str(value), GREY)

        return [PALE if value is None else colour(value) for value in values]

    def explain(self, axes: Sequence[Axes]) -> None:
        """Put a key beside the axes."""
        from matplotlib.lines import Line2D

        if self._scale:
            bar = axes[0].figure.colorbar(self._scale, ax=list(axes), shrink=0.5, fraction=0.03)
            bar.set_label(self._title, **LITERAL)
            return
        entries = [*self._kinds.items(), *self._more.items()]
        keys = [Line2D([], [], color=colour, marker="o", linestyle="") for _, colour in entries]
        labels = [shortened(kind, 24) for kind, _ in entries]
        legend = axes[0].figure.legend(
            keys, labels, title=self._title, frameon=False, loc="outside right center"
        )
        for text in legend.get_title(), *legend.get_texts():
            text.set(**LITERAL)

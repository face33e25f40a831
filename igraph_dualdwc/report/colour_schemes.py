"""The two ways to turn the values of a vertex attribute into colours: categories and a scale."""

from __future__ import annotations

import contextlib
import math
import re
from collections import Counter
from collections.abc import Collection, Hashable, Mapping, Sequence
from decimal import Decimal
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np

from ..runtime.listing import listed
from .exports import full_text
from .figures import GREY, PALE

if TYPE_CHECKING:
    from matplotlib.colorbar import Colorbar
    from matplotlib.colors import Colormap

# Each of these, GREY and PALE differs from all the others by at least 5 in CIE lightness, so they
# stay apart in grey print and for colour-blind readers. No edge has any of them.
_DEFAULT_COLOURS = "#117733", "#CC79A7", "#F0E442", "#332288", "#7CC7EE", "#882255", "#E69F00"
_DEFAULT_COLORMAP = "viridis"
# The second and later colour scales in one figure use these colormaps.
_LATER_COLORMAPS = "copper", "cool", "autumn"
_INFINITY_COLOURS = {-math.inf: "#5C3A00", math.inf: "#FF1493"}
# A colormap with at most this many colours is qualitative. From any other colormap, at most this
# many colours are taken for categories.
_MAX_CATEGORIES = 20

MISSING_COLOUR, OTHER_COLOUR = PALE, GREY


class CategoryColours:
    """A colour for each value. Values that are left when the colours run out are all grey."""

    def __init__(
        self,
        attribute: str,
        available: Sequence[str] = (),
        fixed: Mapping[Hashable, str] | None = None,
    ) -> None:
        self.attribute = attribute
        #: The colours that `include` may hand out.
        self.available = tuple(available)
        self.assigned = dict(fixed or {})

    def include(
        self, graph_values: Sequence[Any], drawn_values: Sequence[Any], taken: Collection[str]
    ) -> None:
        """Assign colours that are not `taken` to the drawn values that have none yet.

        If there are enough colours for all the values in the graph, a value gets the same colour
        in every plot of that graph. Otherwise the commonest of the drawn values come first.
        """
        counts = Counter(category_of(value) for value in drawn_values if value is not None)
        free = [colour for colour in self.available if colour not in taken]
        new = [category for category, _ in counts.most_common() if category not in self.assigned]
        new = sorted(new[: len(free)], key=category_order)

        graph_categories = _categories(graph_values)
        if len(graph_categories) <= len(self.available):
            for category, colour in zip(
                sorted(graph_categories, key=category_order), self.available
            ):
                if category in new and colour in free:
                    self.assigned[category] = colour
                    new.remove(category)
                    free.remove(colour)
        self.assigned.update(zip(new, free))

    def colour(self, value: Any) -> str:
        """Return the colour of a value."""
        default = MISSING_COLOUR if value is None else OTHER_COLOUR
        return self.assigned.get(category_of(value), default)

    def legend_colours(self) -> Mapping[Any, str]:
        """Return the values that the legend must explain, with their colours."""
        return self.assigned

    def matches(self, other: ColourScheme) -> bool:
        """Return whether two plots in one figure can share this scheme."""
        return (
            isinstance(other, CategoryColours)
            and bool(self.available)
            and (self.attribute, self.available) == (other.attribute, other.available)
        )


class ScaleColours:
    """A continuous scale over the finite values. Each infinity has a colour outside the scale."""

    def __init__(self, attribute: str, colormap: Colormap | None) -> None:
        from matplotlib.cm import ScalarMappable

        self.attribute = attribute
        #: The colormap that the user chose, if any.
        self.colormap = colormap
        self.mappable: Any = ScalarMappable(cmap=colormap or _DEFAULT_COLORMAP)
        self.colorbar: Colorbar | None = None
        self._low, self._high = math.inf, -math.inf
        self._infinities: dict[float, str] = {}

    def avoid_earlier_scales(self, count: int) -> None:
        """Take another default colormap if the figure already has `count` other scales."""
        if count and self.colormap is None:
            self.mappable.set_cmap(_LATER_COLORMAPS[(count - 1) % len(_LATER_COLORMAPS)])

    def include(
        self, graph_values: Sequence[Any], drawn_values: Sequence[Any], taken: Collection[str]
    ) -> None:
        """Widen the scale to cover all the finite values in the graph."""
        finite = [float(value) for value in graph_values if _is_finite(value)]
        self._low, self._high = min(self._low, *finite), max(self._high, *finite)
        self.mappable.set_clim(self._low, self._high)
        for infinity, colour in _INFINITY_COLOURS.items():
            if infinity in drawn_values:
                self._infinities[infinity] = colour

    def colour(self, value: Any) -> Any:
        """Return the colour of a value."""
        if value is None:
            return MISSING_COLOUR
        if math.isinf(value):
            return _INFINITY_COLOURS[value]
        return self.mappable.cmap(float(self.mappable.norm(float(value))))

    def legend_colours(self) -> Mapping[Any, str]:
        """Return the values that the colour bar does not explain, with their colours."""
        return self._infinities

    def matches(self, other: ColourScheme) -> bool:
        """Return whether two plots in one figure can share this scheme."""
        if not isinstance(other, ScaleColours):
            return False
        return (self.attribute, self.colormap) == (other.attribute, other.colormap)


ColourScheme = CategoryColours | ScaleColours


def choose_scheme(
    attribute: str, palette: Any, graph_values: Sequence[Any], drawn_values: Sequence[Any]
) -> ColourScheme:
    """Return the scheme that suits the palette and the attribute's values in the whole graph."""
    if isinstance(palette, Mapping):
        return CategoryColours(attribute, fixed=_look_up_colours(attribute, palette, drawn_values))
    categories = _categories(graph_values)
    is_numeric = all(map(_is_number, categories)) and any(map(_is_finite, categories))
    if palette is None:
        if is_numeric and len(categories) > len(_DEFAULT_COLOURS):
            return ScaleColours(attribute, None)
        return CategoryColours(attribute, [_as_hex(colour) for colour in _DEFAULT_COLOURS])

    colormap = _as_colormap(palette)
    is_qualitative = colormap.N <= _MAX_CATEGORIES
    if is_numeric and not (is_qualitative and len(categories) <= colormap.N):
        return ScaleColours(attribute, colormap)
    count = colormap.N if is_qualitative else min(len(categories), _MAX_CATEGORIES)
    colours = colormap(np.linspace(0, 1, count))
    return CategoryColours(attribute, list(dict.fromkeys(map(_as_hex, colours))))


def category_of(value: Any) -> Hashable:
    """Return the value itself, or its text if it cannot be the key of a dict."""
    try:
        hash(value)
    except TypeError:
        return full_text(value)
    return value


def category_order(category: Any) -> tuple[float, list[Any]]:
    """Return a sort key that puts numbers first and in order, and "chr2" before "chr10"."""
    number = math.inf
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        if not math.isnan(float(category)):
            number = float(category)
    # Splitting on a group puts the runs of digits at the odd positions.
    parts = re.split(r"(\d+)", str(category))
    return number, [int(part) if index % 2 else part for index, part in enumerate(parts)]


def _categories(values: Sequence[Any]) -> list[Hashable]:
    """Return the distinct values that are not missing."""
    return list(dict.fromkeys(category_of(value) for value in values if value is not None))


def _is_number(value: Any) -> bool:
    return isinstance(value, (Real, Decimal)) and not isinstance(value, (bool, np.timedelta64))


def _is_finite(value: Any) -> bool:
    return value is not None and math.isfinite(value)


def _as_hex(colour: Any) -> str:
    """Return one spelling for each colour, so that colours can be compared."""
    from matplotlib.colors import to_hex

    return to_hex(colour, keep_alpha=True)


def _as_colormap(palette: Any) -> Colormap:
    """Return the colormap that `palette` is or names."""
    from matplotlib import colormaps
    from matplotlib.colors import Colormap

    if isinstance(palette, Colormap):
        return palette
    if not isinstance(palette, str):
        raise TypeError(
            "palette must be a mapping from values to colours, a matplotlib colormap or the name "
            f"of one, not {type(palette).__name__}"
        )
    if palette not in colormaps:
        raise ValueError(
            f'palette={palette!r} names no matplotlib colormap; try "viridis" or "tab10"'
        )
    return colormaps[palette]


def _look_up_colours(
    attribute: str, palette: Mapping[Any, Any], values: Sequence[Any]
) -> dict[Hashable, str]:
    """Return the colour that the user's mapping gives each value. It may leave out ``None``."""
    categories = _categories(values)
    if None in palette and any(value is None for value in values):
        categories.append(None)
    colours, uncoloured = {}, []
    for category in categories:
        try:
            colour = palette[category]  # a defaultdict has a colour for every value
        except KeyError:
            uncoloured.append(category)
            continue
        try:
            colours[category] = _as_hex(colour)
        except (TypeError, ValueError):
            raise ValueError(
                f"palette gives {category!r} the colour {colour!r}, which matplotlib does not know"
            ) from None
    if uncoloured:
        raise ValueError(
            f"palette has no colour for {len(uncoloured):,} of the values of {attribute!r}: "
            f"{listed(uncoloured)}; add them, or use a collections.defaultdict"
        )
    return colours

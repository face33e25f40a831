"""Turn --color, --palette and --layout into the arguments of a set's ``plot`` method."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ..network.spelling import spelled_as_in
from .layer_input import ChosenLayers
from .vertex_files import read_positions


def plot_options(arguments: Namespace, layers: ChosenLayers) -> dict[str, Any]:
    """Return the keyword arguments for ``plot``. Call this early, since it may raise an error."""
    options: dict[str, Any] = {}
    if arguments.color:
        attributes = layers.G.attributes
        (color,) = spelled_as_in(attributes, [arguments.color])
        if color not in attributes:
            raise ValueError(
                f"the vertices have no attribute {color!r} to colour by; they have "
                f"{', '.join(attributes) or 'none'}"
            )
        options["color"] = color
        options["palette"] = _with_typed_values(arguments.palette, attributes[color])
    if arguments.layout:
        options["layout"] = read_positions(arguments.layout, arguments.encoding, layers)
    return options


def _with_typed_values(palette: str | dict[str, str] | None, values: list[Any]) -> Any:
    """Return a palette whose keys are the attribute's values, which may be numbers, not text."""
    if not isinstance(palette, dict):
        return palette
    value_of_text = {str(value): value for value in values}
    return {value_of_text.get(text, text): colour for text, colour in palette.items()}

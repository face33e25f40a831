"""Turn --color, --palette, --label and --layout into the arguments of a set's ``plot`` method."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from ..io.side_tables.reading import open_table
from ..io.side_tables.vertex_tables import read_layout
from ..network.spelling import spelled_as_in
from .layer_input import ChosenLayers


def plot_options(arguments: Namespace, layers: ChosenLayers) -> dict[str, Any]:
    """Return the keyword arguments for ``plot``. Call this early, since it may raise an error."""
    options: dict[str, Any] = {}
    attributes = layers.G.attributes
    for keyword, given in ("color", arguments.color), ("label", arguments.label):
        if given:
            (options[keyword],) = spelled_as_in(attributes, [given])
            if options[keyword] not in attributes:
                raise ValueError(
                    f"the vertices have no attribute {given!r} for --{keyword}; they have "
                    f"{', '.join(attributes) or 'none'}. Add attributes with --nodes FILE"
                )
    if arguments.color:
        options["palette"] = _with_typed_values(arguments.palette, attributes[options["color"]])
    if arguments.layout:
        source = open_table(arguments.layout, arguments.encoding)
        options["layout"] = read_layout(source, layers.vertices)
    return options


def _with_typed_values(palette: str | dict[str, str] | None, values: list[Any]) -> Any:
    """Return a palette whose keys are the attribute's values, which may be numbers, not text."""
    if not isinstance(palette, dict):
        return palette
    value_of_text = {str(value): value for value in values}
    return {value_of_text.get(text, text): colour for text, colour in palette.items()}

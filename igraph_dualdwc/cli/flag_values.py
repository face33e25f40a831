"""Convert the text of a flag to its value. These functions serve as argparse's ``type``."""

from __future__ import annotations

import csv
import math
from argparse import ArgumentTypeError
from collections.abc import Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from ..io.tables.cells import is_id


class LayerThreshold(NamedTuple):
    """The value of --at-least or --density."""

    #: The label or id of the layer that the threshold is for. None means every layer.
    layer: str | None
    value: float


class JoinedLayer(NamedTuple):
    """The value of --join: the name of a new layer, and the layers whose union it is."""

    name: str
    parts: list[str]


def _integer(text: str, minimum: int) -> int:
    if not is_id(text) or int(text) < minimum:
        raise ArgumentTypeError(f"must be a whole number of at least {minimum}, not {text!r}")
    return int(text)


def positive_integer(text: str) -> int:
    return _integer(text, minimum=1)


def non_negative_integer(text: str) -> int:
    return _integer(text, minimum=0)


def non_negative_number(text: str) -> float:
    """Return an int if the text has only digits, and a finite float otherwise."""
    try:
        value = int(text) if is_id(text) else float(text)
    except ValueError:
        value = math.nan
    if not 0 <= value < math.inf:
        raise ArgumentTypeError(f"must be a number that is not negative, not {text!r}")
    return value


def values_of_k(text: str) -> float | list[float] | Literal["all"]:
    """Parse one k, several with commas between them, or ``all``."""
    if text == "all":
        return "all"
    try:
        values = [non_negative_number(part.strip()) for part in text.split(",")]
    except ArgumentTypeError:
        raise ArgumentTypeError(
            f"must be a number, several numbers such as 2,4,8, or all, not {text!r}"
        ) from None
    return values if len(values) > 1 else values[0]


def positive_integers(text: str) -> list[int]:
    """Parse one positive integer, or several with commas between them."""
    return [positive_integer(part.strip()) for part in text.split(",")]


def count_or_all(text: str) -> float:
    """Return a positive integer, or infinity for ``all``."""
    return math.inf if text == "all" else positive_integer(text)


def job_count(text: str) -> int:
    """Return a positive integer, or -1 for all cores."""
    return -1 if text == "-1" else positive_integer(text)


def weight_threshold(text: str) -> LayerThreshold:
    """Parse ``X`` or ``LAYER=X``."""
    layer, equals_sign, value = text.rpartition("=")
    return LayerThreshold(layer if equals_sign else None, non_negative_number(value))


def density_threshold(text: str) -> LayerThreshold:
    """Parse ``P`` or ``LAYER=P``, where P is at most 1."""
    threshold = weight_threshold(text)
    if threshold.value > 1:
        raise ArgumentTypeError(f"must be a share from 0 to 1, not {threshold.value}")
    return threshold


def joined_layer(text: str) -> JoinedLayer:
    """Parse ``NAME=A,B``. A layer whose name has a comma is put in double quotes."""
    name, _, parts = text.partition("=")
    if not (name and parts):
        raise ArgumentTypeError(f"must be like transit=bus,tram, not {text!r}")
    (names,) = csv.reader([parts.replace("\n", " ")])
    return JoinedLayer(name, [part.strip() for part in names])


def palette(text: str) -> str | dict[str, str]:
    """Parse the name of a colormap, or ``VALUE=COLOUR,VALUE=COLOUR``."""
    if "=" not in text:
        return text
    colours = {}
    for entry in text.split(","):
        value, equals_sign, colour = entry.rpartition("=")
        if not (equals_sign and colour):
            raise ArgumentTypeError(f"must be like viridis or L=red,R=blue, not {text!r}")
        colours[value.strip()] = colour.strip()
    return colours


def output_path(text: str, suffixes: Sequence[str]) -> Path:
    """Return the path of a file to write, which must have one of these suffixes."""
    path = Path(text)
    if path.suffix.lower() not in suffixes:
        raise ArgumentTypeError(f"{text} must end in {', '.join(suffixes)}")
    if not path.parent.is_dir():
        raise ArgumentTypeError(f"there is no folder {path.parent}; create it first")
    return path

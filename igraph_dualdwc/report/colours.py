"""Colour vertices by an attribute, so that each colour has one meaning in the whole figure.

A user may draw several results into one figure. Each plot therefore leaves a record of its colours
on its own artists. The next plot finds those records, extends their schemes, and replaces the
figure's legend. Clearing the axes removes the records with the artists.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from .colour_schemes import (
    MISSING_COLOUR,
    OTHER_COLOUR,
    ColourScheme,
    ScaleColours,
    category_order,
    choose_scheme,
)
from .figures import LITERAL, add_legend, distinct_labels, ink, require_matplotlib

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.collections import PathCollection
    from matplotlib.figure import Figure
    from matplotlib.patches import Rectangle

_RECORD_ATTRIBUTE = "igraph_dualdwc_colours"
_LEGEND_ID = "vertex_colours"
_LONGEST_ATTRIBUTE, _LONGEST_VALUE = 40, 24
_OTHER_LABEL, _MISSING_LABEL = "other", "none given"


class VertexMarks(NamedTuple):
    """The artists that stand for the vertices in one panel, and the vertices' values."""

    #: One collection of points, or a rectangle for each vertex.
    artists: PathCollection | list[Rectangle]
    values: Sequence[Any]


class _Record(NamedTuple):
    """How the vertices of one panel were coloured."""

    scheme: ColourScheme
    marks: VertexMarks


class Colouring:
    """A request to colour vertices by an attribute. A bad palette is refused before any drawing.

    `graph_values` are the attribute's values in the whole graph, and `drawn_values` are those of
    the vertices in the plot. A missing value is None.
    """

    def __init__(
        self, attribute: str, palette: Any, graph_values: Sequence[Any], drawn_values: Sequence[Any]
    ) -> None:
        require_matplotlib()
        self.attribute = attribute
        self._graph_values, self._drawn_values = graph_values, drawn_values
        self._scheme = choose_scheme(attribute, palette, graph_values, drawn_values)

    def apply(self, panels: Sequence[Axes], marks: Sequence[VertexMarks]) -> None:
        """Colour the marks of these panels, and explain all the vertex colours of the figure."""
        figure: Any = panels[0].figure.figure  # the whole figure, if the axes are in a subfigure
        records = _records_in(figure)
        scheme = self._join(_schemes(records))
        for panel_marks in marks:
            records.append(_leave_record(scheme, panel_marks))

        if isinstance(scheme, ScaleColours) and scheme.colorbar is None:
            scheme.colorbar = panels[0].figure.colorbar(
                scheme.mappable, ax=list(panels), shrink=0.5, fraction=0.03
            )
        # Earlier panels are painted again, because their scale may have become wider.
        for record in records:
            if record.scheme is scheme:
                _paint(record)
        _explain(figure, records, outline=ink(panels[0]))

    def _join(self, earlier: Sequence[ColourScheme]) -> ColourScheme:
        """Return the scheme to use beside the `earlier` ones, extended to this plot's values."""
        scheme = next(filter(self._scheme.matches, earlier), self._scheme)
        if scheme not in earlier and isinstance(scheme, ScaleColours):
            scheme.avoid_earlier_scales(sum(isinstance(other, ScaleColours) for other in earlier))
        taken = {colour for other in earlier for colour in other.legend_colours().values()}
        scheme.include(self._graph_values, self._drawn_values, taken)
        return scheme


def _leave_record(scheme: ColourScheme, marks: VertexMarks) -> _Record:
    """Attach a record of the colouring to one of the artists, and return the record."""
    record = _Record(scheme, marks)
    artist = marks.artists[0] if isinstance(marks.artists, list) else marks.artists
    setattr(artist, _RECORD_ATTRIBUTE, record)
    return record


def _records_in(figure: Figure) -> list[_Record]:
    """Return the records that earlier plots have left in the figure."""
    artists = (artist for ax in figure.axes for artist in ax.get_children())
    records = (getattr(artist, _RECORD_ATTRIBUTE, None) for artist in artists)
    return [record for record in records if record is not None]


def _schemes(records: Sequence[_Record]) -> list[ColourScheme]:
    return list(dict.fromkeys(record.scheme for record in records))


def _colours(record: _Record) -> list[Any]:
    return [record.scheme.colour(value) for value in record.marks.values]


def _paint(record: _Record) -> None:
    artists = record.marks.artists
    if isinstance(artists, list):
        for rectangle, colour in zip(artists, _colours(record)):
            rectangle.set_facecolor(colour)
    else:
        artists.set_facecolor(_colours(record))


def _explain(figure: Figure, records: Sequence[_Record], outline: str) -> None:
    """Label the colour bars, and replace the legend of vertex colours."""
    from matplotlib.lines import Line2D

    schemes = _schemes(records)
    attributes = list(dict.fromkeys(scheme.attribute for scheme in schemes))
    titles = dict(zip(attributes, distinct_labels(attributes, _LONGEST_ATTRIBUTE)))
    for scheme in schemes:
        if isinstance(scheme, ScaleColours) and scheme.colorbar is not None:
            scheme.colorbar.set_label(titles[scheme.attribute], **LITERAL)

    used = {colour for record in records for colour in _colours(record)}
    shared_entries = [
        (colour, label)
        for colour, label in [(OTHER_COLOUR, _OTHER_LABEL), (MISSING_COLOUR, _MISSING_LABEL)]
        if colour in used
    ]
    reserved = [label for _, label in shared_entries]
    entries = []
    for attribute, title in titles.items():
        prefix = f"{title}: " if len(titles) > 1 else ""
        of_attribute = [scheme for scheme in schemes if scheme.attribute == attribute]
        for colour, label in _value_entries(of_attribute, reserved):
            entries.append((colour, prefix + label))
    entries += shared_entries

    for legend in list(figure.legends):
        if legend.get_gid() == _LEGEND_ID:
            legend.remove()
    if entries:
        dot: dict[str, Any] = {"marker": "o", "linestyle": "", "mec": outline, "mew": 0.4}
        handles = [(Line2D([], [], color=colour, **dot), label) for colour, label in entries]
        legend_title = titles[attributes[0]] if len(titles) == 1 else None
        legend = add_legend(figure, handles, title=legend_title, loc="outside right center")
        legend.set_gid(_LEGEND_ID)


def _value_entries(
    schemes: Sequence[ColourScheme], reserved: Sequence[str]
) -> list[tuple[str, str]]:
    """Return a colour and a label for each value that these schemes of one attribute list."""
    pairs = dict.fromkeys(pair for scheme in schemes for pair in scheme.legend_colours().items())
    ordered = sorted(pairs, key=lambda pair: (pair[0] is None, category_order(pair[0])))
    # A text is quoted if it could be taken for a number in the legend, or for a reserved label.
    ambiguous = {*reserved, *(str(value) for value, _ in pairs if not isinstance(value, str))}
    texts = []
    for value, _ in ordered:
        if value is None:
            texts.append(_MISSING_LABEL)
        elif isinstance(value, str) and (value in ambiguous or not value.strip()):
            texts.append(f'"{value}"')
        else:
            texts.append(str(value))
    labels = distinct_labels(texts, _LONGEST_VALUE)
    return [(colour, label) for (_, colour), label in zip(ordered, labels)]

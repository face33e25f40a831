"""Stream the elements of an XML file with their line numbers, for GraphML and GEXF."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple
from xml.parsers import expat

from ..source.files import Source
from ..source.text import Text

# An element's path has its own tag and those of this many ancestors.
_ANCESTORS_KEPT = 3


class XmlEvent(NamedTuple):
    """The start or the end of an element."""

    #: The line on which the element starts.
    line: int
    #: The tags of the nearest ancestors and of the element, outermost first, without namespaces.
    path: tuple[str, ...]
    attributes: dict[str, str]
    #: None at the start. At the end, the text directly inside the element, trimmed.
    text: str | None

    @property
    def tag(self) -> str:
        return self.path[-1]

    def required(self, source: Source, attribute: str) -> str:
        """Return an XML attribute that must be present and not empty."""
        value = self.attributes.get(attribute, "").strip()
        if not value:
            raise source.error(f"the <{self.tag}> has no {attribute}", self.line)
        return value


def xml_events(text: Text) -> Iterator[XmlEvent]:
    """Yield an event for the start of each element and one for its end, in the file's order."""
    parser = expat.ParserCreate()
    parser.buffer_text = True
    # The start of each open element, and the pieces of its text. The first stands for the file.
    open_elements = [XmlEvent(0, (), {}, None)]
    open_texts: list[list[str]] = [[]]
    pending: list[XmlEvent] = []

    def on_start(tag: str, attributes: dict[str, str]) -> None:
        path = (*open_elements[-1].path[-_ANCESTORS_KEPT:], tag.rpartition(":")[2])
        start = XmlEvent(parser.CurrentLineNumber, path, attributes, None)
        pending.append(start)
        open_elements.append(start)
        open_texts.append([])

    def on_end(tag: str) -> None:
        start, content = open_elements.pop(), "".join(open_texts.pop()).strip()
        pending.append(XmlEvent(start.line, start.path, start.attributes, content))

    def on_text(piece: str) -> None:
        open_texts[-1].append(piece)

    def refuse_entity(*declaration: Any) -> None:
        raise text.source.error("XML entities are not expanded; save the file without them")

    parser.StartElementHandler = on_start
    parser.EndElementHandler = on_end
    parser.CharacterDataHandler = on_text
    parser.EntityDeclHandler = refuse_entity
    try:
        for first_line, block in text.blocks():
            # Nothing may precede the XML declaration, but files often have white space there.
            parser.Parse(block.lstrip() if first_line == 1 else block)
            yield from pending
            pending.clear()
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise text.source.error(
            f"the XML is broken ({expat.ErrorString(error.code)}), so igraph cannot read it "
            "either; export it again",
            error.lineno,
        ) from None
    yield from pending

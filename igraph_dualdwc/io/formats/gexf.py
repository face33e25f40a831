"""Gephi's GEXF."""

from __future__ import annotations

from ..source.text import Text
from ..tables.parts import EdgeTable
from .markup import Cells, Graph, elements, required, tables

_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def detect(text: Text) -> bool:
    return text.head.lstrip().startswith("<") and "<gexf" in text.head


def read(text: Text) -> list[EdgeTable]:
    source, domain, title, usual_type = text.source, "", "", ""
    titles: dict[tuple[str, str], str] = {}
    defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {"weight": "1"}}
    graphs: list[Graph] = []
    open_: list[tuple[str, Cells]] = []
    for element in elements(text):
        line, path, given, value = element
        tag = path[-1]
        if value is None and tag in ("edge", "spell", "attvalue") and _TIMES & given.keys():
            source.note("spans of time were not used, so edges of all times count", guess=True)
        if value is None and tag == "graph":
            graphs.append(Graph(source, "GEXF", given.get("name", "")))
            usual_type = given.get("defaultedgetype", "")
        elif value is None and tag == "attributes":
            domain = given.get("class", "")
        elif value is None and tag == "attribute":
            own = required(source, element, "id")
            title = given.get("title") or own
            weighs = domain == "edge" and title.casefold() == "weight"
            title = titles[domain, own] = "weight" if weighs else title
            if graphs and domain == "node" and given.get("type") == "string":
                graphs[-1].texts.add(title)
        elif value and path[-2:] == ("attribute", "default") and domain in defaults:
            defaults[domain][title] = value
        elif value is None and tag == "attvalue" and open_:
            key, (kind, cells) = given.get("for") or given.get("id", ""), open_[-1]
            cells.put(titles.get((kind, key), key), given.get("value", "").strip())
        elif tag in defaults and not graphs:
            raise source.error(f"the GEXF <{tag}> stands in no <graph>", line)
        elif tag in defaults and value is None:
            stated: dict[str, str] = {
                k: given[k].strip() for k in ("label", "kind", "type", "weight") if k in given
            }
            open_.append((tag, Cells({**defaults[tag], **stated})))
            if tag == "node":
                graphs[-1].vertex(required(source, element, "id"))
        elif tag == "node":
            graphs[-1].node(line, given["id"].strip(), open_.pop()[1])
        elif tag == "edge":
            u, v = (graphs[-1].vertex(required(source, element, e)) for e in ("source", "target"))
            graphs[-1].link(line, u, v, cells := open_.pop()[1])
            if given.get("type", usual_type) == "mutual" and u != v:  # an arc each way
                graphs[-1].link(line, v, u, cells)
    return tables(source, "GEXF", graphs)

import warnings

import pytest

import igraph_dualdwc as dwc


def edges_by_layer(layers):
    return {
        name: {frozenset(graph.vs[edge]["name"]) for edge in graph.get_edgelist()}
        for name, graph in layers.items()
    }


def read(paths, **options):
    """The layers, with the reader's guesses allowed."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return dwc.read_layers(paths, **options)


def spelled(paths, **options):
    """The layers as ``{"work": "a-b b-c"}``."""
    return {
        name: " ".join(sorted("-".join(sorted(edge)) for edge in edges))
        for name, edges in edges_by_layer(read(paths, **options)).items()
    }


def workbook(folder, hidden=(), **sheets):
    pytest.importorskip("python_calamine")
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(folder / "net.xlsx")
    return folder / "net.xlsx"


def quietly(paths, **options):
    """The layers, which must come with no warning."""
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return dwc.read_layers(paths, **options)


def said(paths, **options):
    """The text of the refusal, or of the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            dwc.read_layers(paths, **options)
        except dwc.ReadError as error:
            return str(error)
    return "\n".join(str(warning.message) for warning in caught)


def weighed(paths, **options):
    """The layers as ``{"work": {"a-b": 2}}``."""
    return {
        name: {"-".join(sorted(graph.vs[edge.tuple]["name"])): edge["weight"] for edge in graph.es}
        for name, graph in read(paths, weights=True, **options).items()
    }


def lines(rows, delimiter=","):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)

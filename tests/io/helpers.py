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

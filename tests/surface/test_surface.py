import inspect

import igraph as ig

import igraph_dualdwc as dwc

from . import cohorts, communities, reading, results, solving, statistics

AREAS = cohorts, communities, reading, results, solving, statistics
FUNCTIONS = {name: signature for area in AREAS for name, signature in area.FUNCTIONS.items()}
PROPERTIES = {name for area in AREAS for name in area.PROPERTIES}


def public_surface():
    """Every public function and every public member of a class or subpackage, by dotted name."""
    surface = {}
    for name in dwc.__all__:
        thing = getattr(dwc, name)
        if inspect.isclass(thing) and issubclass(thing, Exception):
            continue
        if inspect.ismodule(thing) or inspect.isclass(thing):
            members = getattr(thing, "__all__", [m for m in vars(thing) if not m.startswith("_")])
            surface.update({f"{name}.{member}": getattr(thing, member) for member in members})
        else:
            surface[name] = thing
    return surface


def test_the_public_surface():
    surface = public_surface()
    assert surface.keys() == {"__version__", *FUNCTIONS, *PROPERTIES}
    for name, expected in FUNCTIONS.items():
        parameters = inspect.signature(surface[name]).parameters.values()
        bare = inspect.Signature([p.replace(annotation=p.empty) for p in parameters])
        assert str(bare) == f"({expected})"


def test_the_methods_that_a_graph_gains():
    methods = {name for name in dwc.__all__ if getattr(ig.Graph, name, None) is getattr(dwc, name)}
    assert methods == {name for name in FUNCTIONS if name.startswith(("dual_", "k_edge_"))}


def test_errors_and_warnings_extend_the_built_in_classes():
    assert issubclass(dwc.ReadError, ValueError)
    assert issubclass(dwc.DualDWCWarning, UserWarning)

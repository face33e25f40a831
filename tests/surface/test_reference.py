"""``help()`` is enough to use the package, and it behaves as numpy and scipy users expect."""

import inspect
import re
import warnings

import igraph as ig
import numpy as np
import pytest

import igraph_dualdwc as dwc

from .test_surface import public_surface

SURFACE = {name: thing for name, thing in public_surface().items() if name != "__version__"}
FUNCTIONS = [name for name, thing in SURFACE.items() if inspect.isfunction(thing)]
CLASSES = [name for name in dwc.__all__ if inspect.isclass(getattr(dwc, name))]


def sections(thing):
    """The text of each numpydoc section, by its title."""
    _, *parts = re.split(r"(?m)^(\w[\w ]*)\n-{3,}\n", inspect.getdoc(thing))
    return dict(zip(parts[::2], parts[1::2]))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_and_return_value_is_described(name):
    function = SURFACE[name]
    signature, text = inspect.signature(function), sections(function)
    entries = re.findall(r"(?m)^(\w[\w, ]*) : .+\n    \S", text.get("Parameters", ""))
    described = [parameter for entry in entries for parameter in entry.split(", ")]
    assert described == [parameter for parameter in signature.parameters if parameter != "self"]
    assert ("Returns" in text) == (signature.return_annotation != "None")


def test_everything_has_a_docstring_with_no_placeholder_left():
    for name, thing in {**SURFACE, **{name: getattr(dwc, name) for name in CLASSES}}.items():
        assert thing.__doc__, name
        assert not re.search(r"(?m)^ *\{\w+\}$", thing.__doc__), name


@pytest.mark.parametrize("name", CLASSES)
def test_the_source_of_a_class_can_be_shown(name):
    assert f"class {name}(" in inspect.getsource(getattr(dwc, name))


@pytest.mark.parametrize("k", [2.0, np.float32(2), np.int8(2)])
def test_k_may_be_any_whole_number(k):
    G = ig.Graph.Ring(5)
    assert repr(G.dual_dwc(G, k)) == repr(G.dual_dwc(G, 2))
    assert G.dual_dwc_frontier(G)[k] == G.dual_dwc(G, 2)


def test_without_a_seed_each_call_makes_other_draws():
    G, H = ig.Graph.Full(4) + 8, ig.Graph.Full(7) + 5
    first, second = (dwc.significance(G, H, 2, seed=None, n_resamples=60) for _ in range(2))
    assert first.null_distribution.tolist() != second.null_distribution.tolist()


def test_a_warning_has_our_category_and_points_at_the_callers_line():
    G = ig.Graph.Formula("a-b-c-a, d")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        G.dual_dwc(G, 2, containing=["a", "d"])
    assert [(w.category, w.filename) for w in caught] == [(dwc.DualDWCWarning, __file__)]

"""A plain install says once how to get numba, when it has lost enough time without it."""

import itertools
import sys
from types import SimpleNamespace

import igraph as ig
import joblib
import pytest

import igraph_dualdwc as dwc
from igraph_dualdwc.runtime import compiler, kernel_group

G = ig.Graph.Ring(9)


@pytest.fixture(autouse=True)
def plain_install(no_kernels, monkeypatch):
    """No numba, and a processor clock that moves by a second at each reading."""
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.delenv("NUMBA_DISABLE_JIT", raising=False)
    monkeypatch.setattr(compiler, "COMPILER", compiler.Compiler())
    clock = SimpleNamespace(process_time=itertools.count().__next__)
    monkeypatch.setattr(kernel_group, "time", clock)


def solve(times, method="auto"):
    for _ in range(times):
        assert len(G.dual_dwc(G, 2, method=method)) == 9


@pytest.mark.parametrize("method", ["auto", "local_flow"])
def test_it_comes_once_after_twenty_seconds(method, recwarn):
    solve(5, method)
    assert not recwarn
    solve(30, method)
    (hint,) = recwarn
    assert hint.category is dwc.DualDWCWarning and 'pip install ".[fast]"' in str(hint.message)
    assert hint.filename == __file__


def test_the_time_of_the_workers_is_reported_by_the_caller(recwarn):
    with joblib.parallel_config(backend="threading"):
        dwc.significance(G, G, 2, n_resamples=40, n_jobs=2)
    (hint,) = recwarn
    assert "numba" in str(hint.message) and hint.filename == __file__


def test_nothing_is_said_to_a_user_who_chose_to_do_without_numba(monkeypatch, recwarn):
    solve(30, "gomory_hu")
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    solve(30)
    assert not recwarn


def test_nothing_is_said_where_numba_is_installed_and_switched_off(monkeypatch, recwarn):
    switched_off = SimpleNamespace(config=SimpleNamespace(DISABLE_JIT=True))
    monkeypatch.setitem(sys.modules, "numba", switched_off)
    solve(30)
    assert not recwarn

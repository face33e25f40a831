"""numba is never the reason that a call fails."""

import contextlib
import os
import subprocess
import sys
import textwrap

import pytest

from igraph_dualdwc.runtime import compiler as compiler_module
from igraph_dualdwc.runtime import kernel_cache, kernels
from igraph_dualdwc.runtime.compiler import Compiler

from ..new_process import python

# igraph imports matplotlib if it can, which would take most of the time of these new processes.
QUICK = "import sys; sys.modules['matplotlib'] = None"
SOLVE = f"""
{QUICK}
import warnings, igraph, igraph_dualdwc
def solve():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ring = igraph.Graph.Ring(9)
        sizes = [len(ring.dual_dwc(ring, 2, method="local_flow")) for _ in range(2)]
    print(sizes, [str(w.message) for w in caught], flush=True)
"""


@pytest.mark.parametrize("ending", ["nbi", "nbc"])
@pytest.mark.parametrize("keep", [0, 0.5])
def test_a_truncated_cache_is_mended_with_one_warning(tmp_path, monkeypatch, recwarn, ending, keep):
    numba = pytest.importorskip("numba")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert Compiler().compile(kernels.next_random)
    (path,) = tmp_path.rglob(f"*.{ending}")
    path.write_bytes(path.read_bytes()[: int(keep * path.stat().st_size)])
    for compiler in Compiler(), Compiler():
        assert compiler.compile(kernels.next_random) and compiler.compile(kernels.next_random)
        assert compiler.ready[kernels.next_random](1) == 48271
    assert ["compiled again" in str(w.message) for w in recwarn] == [True]


def test_the_cache_is_known_beforehand_and_dropped_when_a_callee_changes(tmp_path, monkeypatch):
    numba = pytest.importorskip("numba")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))

    def hits():
        foreseen = (compiler := Compiler()).is_cached(kernels.next_random)
        assert compiler.compile(kernels.next_random)
        return foreseen, bool(compiler.ready[kernels.next_random].stats.cache_hits)

    assert [hits(), hits()] == [(False, False), (True, True)]
    monkeypatch.setattr(kernel_cache, "_source_digest", lambda folder: "edited")
    assert [hits(), hits()] == [(False, False), (True, True)]


def test_a_cache_that_another_process_has_filled_is_noticed(tmp_path, monkeypatch):
    numba = pytest.importorskip("numba")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(compiler_module, "_SECONDS_BETWEEN_LOOKS", 0)
    waiting = Compiler()
    assert not waiting.is_cached(kernels.next_random)
    assert Compiler().compile(kernels.next_random)
    assert waiting.is_cached(kernels.next_random)


# This prints whether the cache had a kernel, waits for its input to end, and then gets the kernel.
COMPILE = f"""{QUICK}
from igraph_dualdwc.runtime import compiler, kernels
print(compiler.COMPILER.is_cached(kernels.next_random), flush=True)
sys.stdin.read()
assert compiler.COMPILER.compile(kernels.next_random)
print(bool(compiler.COMPILER.ready[kernels.next_random].stats.cache_hits))
"""


def compile_together(count, **env):
    """For each of so many new processes, whether it foresaw a cached kernel and whether it hit."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, "-c", COMPILE]
    with contextlib.ExitStack() as stack:
        processes = [
            stack.enter_context(subprocess.Popen(command, env={**os.environ, **env}, **pipes))
            for _ in range(count)
        ]
        foreseen = [process.stdout.readline() for process in processes]
        for process in processes:
            process.stdin.close()
        hits = [process.stdout.read() for process in processes]
    return sorted(" ".join(map(str.strip, pair)) for pair in zip(foreseen, hits))


def test_processes_that_share_a_cache_compile_once_for_each_cpu(tmp_path):
    pytest.importorskip("numba")
    this_cpu = {"NUMBA_CACHE_DIR": str(tmp_path)}
    assert compile_together(2, **this_cpu) == ["False False", "False True"]
    assert compile_together(1, **this_cpu, NUMBA_CPU_NAME="generic") == ["False False"]
    assert compile_together(1, **this_cpu) == ["True True"]


def test_a_process_that_never_releases_the_lock_blocks_nobody_for_ever(tmp_path, monkeypatch):
    numba, sqlite3 = pytest.importorskip("numba"), pytest.importorskip("sqlite3")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    assert Compiler().compile(kernels.next_random)
    (lock,) = tmp_path.rglob("*.lock")
    lock.with_suffix(".stamp").unlink()
    monkeypatch.setattr(kernel_cache, "_MAX_WAIT_SECONDS", 0)
    with contextlib.closing(sqlite3.connect(lock)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        assert Compiler().compile(kernels.next_random)


def test_nowhere_to_cache(monkeypatch):
    numba = pytest.importorskip("numba")
    from numba.core import caching

    # Permissions do not stop root, so take away the places that numba would try.
    monkeypatch.setattr(caching.CacheImpl, "_locator_classes", [])
    with pytest.raises(RuntimeError, match="no locator"):
        numba.njit(kernels.next_random, cache=True)
    compiler = Compiler()
    assert compiler.compile(kernels.next_random) and compiler.ready[kernels.next_random](1) == 48271


@pytest.mark.parametrize("error", ["OSError('no libllvmlite')", "ImportError('needs numpy 1')"])
def test_a_broken_install(tmp_path, error):
    (tmp_path / "numba.py").write_text(f"raise {error}")
    printed = python(f"import sys; sys.path.insert(0, {str(tmp_path)!r}){SOLVE}solve()")
    assert printed.startswith("[9, 9]") and printed.count("numba cannot be used") == 1


def test_a_missing_numba_is_no_trouble():
    assert python(f"import sys; sys.modules['numba'] = None{SOLVE}solve()") == "[9, 9] []"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_after_ctrl_c_in_the_first_compile(tmp_path):
    pytest.importorskip("numba")
    script = """
        import os, signal, threading
        from igraph_dualdwc.runtime import compiler

        def compile_until_interrupted(*arguments):
            os.kill(os.getpid(), signal.SIGINT)
            threading.Event().wait()

        compiler.Compiler._compile_entry = compile_until_interrupted
        signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            solve()
        except KeyboardInterrupt:
            warnings.simplefilter("ignore")  # Python's own, about forking with threads
            if os.fork() == 0:
                solve()
            else:
                os.wait()
        os._exit(0)
    """
    printed = python(SOLVE + textwrap.dedent(script), NUMBA_CACHE_DIR=str(tmp_path))
    assert printed.startswith("[9, 9]") and printed.count("forked while it was compiling") == 1

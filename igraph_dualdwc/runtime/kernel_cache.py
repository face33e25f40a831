"""numba's cache of compiled kernels on disk, with a stamp file that says what is in it."""

from __future__ import annotations

import contextlib
import functools
import hashlib
import inspect
import sys
from pathlib import Path
from typing import Any

from . import kernels
from .kernels import Kernel

#: Options for every kernel. No kernel divides by zero, so numba need not check for that.
JIT_OPTIONS: dict[str, Any] = {"error_model": "numpy", "nogil": True}
# A process waits at most this long for another, which may have been suspended while it compiled.
_MAX_WAIT_SECONDS = 120


class KernelCache:
    """The cached machine code of one kernel.

    numba notices changes only in the kernel's own file, and it cannot say in advance whether it
    will have to compile. The stamp file solves both problems. Its first line identifies the source
    of the kernel's whole folder. Each further line identifies a CPU that the cache has code for,
    since machines that share a file system share the cache.
    """

    def __init__(self, numba: Any, entry: Kernel) -> None:
        self._stamp: Path | None = None
        self._source, self._cpu = "", _cpu_digest(numba)
        try:
            folder = Path(inspect.getfile(entry)).parent
            self._source = f"{_source_digest(folder)} {numba.__version__}"
            self._dispatcher = numba.njit(cache=True, **JIT_OPTIONS)(entry)
            name = f"{entry.__name__}.{sys.implementation.cache_tag}.stamp"
            self._stamp = Path(self._dispatcher.stats.cache_path, name)
        except (OSError, RuntimeError):  # the source cannot be read, or no folder is writable
            self._dispatcher = numba.njit(**JIT_OPTIONS)(entry)

    @property
    def is_ready(self) -> bool:
        """Whether the cache has code for the current source and this CPU."""
        return self._cpu in self._cached_cpus()

    def load_or_compile(self, signature: tuple[Any, ...], discard_cache: bool = False) -> Kernel:
        """Return the compiled kernel, and leave it in the cache.

        Of several processes that find the cache empty, one compiles while the others wait for it.
        """
        with contextlib.ExitStack() as cleanup:
            if self._stamp and not self.is_ready:
                _lock_file(self._stamp.with_suffix(".lock"), cleanup)
            cpus = [] if discard_cache else self._cached_cpus()
            if not cpus:
                self._dispatcher.recompile()  # this empties the cache
            self._dispatcher.compile(signature)
            if self._stamp and self._cpu not in cpus:
                self._stamp.write_text("\n".join([self._source, *cpus, self._cpu]), "latin-1")
        self._dispatcher.disable_compile()
        compiled: Kernel = self._dispatcher
        return compiled

    def _cached_cpus(self) -> list[str]:
        """Return the CPUs for which the current source has been compiled."""
        if self._stamp is None:
            return []
        try:
            source, *cpus = self._stamp.read_text("latin-1").split("\n")
        except OSError:
            return []
        return cpus if source == self._source else []


def _lock_file(path: Path, cleanup: contextlib.ExitStack) -> None:
    """Wait for a lock on the file, and hold it until ``cleanup`` closes or the process dies.

    SQLite has the standard library's only file lock that is portable and has a time-out. The lock
    only saves work, so any failure to get it is ignored.
    """
    with contextlib.suppress(Exception):
        import sqlite3

        database = sqlite3.connect(path, timeout=_MAX_WAIT_SECONDS)
        cleanup.callback(database.close)
        database.execute("BEGIN EXCLUSIVE")


@functools.cache
def _source_digest(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in (Path(__file__), Path(kernels.__file__), *sorted(folder.glob("*.py"))):
        # The time counts too, because numba compiles a file again when an install has touched it.
        digest.update(path.read_bytes() + str(path.stat().st_mtime).encode())
    return digest.hexdigest()


def _cpu_digest(numba: Any) -> str:
    """Identify the CPU that numba compiles for: this machine's, unless the user has named one."""
    from llvmlite import binding  # numba depends on llvmlite

    name, features = numba.config.CPU_NAME, numba.config.CPU_FEATURES
    if name is None:
        name = binding.get_host_cpu_name()
    if features is None:
        try:
            features = binding.get_host_cpu_features().flatten()
        except RuntimeError:  # LLVM cannot list them on every platform
            features = ""
    description = f"{binding.get_process_triple()} {name} {features}"
    return hashlib.sha256(description.encode()).hexdigest()

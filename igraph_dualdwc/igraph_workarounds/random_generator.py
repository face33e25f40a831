"""Seed one call into igraph.

igraph's functions take no seed. They draw from one generator for the whole process, which can be
replaced but cannot be read.

Needed by: every igraph up to 1.0.0. This module can go when ``community_leiden`` takes a seed.
"""

from __future__ import annotations

import contextlib
import random
import threading
from collections.abc import Iterator

import igraph as ig

# Only one thread at a time may set the generator.
_GENERATOR_LOCK = threading.Lock()


@contextlib.contextmanager
def igraph_draws_from(generator: random.Random) -> Iterator[None]:
    """Give igraph this generator, and afterwards its default one, whose state is not touched.

    igraph cannot say which generator it had before, so one that the user installed is not restored.
    """
    with _GENERATOR_LOCK:
        try:
            ig.set_random_number_generator(generator)
            yield
        finally:
            ig.set_random_number_generator(random)

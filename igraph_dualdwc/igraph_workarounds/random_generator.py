"""Seed one call into igraph.

igraph's functions take no seed. They draw from one generator for the whole process, which can be
replaced but cannot be read.

Needed by: every igraph up to 1.0.0. This module can go when ``community_leiden`` takes a seed.
"""

from __future__ import annotations

import operator
import random
import threading
from functools import partial
from typing import Any

import igraph as ig

# Only one thread at a time may set the generator.
_GENERATOR_LOCK = threading.Lock()


def call_with_generator(generator: random.Random | None, call: partial[Any]) -> Any:
    """Make a call to one of igraph's C functions, which draws from this generator.

    Afterwards igraph has its default generator, whose state is not touched. igraph cannot say which
    generator it had before, so one that the user installed is not restored. With None, the call
    draws from igraph's current generator, which stays installed.
    """
    if generator is None:
        return call()
    install = partial(ig.set_random_number_generator, generator)
    restore = partial(ig.set_random_number_generator, random)
    with _GENERATOR_LOCK:
        try:
            # Python switches threads only while it runs Python code, and there is none in or
            # between these three steps. So no other thread can draw from our generator.
            _, result, _ = map(operator.methodcaller("__call__"), (install, call, restore))
        except BaseException:
            restore()
            raise
    return result

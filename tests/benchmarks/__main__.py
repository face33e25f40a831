"""Run the benchmark: ``tox -e bench -- --help``."""

import argparse
import platform
from importlib.metadata import version

import igraph_dualdwc as dwc
from igraph_dualdwc.connectivity import local_flow

from .sections import SECTIONS
from .shapes import SHAPES


def main():
    parser = argparse.ArgumentParser(prog="tox -e bench --")
    parser.add_argument("--sections", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=list(SHAPES))
    parser.add_argument("--scale", type=float, default=1.0, help="targets are stated for 1")
    parser.add_argument("--peer", help="a built binary of Chang and Qin's C++")
    parser.add_argument("--decomposer", help="a built binary of ECo-Decompose")
    parser.add_argument("--earlier", help="a checkout of an earlier release, to compare with")
    options = parser.parse_args()
    if not local_flow.KERNELS.compile():
        parser.error("the benchmark needs numba")
    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("igraph", "numpy", "numba", "networkx")
    )
    print(f"Python {platform.python_version()}, {libraries}")
    for name in options.sections:
        section = SECTIONS[name]
        print(f"\n{section.__doc__}\n\n{dwc.Table(section(options))}", flush=True)


if __name__ == "__main__":
    main()

"""The commands that draw at random: tests, and stability."""

from __future__ import annotations

import math
from argparse import Namespace
from pathlib import Path
from typing import Any

from ..analysis.groups import group_test
from ..analysis.significance import significance
from ..analysis.stability import stability as solve_with_noise
from ..results.group_test import lowest_p
from ..results.table import printable
from . import problems, subjects
from .output import emit

_VERTICES_SHOWN = 10


def _drawing(arguments: Namespace) -> dict[str, Any]:
    around = {"containing": arguments.containing} if getattr(arguments, "containing", 0) else {}
    return {"k": arguments.k, "n_resamples": arguments.resamples, "seed": arguments.seed, **around}


def test(arguments: Namespace) -> None:
    """Ask how often chance gives an optimum as high."""
    problem = problems.problem(arguments)
    asked = {"null": arguments.null, **_drawing(arguments)}
    found = significance(problem.G, problem.Hs, n_jobs=arguments.jobs, **asked, **problem.options)
    fields = {"statistic": found.statistic, "pvalue": found.pvalue, **asked, **problem.roles}
    emit(arguments, printable(str(found)), found.to_table().write, found.plot, **fields)


def stability(arguments: Namespace) -> None:
    """Ask which members of the optimum survive when a few edges are dropped."""
    problem = problems.problem(arguments)
    asked = {"drop": arguments.drop, **_drawing(arguments)}
    found = solve_with_noise(
        problem.G, problem.Hs, n_jobs=arguments.jobs, **asked, **problem.options
    )
    rows, optima = found.vertices, [None if math.isnan(d) else d for d in found.min_degree.tolist()]
    fields = {"rows": rows, "jaccard": found.jaccard.tolist(), "min_degree": optima, **asked}
    text = f"{printable(str(found))}\n\n{rows}"
    emit(arguments, text, rows.write, found.plot, **fields, **problem.roles)


def groups(arguments: Namespace) -> None:
    """Ask whether two groups of subjects differ, with a folder for each and a file a subject."""
    places = list(map(Path, arguments.files))
    both = subjects.read(arguments, places)
    if arguments.paired:
        both[1] = subjects.partners(*both)
    strata = subjects.strata(arguments, both) if arguments.strata else None
    names, asked = subjects.group_names(places), {**_drawing(arguments), "d": arguments.d}
    found = group_test(
        [subject.graph for subject in both[0]],
        [subject.graph for subject in both[1]],
        statistic=arguments.statistic,
        strata=strata,
        paired=arguments.paired,
        names=names,
        n_jobs=arguments.jobs,
        **asked,
        **problems.solving_options(arguments),
    )
    lowest = lowest_p(found, _VERTICES_SHOWN)
    text = f"{printable(str(found))}\n\nThe vertices with the lowest p, corrected over all of them:"
    text += f"\n{lowest}"
    fields = {"statistic": found.statistic, "pvalue": found.pvalue, "vertices": found.vertices}
    asked |= {"n_resamples": len(found.null_distribution), "measure": arguments.statistic}
    asked |= {"groups": names, "exact": arguments.resamples == math.inf, "paired": arguments.paired}
    emit(arguments, text, found.vertices.write, found.plot, **fields, **asked)

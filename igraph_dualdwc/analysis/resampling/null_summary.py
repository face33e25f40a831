"""Turn the solved draws of `significance` into p-values, a sentence and a result."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...api.problem import DualProblem
from ...network.multiplex import Ints
from ...results.draw_settings import DrawSettings
from ...results.significance import CUSTOMARY_LEVEL, ResultAtK, Significance
from ...runtime.caller_syntax import option
from ...runtime.listing import listed
from .draws import lowest_pvalue_caveat
from .minimum_p import minimum_p
from .null_models import NullModel, Rewiring
from .observed import describe_best_set

# The plotted band leaves out at most this share of the draws on each side.
_BAND_TAIL = 0.025


class NullSummary:
    """The observed optimum beside the optima of the draws, at each feasible k.

    ``observed`` has a level for each of ``ks``, and ``draws`` has a row of such levels for each
    draw. A level is a minimum degree or strength on the solver's integer scale, so ties are exact.
    """

    #: The k with the smallest p-value, and the lowest such k if there are several.
    best_k: float

    def __init__(
        self, problem: DualProblem, model: NullModel, ks: list[float], observed: Ints, draws: Ints
    ) -> None:
        self._problem, self._model = problem, model
        self._ks, self._observed, self._draws = ks, observed, draws
        self._scale = problem.network.d_scale
        self._g_title = problem.network.captions[0]
        self._h_title = " and ".join(problem.network.captions[1:])
        self._pvalues = minimum_p(observed, draws)
        self._best = int(self._pvalues.uncorrected.argmin())
        self.best_k = ks[self._best]
        #: The number of draws that reach the observed optimum at the best k.
        self._as_high = int(np.count_nonzero(draws[:, self._best] >= observed[self._best]))

    def result_for_one_k(self, settings: DrawSettings) -> Significance:
        """Return the result of a test at a single k."""
        pvalue = self._pvalues.uncorrected[self._best]
        sentence = f"The {self._finding(f'one-sided p = {pvalue:.3g}')}."
        where = f"at k = {self.best_k} in {self._g_title}"
        return self._result(settings, sentence, f"{self._quantity()}, {where}", by_k=[])

    def result_for_several_k(
        self, settings: DrawSettings, infeasible_ks: list[float]
    ) -> Significance:
        """Return the result of a test over several k, with an empty row for each infeasible k."""
        pvalue = self._pvalues.uncorrected[self._best]
        corrected = self._pvalues.corrected[self._best]
        sentence = (
            f"Over k = {_listed(self._ks)}, the one-sided p is {corrected:.3g}, corrected by "
            f"Westfall and Young's minimum p. The smallest p is at k = {self.best_k}, where the "
            f"{self._finding(f'uncorrected p = {pvalue:.3g}')}."
        )
        significant = [k for k, p in zip(self._ks, self._pvalues.corrected) if p <= CUSTOMARY_LEVEL]
        if significant:
            sentence += (
                f" The corrected p is {CUSTOMARY_LEVEL} or less at k = {_listed(significant)}."
            )
        elif self._as_high == 0:
            sentence += " More draws could lower the corrected p."
        if infeasible_ks:
            sentence += (
                f" No set is feasible at k = {_listed(infeasible_ks)}, so no test was made there."
            )
        by_k = [self._result_at(index) for index in range(len(self._ks))]
        by_k += [ResultAtK(k) for k in infeasible_ks]
        return self._result(settings, sentence, self._quantity(), by_k=by_k)

    def _result(
        self, settings: DrawSettings, sentence: str, quantity: str, by_k: list[ResultAtK]
    ) -> Significance:
        return Significance(
            statistic=self._scale.value(self._observed[self._best]),
            pvalue=float(self._pvalues.corrected[self._best]),
            null_distribution=self._null_values(self._best),
            settings=settings,
            sentence=sentence + self._caveats(),
            quantity=quantity,
            by_k=by_k,
        )

    def _null_values(self, index: int) -> NDArray[Any]:
        """Return the optima of the draws at the k with this index, in the caller's units."""
        return np.array(self._scale.values(self._draws[:, index]))

    def _result_at(self, index: int) -> ResultAtK:
        values = self._null_values(index)
        ascending, tail = np.sort(values).tolist(), int(_BAND_TAIL * len(values))
        return ResultAtK(
            k=self._ks[index],
            statistic=self._scale.value(self._observed[index]),
            null_mean=float(values.mean()),
            pvalue=float(self._pvalues.uncorrected[index]),
            corrected_pvalue=float(self._pvalues.corrected[index]),
            null_low=ascending[tail],
            null_high=ascending[-1 - tail],
        )

    def _quantity(self) -> str:
        return f"highest minimum {self._scale.noun} in {self._h_title}"

    def _finding(self, pvalue_text: str) -> str:
        """Describe the observed optimum and the draws at the best k, in a clause."""
        statistic = self._scale.value(self._observed[self._best])
        values = self._null_values(self._best)
        return (
            f"{describe_best_set(self._problem, self.best_k)} has minimum {self._scale.noun} "
            f"{statistic} in {self._h_title}; {self._as_high:,} of {len(values):,} "
            f"{self._model.plural} of {self._h_title} reached that (mean {values.mean():.4g}, "
            f"highest {values.max():.6g}; {pvalue_text})"
        )

    def _caveats(self) -> str:
        """Return the sentences that say what the test cannot show, each after a space."""
        caveats = f" {self._model.caveat}." if self._model.caveat else ""
        # The caveat needs a positive observed optimum, which `_as_high == 0` ensures. If the
        # observed optimum is 0 as well, then p is 1 under any null model.
        is_too_weak = self._as_high == 0 and not self._draws[:, self._best].any()
        if is_too_weak and not isinstance(self._model, Rewiring):
            caveats += (
                " Every draw gave an optimum of 0, so this null is too weak: any overlap of the "
                f"layers would beat it. Try {option('null', 'rewire')}, which keeps the degrees."
            )
        count = len(self._draws)
        return caveats + lowest_pvalue_caveat(1 / (count + 1), f"{count} draws")


def _listed(ks: list[float]) -> str:
    """Write ascending values of k with runs shortened, as in "1 to 4, 7, 8 and 12"."""
    runs: list[list[float]] = []
    for k in ks:
        if runs and isinstance(k, int) and k == runs[-1][-1] + 1:
            runs[-1].append(k)
        else:
            runs.append([k])
    parts: list[str] = []
    for run in runs:
        parts += [f"{run[0]} to {run[-1]}"] if len(run) > 2 else map(str, run)
    return listed(parts, len(parts), show=str)

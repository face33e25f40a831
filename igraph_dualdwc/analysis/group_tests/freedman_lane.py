"""Freedman and Lane's permutation test of the group's coefficient in a linear model.

The *reduced model* regresses the subjects' scores on the strata and the covariates, and the full
model adds the group. A draw permutes the residuals of the reduced model, fits the full model to
them, and takes the t statistic of the group.

The t statistic uses the HC3 standard error, which allows the subjects to differ in variance. With
the ordinary one, the test rejects too often when the smaller group varies more.

The scores are computed once, from the observed groups. They share pairs, and so are not quite
independent. This is one reason why the test is approximate.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...runtime.user_warnings import warn
from .assignments import Design
from .covariates import Covariate
from .group_draws import DrawValues, Floats
from .pair_table import PairTable

# A vector counts as 0 if a projection leaves less than this share of its length.
_NEGLIGIBLE = 1e-10
# Numbers that differ by less than this share of their size differ only by rounding.
_ROUNDING = 1e-12
# The residuals are scaled to length 1. This floor then keeps t finite when the fit is perfect.
_MIN_STANDARD_ERROR = 1e-6
# Values of t that differ by less than this share count as equal.
_TOLERANCE = 1e-9


class ReducedModel:
    """The least-squares fit on the strata and the covariates, without the group.

    The constructor raises an error if the group's effect cannot be estimated after adjusting
    for them.
    """

    def __init__(self, covariates: Sequence[Covariate], design: Design) -> None:
        self.covariates = covariates
        self._design = design
        for covariate in covariates:
            _warn_if_lost_in_rounding(covariate)
        #: Orthonormal columns that span the covariates, once the strata's means are removed.
        self.basis = self._basis_of(covariates)
        #: The part of the first group's indicator that the model does not explain.
        self.group_residuals = self._group_residuals_given(self.basis)
        parameter_count = len(design.strata) + self.basis.shape[1] + 1
        #: The residual degrees of freedom of the full model.
        self.degrees_of_freedom = design.subject_count - parameter_count
        self._check_estimable()

    def leverages(self) -> Floats:
        """Return each subject's leverage: the weight of its own score in its fitted value."""
        leverages: Floats = (self.basis**2).sum(axis=1)
        for stratum in self._design.strata:
            leverages[stratum] += 1 / len(stratum)
        return leverages

    def residuals(self, columns: Floats) -> Floats:
        """Return the residuals of each column, which has a row for each subject."""
        return self._residuals_given(self.basis, columns)

    def _group_residuals_given(self, basis: Floats) -> Floats:
        indicator = self._design.in_first.astype(np.float64)
        return self._residuals_given(basis, indicator[:, np.newaxis])[:, 0]

    def _residuals_given(self, basis: Floats, columns: Floats) -> Floats:
        """Remove from each column the mean of each stratum, and then its part in ``basis``."""
        residuals = columns.copy()
        for stratum in self._design.strata:
            residuals[stratum] -= columns[stratum].mean(axis=0)
        residuals -= basis @ (basis.T @ residuals)
        is_rounding_error = _lengths(residuals) <= _NEGLIGIBLE * _lengths(columns)
        residuals[:, is_rounding_error] = 0
        return residuals

    def _basis_of(self, covariates: Sequence[Covariate]) -> Floats:
        """Return an orthonormal basis. A redundant or constant covariate adds nothing to it."""
        columns, _ = _standardised(np.hstack([covariate.columns for covariate in covariates]))
        centred = self._residuals_given(np.empty((len(columns), 0)), columns)
        vectors, singular_values, _ = np.linalg.svd(
            _divide_or_zero(centred, _lengths(centred)), full_matrices=False
        )
        return vectors[:, singular_values > _NEGLIGIBLE]

    def _check_estimable(self) -> None:
        design = self._design
        determines_group = not self.group_residuals.any()
        if determines_group:
            for covariate in self.covariates:
                if not self._group_residuals_given(self._basis_of([covariate])).any():
                    raise ValueError(
                        f"the covariates determine the group: {covariate.label} alone tells the "
                        f"groups apart{self._within_strata()}, so the effect of the group cannot "
                        "be told from its effect; leave it out"
                    )
        if self.degrees_of_freedom < 1:
            parameter_count = design.subject_count - self.degrees_of_freedom
            raise ValueError(
                f"there are too many covariates: the model has {parameter_count} parameters for "
                f"{design.subject_count} subjects, which leaves no residual degrees of freedom; "
                "give fewer covariates or categories"
            )
        if determines_group:
            raise ValueError(
                f"together the covariates determine the group{self._within_strata()}, so the "
                "effect of the group cannot be told from theirs; leave one of them out"
            )

    def _within_strata(self) -> str:
        if self._design.is_paired:
            return " within each pair"
        return " within each stratum" if self._design.is_stratified else ""


class GroupCoefficient:
    """The coefficient of the first group when the subjects' scores are regressed on the full model.

    This is the `GroupStatistic` of a test with covariates. Its draws are permutations. A draw's
    value is its t statistic times the observed standard error. The values are thus on the scale of
    the coefficient, and are ordered as the t statistics are.
    """

    def __init__(self, table: PairTable, model: ReducedModel) -> None:
        # Column 0 is the overall score, and the other columns are the vertices.
        scores, units = _standardised(np.column_stack([table.scores(), table.vertex_scores()]))
        residuals = model.residuals(scores)
        self._residuals = _divide_or_zero(residuals, _lengths(residuals))

        # By the Frisch-Waugh-Lovell theorem, regressing the scores' residuals on the group's
        # residuals gives the coefficient of the full model.
        group_length = float(np.linalg.norm(model.group_residuals))
        group = model.group_residuals / group_length
        self._full_basis = np.column_stack([group, model.basis])
        self._variance_weights = _hc3_weights(
            group, model.leverages() + group**2, model.degrees_of_freedom
        )
        estimates, errors = self._fit(self._residuals)
        estimates[np.abs(estimates) < _NEGLIGIBLE] = 0
        t = np.abs(estimates / errors)

        to_original_units = units * _lengths(residuals) / group_length
        coefficients = estimates * to_original_units
        self.observed = float(coefficients[0])
        self.standard_error = float(errors[0] * to_original_units[0])
        # The test compares absolute values of t, so it measures distances from 0. The mean of the
        # draws is close to 0, because the strata are in the model.
        self.null_mean = 0.0
        self.tolerance = _TOLERANCE * max(abs(self.observed), self.standard_error)
        self.vertex_coefficients: Floats = coefficients[1:]
        #: How far each vertex is from the null hypothesis: its absolute t statistic.
        self.vertex_departures: Floats = t[1:]
        self.vertex_tolerance = _TOLERANCE * max(float(t[1:].max()), 1)

    def _fit(self, columns: Floats) -> tuple[Floats, Floats]:
        """Return the group's coefficient and its standard error, for each column of scores.

        Each column must have the mean 0 in every stratum. A permutation within strata keeps that.
        """
        coefficients = self._full_basis.T @ columns
        residuals = columns - self._full_basis @ coefficients
        errors = np.sqrt(self._variance_weights @ residuals**2)
        return coefficients[0], np.maximum(errors, _MIN_STANDARD_ERROR)

    def evaluate(self, permutations: NDArray[np.intp]) -> DrawValues:
        """Return the values of the test for each row of ``permutations``."""
        fits = (self._fit(self._residuals[permutation]) for permutation in permutations)
        t = np.array([estimates / errors for estimates, errors in fits])
        return DrawValues(t[:, 0] * self.standard_error, np.abs(t[:, 1:]).max(axis=1))


def _hc3_weights(influence: Floats, leverages: Floats, degrees_of_freedom: int) -> Floats:
    """Return the weight of each squared residual in the variance of ``influence @ scores``.

    HC3 estimates a subject's variance as (residual / (1 - leverage))^2. A subject of leverage 1 is
    always fitted exactly, so its residual says nothing, and the pooled variance stands in for its
    own. Usually such a subject is alone in its stratum or category, and has no influence at all.
    """
    is_fitted_exactly = 1 - leverages < _NEGLIGIBLE
    own = _divide_or_zero(influence, np.where(is_fitted_exactly, 0, 1 - leverages)) ** 2
    pooled: float = (influence[is_fitted_exactly] ** 2).sum() / degrees_of_freedom
    return own + pooled


def _standardised(columns: Floats) -> tuple[Floats, Floats]:
    """Centre and scale each column, so that no result depends on its origin or its unit.

    Return the new columns, and the factor by which each was divided. A column that varies only by
    rounding becomes 0.
    """
    units = np.abs(columns).max(axis=0)
    scaled = _divide_or_zero(columns, units)
    varies = np.ptp(scaled, axis=0) > _ROUNDING
    return (scaled - scaled.mean(axis=0)) * varies, units


def _warn_if_lost_in_rounding(covariate: Covariate) -> None:
    values = covariate.columns
    if (values != values[0]).any() and not _standardised(values)[0].any():
        warn(
            f"the values of {covariate.label} differ only after their twelfth digit, so it is "
            "taken for a constant. If those digits matter, subtract a typical value first"
        )


def _lengths(columns: Floats) -> Floats:
    lengths: Floats = np.linalg.norm(columns, axis=0)
    return lengths


def _divide_or_zero(values: Floats, divisors: Floats) -> Floats:
    """Divide, with the result 0 wherever the divisor is 0."""
    return np.divide(values, divisors, out=np.zeros_like(values), where=divisors > 0)

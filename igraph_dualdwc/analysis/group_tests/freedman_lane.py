"""Freedman and Lane's permutation test of the group's coefficient in a linear model.

The *reduced model* regresses the subjects' scores on the strata and the covariates, and the full
model adds the group. A draw permutes the residuals of the reduced model, fits the full model to
them, and takes the t statistic of the group.

The code uses the partial correlation r of the score and the group in place of t. Since
t = r sqrt(df / (1 - r^2)), the two order the draws alike, and r stays finite for a perfect fit.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .assignments import Design
from .covariates import Covariate
from .group_draws import DrawValues, Floats
from .pair_table import PairTable

# A vector counts as 0 if a projection leaves less than this share of its length.
_NEGLIGIBLE = 1e-10
# Correlations that differ by less than this differ only by rounding.
_CORRELATION_TOLERANCE = 1e-9


class ReducedModel:
    """The least-squares fit on the strata and the covariates, without the group.

    The constructor raises an error if the group's effect cannot be estimated beside them.
    """

    def __init__(self, covariates: Sequence[Covariate], design: Design) -> None:
        self.covariates = covariates
        self._design = design
        #: Orthonormal columns that span the covariates, once the strata's means are removed.
        self.basis = self._basis_of(covariates)
        #: The part of the first group's indicator that the model does not explain.
        self.group_residuals = self._group_residuals_given(self.basis)
        self._check_estimable()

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
        columns = np.hstack([covariate.columns for covariate in covariates])
        # Dividing by the largest entry makes the rank independent of the covariates' units.
        columns = _divide_or_zero(columns, np.abs(columns).max(axis=0))
        centred = self._residuals_given(np.empty((len(columns), 0)), columns)
        vectors, singular_values, _ = np.linalg.svd(
            _divide_or_zero(centred, _lengths(centred)), full_matrices=False
        )
        return vectors[:, singular_values > _NEGLIGIBLE]

    def _check_estimable(self) -> None:
        design = self._design
        degrees_of_freedom = design.subject_count - len(design.strata) - self.basis.shape[1] - 1
        determines_group = not self.group_residuals.any()
        if determines_group:
            for covariate in self.covariates:
                if not self._group_residuals_given(self._basis_of([covariate])).any():
                    raise ValueError(
                        f"the covariates determine the group: {covariate.label} alone tells the "
                        f"groups apart{self._within_strata()}, so the effect of the group cannot "
                        "be told from its effect; leave it out"
                    )
        if degrees_of_freedom < 1:
            parameter_count = design.subject_count - degrees_of_freedom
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
    value is its partial correlation, times the factor that turns the observed partial correlation
    into the observed coefficient. The values are thus on the scale of the coefficient, and are
    ordered as the t statistics are.
    """

    def __init__(self, table: PairTable, model: ReducedModel) -> None:
        self._model = model
        # Column 0 is the overall score, and the other columns are the vertices.
        residuals = model.residuals(np.column_stack([table.scores(), table.vertex_scores()]))
        self._unit_residuals = _divide_or_zero(residuals, _lengths(residuals))
        group_length = float(np.linalg.norm(model.group_residuals))
        self._unit_group = model.group_residuals / group_length

        correlations = self._unit_group @ self._unit_residuals
        correlations[np.abs(correlations) < _CORRELATION_TOLERANCE] = 0
        # By the Frisch-Waugh-Lovell theorem, regressing residuals on residuals gives the
        # coefficient of the full model.
        scales = _lengths(residuals) / group_length
        coefficients = correlations * scales
        self._scale = float(scales[0])
        self.observed = float(coefficients[0])
        # The test compares absolute values of t, so it measures distances from 0. The mean of the
        # draws is close to 0, because the strata are in the model.
        self.null_mean = 0.0
        self.tolerance = _CORRELATION_TOLERANCE * self._scale
        self.vertex_coefficients: Floats = coefficients[1:]
        self.vertex_departures: Floats = np.abs(correlations[1:])
        self.vertex_tolerance = _CORRELATION_TOLERANCE

    def evaluate(self, permutations: NDArray[np.intp]) -> DrawValues:
        """Return the values of the test for each row of ``permutations``."""
        # Permuting the model's rows equals permuting the residuals by the inverse permutation, and
        # lets one matrix product serve all draws and all vertices.
        along_group = self._unit_group[permutations] @ self._unit_residuals
        # A permutation within strata keeps the strata's means at 0, so only the covariates can
        # explain a part of the permuted residuals.
        unexplained = np.ones_like(along_group)
        for direction in self._model.basis.T:
            unexplained -= (direction[permutations] @ self._unit_residuals) ** 2
        unexplained[unexplained < _NEGLIGIBLE] = 0
        correlations = _divide_or_zero(along_group, np.sqrt(unexplained))
        return DrawValues(correlations[:, 0] * self._scale, np.abs(correlations[:, 1:]).max(axis=1))


def _lengths(columns: Floats) -> Floats:
    lengths: Floats = np.linalg.norm(columns, axis=0)
    return lengths


def _divide_or_zero(values: Floats, divisors: Floats) -> Floats:
    """Divide, with the result 0 wherever the divisor is 0."""
    return np.divide(values, divisors, out=np.zeros_like(values), where=divisors > 0)

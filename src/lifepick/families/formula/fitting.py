"""A formula family whole: a search for one data set, and shared starts for a batch of replicates."""

from functools import cached_property

import numpy as np

from lifepick.basics.errors import InputError
from lifepick.data.samples import Sample
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Fits, obstacles
from lifepick.families.formula.checks import check_on_line
from lifepick.families.formula.derivatives import derivative
from lifepick.families.formula.family import Formula
from lifepick.families.formula.graph import Node
from lifepick.families.formula.knots import knots_of
from lifepick.families.formula.laws import FormulaError
from lifepick.families.formula.local import climb_locally
from lifepick.families.formula.quantiles import solve_rising
from lifepick.families.formula.replicates import fit_replicates, outcomes
from lifepick.families.formula.search import search
from lifepick.numerics.arrays import Array

_FEW = 3  # in a batch of no more columns, each has a search of its own


class FormulaFamily(Formula):
    @property
    def has_one_kink(self) -> bool:
        return self.coordinates <= 2 and [knot.side for knot in knots_of(self)] == [0]

    @cached_property
    def checked_on_line(self) -> Formula:
        try:
            if not self.built_in:
                check_on_line(self.on_line)
        except FormulaError as error:
            raise InputError(f"{self.name} has mass below 0, but is no distribution there; {error}") from None
        return self.on_line

    def kinks(self, *parameters: float) -> list[float]:
        theta, found = np.array(self.theta(parameters)), []
        for gap in (knot.gap for knot in knots_of(self) if not knot.side):

            def rising(y: Array, _: Array, gap: Node = gap) -> tuple[Array, Array]:
                value, slope = (self.model.value(node, y, theta) for node in (gap, derivative(gap, -1)))
                return value * np.sign(slope), np.abs(slope)

            found += solve_rising(
                rising, np.nan_to_num(self.log_time(np.ones(1), *parameters), neginf=0)
            ).tolist()
        return [y for y in found if np.isfinite(y)]

    def fit(self, sample: Sample, polish: bool, near: Distribution | None) -> Fits:
        sample, unit = self.working(sample)
        status = obstacles(sample, free_spread=False)
        theta, value = np.full((self.coordinates, sample.columns), np.nan), np.full(sample.columns, np.nan)
        columns = np.flatnonzero(status == 0)
        details: tuple[str | None, bool, bool] = None, True, False
        if sample.columns <= _FEW and (polish or near is None):
            start = np.array(self.theta(near.values)) if near and near.family is self else None
            for column in columns:
                one = sample.take(np.array([column])) if sample.columns > 1 else sample
                found = search(self, one, start, polish)
                theta[:, column], value[column], status[column] = found[:3]
                if sample.columns == 1:
                    details = found.remark, found.reached, found.corner
        elif columns.size:
            part = sample if columns.size == sample.columns else sample.take(columns)
            theta[:, columns], value[columns], status[columns] = fit_replicates(self, part, polish, near)
        return Fits(self.natural, theta, unit, value, status, *details)

    def fit_from(self, sample: Sample, polish: bool, start: tuple[float, ...]) -> Fits:
        sample, unit = self.working(sample)
        theta, value, status = outcomes(climb_locally(self, sample, polish, start), sample.failures)
        blocked = obstacles(sample, free_spread=False)
        theta[:, blocked > 0], value[blocked > 0] = np.nan, np.nan
        return Fits(self.natural, theta, unit, value, np.where(blocked, blocked, status))

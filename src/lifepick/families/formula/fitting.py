"""A formula family whole: a search for one data set, and shared starts for a batch of replicates."""

import numpy as np

from lifepick.data.samples import Sample
from lifepick.families.distribution import Distribution
from lifepick.families.fits import Fits, obstacles
from lifepick.families.formula.family import Formula
from lifepick.families.formula.replicates import fit_replicates
from lifepick.families.formula.search import search

_FEW = 3  # in a batch of no more columns, each has a search of its own


class FormulaFamily(Formula):
    def fit(self, sample: Sample, polish: bool, near: Distribution | None) -> Fits:
        sample, unit = self.working(sample)
        status = obstacles(sample, free_spread=False)
        theta, value = np.full((self.coordinates, sample.columns), np.nan), np.full(sample.columns, np.nan)
        columns, remark = np.flatnonzero(status == 0), None
        if sample.columns <= _FEW and (polish or near is None):
            start = np.array(self.theta(near.values)) if near and near.family is self else None
            for column in columns:
                one = sample.take(np.array([column])) if sample.columns > 1 else sample
                theta[:, column], value[column], status[column], remark, _ = search(self, one, start, polish)
        elif columns.size:
            part = sample if columns.size == sample.columns else sample.take(columns)
            theta[:, columns], value[columns], status[columns] = fit_replicates(self, part, polish, near)
        return Fits(self.natural, theta, unit, value, status, remark if sample.columns == 1 else None)

"""The families that `scipy.stats` lacks, as distributions of its kind."""

from typing import Any

import numpy as np
from scipy import stats

from lifepick.families import FAMILIES
from lifepick.numerics.arrays import Real


class Member(stats.rv_continuous):
    def __init__(self, member: Any, **options: Any):
        self.member = member
        super().__init__(**options)

    def _updated_ctor_param(self) -> dict[str, Any]:
        """SciPy makes a copy from these when it freezes a distribution."""
        return {**super()._updated_ctor_param(), "member": self.member}

    def _pdf(self, x: Real) -> Real:
        return self.member.pdf(x)

    def _logpdf(self, x: Real) -> Real:
        return self.member.logpdf(x)

    def _cdf(self, x: Real) -> Real:
        return self.member.cdf(x)

    def _logcdf(self, x: Real) -> Real:
        return self.member.logcdf(x)

    def _sf(self, x: Real) -> Real:
        return self.member.sf(x)

    def _logsf(self, x: Real) -> Real:
        return self.member.logsf(x)

    def _ppf(self, p: Real) -> Real:
        return self.member.quantile(p)

    def _isf(self, q: Real) -> Real:
        return self.member.upper_quantile(q)

    def _munp(self, order: float) -> float:
        return self.member.moment(order)


class LinearFailureRate(stats.rv_continuous):
    def _argcheck(self, a: Real, b: Real) -> Real:
        return (a >= 0) & (b >= 0) & (a + b > 0)

    def _pdf(self, x: Real, a: Real, b: Real) -> Real:
        return (a + b * x) * self._sf(x, a, b)

    def _logsf(self, x: Real, a: Real, b: Real) -> Real:
        return -x * (a + b * x / 2)

    def _sf(self, x: Real, a: Real, b: Real) -> Real:
        return np.exp(self._logsf(x, a, b))

    def _cdf(self, x: Real, a: Real, b: Real) -> Real:
        return -np.expm1(self._logsf(x, a, b))

    def _ppf(self, p: Real, a: Real, b: Real) -> Real:
        return np.exp(FAMILIES["lfr"].log_time(-np.log1p(-p), a, b))

    def _isf(self, q: Real, a: Real, b: Real) -> Real:
        return np.exp(FAMILIES["lfr"].log_time(-np.log(q), a, b))

    def _munp(self, order: int, a: Real, b: Real) -> Real:
        return np.vectorize(FAMILIES["lfr"].moment)(order, a, b)

"""Means, lines and their errors, for the small samples of field work."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from models_core.indices import Array

# Student's t for a two-sided 95% interval, by degrees of freedom from 1.
_T_95 = (12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646, 2.3060, 2.2622, 2.2281)


def t_95(freedom: int) -> float:
    """Past the table, the series of Fisher and Cornish, which is within 0.0002 there."""
    if freedom <= len(_T_95):
        return _T_95[freedom - 1]
    return 1.959964 + 2.372271 / freedom + 2.822499 / freedom**2 + 2.55585 / freedom**3


@dataclass(frozen=True)
class Mean:
    value: float
    # The standard error. One value alone has none.
    error: float | None
    count: int

    @property
    def half_interval(self) -> float | None:
        """Half the 95% confidence interval."""
        return None if self.error is None else t_95(self.count - 1) * self.error


def mean_of(values: Sequence[float] | Array) -> Mean:
    count = len(values)
    error = float(np.std(values, ddof=1)) / math.sqrt(count) if count > 1 else None
    mean = float(np.mean(values))
    # Equal values differ by rounding error, which is no spread.
    return Mean(mean, 0.0 if error and error < 1e-12 * abs(mean) else error, count)


def mean_of_groups(groups: Sequence[Mean]) -> Mean:
    """Each group counts once. A single group keeps the error of its own members."""
    return groups[0] if len(groups) == 1 else mean_of([group.value for group in groups])


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float
    r2: float
    slope_error: float | None


def line(x: Array, y: Array) -> Line:
    """By least squares. r2 is 0 where y does not change."""
    dx, dy = x - x.mean(), y - y.mean()
    sxx, sxy, syy = float(dx @ dx), float(dx @ dy), float(dy @ dy)
    slope = sxy / sxx
    error = math.sqrt(max(syy - slope * sxy, 0) / (len(x) - 2) / sxx) if len(x) > 2 else None
    r2 = min(slope * sxy / syy, 1.0) if np.ptp(y) else 0.0
    return Line(slope, float(y.mean() - slope * x.mean()), r2, error)


def correlation(x: Array, y: Array) -> float | None:
    """None for under three pairs, or where either does not change."""
    return float(np.corrcoef(x, y)[0, 1]) if len(x) > 2 and np.ptp(x) and np.ptp(y) else None

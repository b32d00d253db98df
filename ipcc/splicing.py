"""Filling gaps in a time series: 2006 Guidelines, Volume 1, section 5.3.3.

A series is a mapping from year to value.
"""

from collections.abc import Mapping
from statistics import fmean, linear_regression

Series = Mapping[int, float]


def interpolate(known: Series, year: int) -> float:
    """On the straight line between the nearest known years on either side."""
    before, after = max(y for y in known if y < year), min(y for y in known if y > year)
    return known[before] + (known[after] - known[before]) * (year - before) / (after - before)


def extrapolate(known: Series, year: int) -> float:
    """On the least-squares line through the known years. One year is held level."""
    if len(known) == 1:
        return next(iter(known.values()))
    return linear_regression([y - year for y in known], list(known.values())).intercept


def surrogate(value: float, indicator_then: float, indicator_now: float) -> float:
    """A known value, moved in step with a related statistic (Eq. 5.2)."""
    return value * indicator_now / indicator_then


def overlap(known: Series, older: Series, year: int) -> float:
    """The older series, scaled by the mean ratio of the two where they overlap (Eq. 5.1)."""
    return older[year] * fmean(known[y] / older[y] for y in known if y in older)

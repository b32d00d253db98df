"""Uncertainty after the 2006 Guidelines, Volume 1, chapter 3."""

import math

import numpy as np

from ipcc.units import Array

Z_95 = 1.959964
PERCENTILES = (2.5, 97.5)


def value_at(z: Array, value: Array, low: Array, high: Array) -> Array:
    """A quantity at `z`: its low end at -1, its value at 0, and its high end at 1.

    With normal `z` the value is the median, however uneven the range. Below the value it falls
    geometrically, and so stays positive, unless the low end is not positive itself.
    """
    is_positive = low > 0
    ratio = np.divide(value, low, out=np.ones_like(value), where=is_positive)
    below = np.where(
        is_positive, value * np.power(ratio, np.minimum(z, 0)), value + z * (value - low)
    )
    return np.where(z < 0, below, value + z * (high - value))


def trend_effect(in_base: Array, in_year: Array, base: float, total: float) -> Array:
    """How much an error in two years' totals moves the trend between them, as a fraction.

    For an error that both years share, this is the Type A sensitivity of Table 3.2. For an error
    in the later year alone, it is Type B.
    """
    return (in_year - total / base * in_base) / base


def percentile_error(draws: Array) -> float:
    """How well the two ends are known (95%), as a share of the interval's width.

    From the binomial spread of the rank at which each percentile falls.
    """
    low, high = np.percentile(draws, PERCENTILES)
    if high - low <= 1e-9 * abs(high):
        return 0.0
    rank = 100 * Z_95 * math.sqrt(0.025 * 0.975 / len(draws))
    ends = np.percentile(draws, np.clip([[p - rank, p + rank] for p in PERCENTILES], 0, 100))
    return float(np.diff(ends).max() / 2 / (high - low))

"""Worksheet 4-2 of the Revised 1996 Guidelines: E = A x B x C x D."""

from collections.abc import Sequence

import numpy as np

from ipcc.units import Array


def amendment_correction(amendment_factor: Array, amended_share: Array) -> Array:
    """Column C: the factor on the amended share of the area, and 1 on the rest."""
    return 1 + amended_share * (amendment_factor - 1)


def emission_factor_g_m2(water_factor: Array, correction: Array, seasonal_ef_g_m2: Array) -> Array:
    """Columns B x C x D."""
    return water_factor * correction * seasonal_ef_g_m2


def weighted_factors(area: Array, factors: Sequence[Array]) -> list[float]:
    """One value of each factor for a row that sums several strata, whose area is above zero.

    Each factor is weighted by the area times the factors before it, so that the total area times
    the product of the results equals the sum of the strata's emissions. Plain area-weighted means
    do not have that property. Once a factor is zero throughout, the later ones cannot change the
    product, and are weighted by area.
    """
    means, weight = [], area
    for factor in factors:
        means.append(float(np.average(factor, weights=weight if weight.sum() > 0 else area)))
        weight = weight * factor
    return means

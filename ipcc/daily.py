"""Daily emission factors: 2006 Guidelines and 2019 Refinement, Volume 4, Equations 5.1-5.3."""

from collections.abc import Sequence

import numpy as np

from ipcc.units import KG_HA_PER_G_M2, Array


def amendment_scaling(
    rates_t_ha: Sequence[Array], conversion_factors: Sequence[Array], exponent: Array
) -> Array:
    """SFo on amended land (Eq. 5.3). Straw is by dry weight, the rest by fresh weight."""
    dose = sum(rate * cfoa for rate, cfoa in zip(rates_t_ha, conversion_factors, strict=True))
    return np.power(1 + dose, exponent)


def daily_factor_kg_ha_day(
    baseline_ef_kg_ha_day: Array,
    water_factor: Array,
    pre_season_factor: Array,
    amendment_factor: Array,
    other_factors: Array | float = 1.0,
) -> Array:
    """EF = EFc x SFw x SFp x SFo, times any factors for soil and cultivar (Eq. 5.2)."""
    return (
        baseline_ef_kg_ha_day * water_factor * pre_season_factor * amendment_factor * other_factors
    )


def season_total_g_m2(ef_kg_ha_day: Array, days: Array) -> Array:
    """A daily factor over the cultivation period (Eq. 5.1, for one square metre)."""
    return ef_kg_ha_day * days / KG_HA_PER_G_M2

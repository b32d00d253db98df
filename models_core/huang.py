"""The simplified, seasonal model of Huang (1997), for continuously flooded rice.

Production and flux are season means, in g CH4 per square metre per day.
"""

import numpy as np

from models_core.indices import Array


def plant_production(
    max_biomass_g_m2: Array, soil_index: Array, temperature_index: Array, variety_index: Array
) -> Array:
    """P_R, production fed by the plants, whose mean biomass is 0.55 of the maximum (Eq. 14)."""
    biomass = np.power(0.55 * max_biomass_g_m2, 1.25)
    return 0.27 * temperature_index * soil_index * variety_index * 0.0018 * biomass


def decomposed_fraction(
    decay_per_day: float, soil_index: Array, temperature_index: Array, days: Array
) -> Array:
    """How much of a pool of organic matter is gone by the end of the season (in Eq. 15)."""
    return 1 - np.exp(-decay_per_day * soil_index * temperature_index * days)


def organic_production(
    dry_matter_g_m2: Array,
    non_structural_fraction: Array,
    non_structural_decomposed: Array,
    structural_decomposed: Array,
    days: Array,
) -> Array:
    """P_OM, production fed by organic matter in the soil (Eq. 15)."""
    decomposed = (
        non_structural_fraction * non_structural_decomposed
        + (1 - non_structural_fraction) * structural_decomposed
    )
    return 0.27 * dry_matter_g_m2 * decomposed / days


def flux(production: Array) -> Array:
    """The part of production that escapes oxidation (Eq. 16; Eq. 19a for single and early rice)."""
    return 0.35 * production


def late_rice_flux(plant_production: Array, r2: Array) -> Array:
    """Late rice, where R2 stands in for what the early crop left behind (Eq. 20a)."""
    return flux(plant_production) * (1 + r2)


def season_g_m2(flux_g_m2_day: Array, days: Array, amended_share: Array, r1: Array) -> Array:
    """The season's emission where only the amended share of the area is known (Eq. 23)."""
    return flux_g_m2_day * days * (1 + r1 * amended_share)


def season_with_rates_g_m2(
    flux_g_m2_day: Array, days: Array, amended_share: Array, amendment_production: Array
) -> Array:
    """The season's emission where the amendments are known: their P_OM replaces R1."""
    return (flux_g_m2_day + amended_share * flux(amendment_production)) * days

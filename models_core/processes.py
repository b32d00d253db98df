"""The daily processes that the Huang model and CH4MOD share (Huang 1997, chapter 7)."""

from collections.abc import Iterator

import numpy as np

from models_core.indices import NON_STRUCTURAL_DECAY, STRUCTURAL_DECAY, Array
from models_core.seasons import Seasons


def fourth_root(values: Array) -> Array:
    """Several times faster than a power."""
    return np.sqrt(np.sqrt(values))


def growth(seasons: Seasons) -> Iterator[tuple[Array, Array]]:
    """For each day, W and the share of Wmax that is still to grow (Eq. 17 and 18)."""
    maximum = seasons.max_biomass_g_m2
    lag = (maximum - seasons.initial_biomass_g_m2) / seasons.initial_biomass_g_m2
    daily_fall = np.exp(-seasons.growth_rate_per_day)
    while True:
        lag = lag * daily_fall
        grown = 1 / (1 + lag)
        yield maximum * grown, lag * grown


def daily_temperature_index(soil_temp_c: Array, log_q10: Array) -> Array:
    """Eq. 2, as an exponential."""
    return np.exp((np.minimum(soil_temp_c, 30) - 30) * 0.1 * log_q10)


def decompose(
    non_structural: Array, structural: Array, activity: Array
) -> tuple[Array, Array, Array]:
    """C_OM, and the two pools without it (Eq. 8). `activity` is SI x TI."""
    fast, slow = (
        NON_STRUCTURAL_DECAY * activity * non_structural,
        STRUCTURAL_DECAY * activity * structural,
    )
    return fast + slow, non_structural - fast, structural - slow


def redox_factor(eh_mv: Array | float) -> Array:
    """F_Eh: 1 at -150 mV and below (Eq. 9)."""
    return np.exp((np.maximum(eh_mv, -150) + 150) * (-1.7 / 150))


def production(
    redox: Array, warmth: Array, from_plants: Array, from_organic_matter: Array
) -> Array:
    """P, from TI, C_R and C_OM (Eq. 11)."""
    return 0.27 * redox * (warmth * from_plants + from_organic_matter)


def through_plants(produced: Array, still_to_grow: Array) -> Array:
    """Eq. 12 and 13. The thesis's 0.25 is an exponent."""
    return 0.55 * produced * fourth_root(still_to_grow)

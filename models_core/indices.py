"""What the Huang models share: the effects of soil, temperature and crop size.

Equation numbers are those of Huang (1997), Methane emission from irrigated rice cultivation:
quantities, models and practice, PhD thesis, Rice University.
"""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

G_M2_PER_T_HA = 100
MAX_SOIL_TEMP_C = 40.0

# Daily decay of the two pools of organic matter (Eq. 8).
NON_STRUCTURAL_DECAY = 0.027
STRUCTURAL_DECAY = 0.002

# The conditions under which the thesis compares the models with measurements.
TESTED_RANGE = {"sand_pct": (4.0, 79.0), "soil_temp_c": (17.0, 29.0), "yield_t_ha": (1.2, 8.8)}


def soil_index(sand_pct: Array) -> Array:
    """Effect of soil texture on methane production; 1 at 30% sand (Eq. 1)."""
    return 0.325 + 0.0225 * sand_pct


def soil_temperature_c(air_temp_c: Array) -> Array:
    """Temperature of flooded soil, where only that of the air is known."""
    return 4.4 + 0.76 * air_temp_c


def temperature_index(soil_temp_c: Array, q10: Array) -> Array:
    """Effect of temperature; 1 from 30 to 40 C, and undefined above (Eq. 2)."""
    if np.any(soil_temp_c > MAX_SOIL_TEMP_C):
        raise ValueError(f"The model is undefined above {MAX_SOIL_TEMP_C:g} C soil temperature")
    return np.power(q10, (np.minimum(soil_temp_c, 30) - 30) / 10)


def max_biomass_g_m2(yield_g_m2: Array) -> Array:
    """Above-ground biomass at the end of the season, from grain yield (Eq. 4)."""
    return 9.46 * np.power(yield_g_m2, 0.76)


def variety_index(
    emission_g_m2: Array, yield_g_m2: Array, soil_index: Array, temperature_index: Array
) -> Array:
    """From a season's measured emission; 1 for most cultivars (Eq. 3)."""
    return emission_g_m2 / yield_g_m2 / (soil_index * temperature_index) / 0.077


def share_of_npp_pct(emission_g_m2: Array, max_biomass_g_m2: Array) -> Array:
    """Carbon in the methane over carbon in net primary production.

    NPP is the shoots and a tenth more for roots, and is 45% carbon (section 5.2).
    """
    return 100 * (emission_g_m2 * 12 / 16) / (0.45 * 1.1 * max_biomass_g_m2)


def expected_share_of_npp_pct(soil_index: Array, variety_index: Array) -> Array:
    """That share as it was found in Texas, without amendments or drainage (Eq. 5)."""
    return 3.12 * soil_index * variety_index + 0.18

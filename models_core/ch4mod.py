"""CH4MOD (Huang, Zhang, Zheng, Li and Yu): the daily model with drainage and bubbles."""

from collections.abc import Iterator
from functools import cache

import numpy as np

from models_core import processes
from models_core.indices import Array
from models_core.seasons import Day, Seasons
from models_core.water import FLOODED, MOIST

FLOODED_EH_MV, DRAINED_EH_MV = -250.0, 300.0
# Roots are tabulated against the fourth root of the biomass, up to 10,000 g/m2.
_TABLE_END, _TABLE_STEPS = 10, 4000


def root_biomass_g_m2(biomass_g_m2: Array) -> Array:
    """B, which solves B = 0.136 (B + W)^0.936."""
    roots = np.zeros_like(biomass_g_m2)
    for _round in range(30):
        roots = 0.136 * (roots + biomass_g_m2) ** 0.936
    return roots


@cache
def _root_table() -> tuple[Array, Array]:
    roots = root_biomass_g_m2(np.linspace(0, _TABLE_END, _TABLE_END * _TABLE_STEPS + 1) ** 4)
    return roots[:-1] + 1e-300, np.diff(roots)


def _roots(fourth_root_of_biomass: Array) -> Array:
    """`root_biomass_g_m2`, within one part in ten million above 1 g/m2, without solving."""
    position = fourth_root_of_biomass * _TABLE_STEPS
    below = position.astype(np.intp)
    values, rises = _root_table()
    return values.take(below, mode="clip") + rises.take(below, mode="clip") * (position - below)


def next_eh_mv(eh_mv: Array, target_mv: Array, decayed_g_m2: Array) -> Array:
    """Eh moves towards the water state's target, and falls faster where more matter decays."""
    gap = eh_mv - target_mv
    drive = np.where(gap > 0, np.minimum(decayed_g_m2, 1), 0.7)
    return eh_mv - 0.16 * (0.23 + drive) * gap


def bubbles(produced: Array, through_plants: Array, soil_temp_c: Array, roots_g_m2: Array) -> Array:
    """Bounded by what is left, since young plants would otherwise emit more than is produced."""
    rising = 0.7 * np.maximum(produced - 0.002, 0) * np.log(np.maximum(soil_temp_c, 1)) / roots_g_m2
    return np.minimum(rising, produced - through_plants)


def days(seasons: Seasons) -> Iterator[Day]:
    if seasons.water is None or seasons.initial_eh_mv is None or seasons.moist_eh_mv is None:
        raise ValueError("CH4MOD needs water, initial_eh_mv and moist_eh_mv")
    non_structural, structural = seasons.non_structural_g_m2, seasons.structural_g_m2
    exudation, log_q10 = 0.0018 * seasons.variety_index * seasons.soil_index, np.log(seasons.q10)
    eh, decay = seasons.initial_eh_mv, 0.65 * seasons.soil_index
    for (biomass, to_grow), soil_temp, water in zip(
        processes.growth(seasons),
        seasons.soil_temp_c.each_day(),
        seasons.water.each_day(),
        strict=True,
    ):
        warmth = processes.daily_temperature_index(soil_temp, log_q10)
        decayed, non_structural, structural = processes.decompose(
            non_structural, structural, decay * warmth
        )
        target = np.where(
            water == MOIST,
            seasons.moist_eh_mv,
            DRAINED_EH_MV + (water == FLOODED) * (FLOODED_EH_MV - DRAINED_EH_MV),
        )
        eh = next_eh_mv(eh, target, decayed)
        root = processes.fourth_root(biomass)
        produced = processes.production(
            processes.redox_factor(eh), warmth, exudation * biomass * root, decayed
        )
        plants = processes.through_plants(produced, to_grow)
        yield Day(
            biomass,
            eh,
            non_structural,
            structural,
            produced,
            plants,
            bubbles(produced, plants, soil_temp, _roots(root)),
        )

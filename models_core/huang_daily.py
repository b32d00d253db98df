"""The daily model of Huang (1997), Equations 6-13, 17 and 18, for continuously flooded rice."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from models_core import processes
from models_core.indices import Array
from models_core.seasons import Day, Seasons

SMOOTHED_DAYS = 7


def flooded_eh_mv(day: int) -> float:
    """Redox potential by days after flooding (Eq. 10)."""
    return float(1390 * day**-0.87 - 250)


def smoothed(temperatures: Array) -> Array:
    """Each day's mean over the week around it, of the days that are known."""
    known, week = ~np.isnan(temperatures), np.ones(SMOOTHED_DAYS)
    middle = slice(SMOOTHED_DAYS // 2, SMOOTHED_DAYS // 2 + len(temperatures))
    sums, counts = (
        np.convolve(values, week)[middle] for values in (np.nan_to_num(temperatures), known)
    )
    return np.where(known, sums / np.maximum(counts, 1), np.nan)


def days(seasons: Seasons) -> Iterator[Day]:
    non_structural, structural = seasons.non_structural_g_m2, seasons.structural_g_m2
    exudation, log_q10 = 0.0018 * seasons.variety_index * seasons.soil_index, np.log(seasons.q10)
    nothing = np.zeros(len(seasons.days))
    for day, (biomass, to_grow), soil_temp in zip(
        count(1), processes.growth(seasons), seasons.soil_temp_c.each_day()
    ):
        warmth = processes.daily_temperature_index(soil_temp, log_q10)
        decayed, non_structural, structural = processes.decompose(
            non_structural, structural, seasons.soil_index * warmth
        )
        eh = flooded_eh_mv(day)
        from_plants = exudation * biomass * processes.fourth_root(biomass)
        produced = processes.production(processes.redox_factor(eh), warmth, from_plants, decayed)
        yield Day(
            biomass,
            nothing + eh,
            non_structural,
            structural,
            produced,
            processes.through_plants(produced, to_grow),
            nothing,
        )

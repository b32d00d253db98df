"""Many seasons at once, for the daily models: their inputs, and how they are run in batches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from models_core.indices import MAX_SOIL_TEMP_C, Array

Index = NDArray[np.intp]
# Small enough for a batch's arrays to stay in the processor's cache.
BATCH = 8000


@dataclass(frozen=True)
class Daily:
    """A value for each day of each season. Many seasons may share one stretch of `values`.

    Day t of a season is `values[start + step * (t - 1)]`, so a step of 0 is a constant.
    """

    values: NDArray[Any]
    start: Index
    step: Index

    @classmethod
    def constant(cls, values: Array) -> "Daily":
        return cls(values, np.arange(len(values)), np.zeros(len(values), dtype=np.intp))

    @classmethod
    def of_rows(cls, rows: list[Array]) -> "Daily":
        """From one array of days for each season."""
        lengths = np.array([len(row) for row in rows])
        return cls(
            np.concatenate(rows), np.cumsum(lengths) - lengths, np.ones(len(rows), dtype=np.intp)
        )

    def __getitem__(self, rows: Index) -> "Daily":
        return Daily(self.values, self.start[rows], self.step[rows])

    def each_day(self) -> Iterator[Array]:
        """Goes on past a season's end, where the values mean nothing."""
        at = self.start.copy()
        while True:
            yield self.values.take(at, mode="clip")
            at += self.step

    def count(self, flags: NDArray[Any], days: Index) -> Array:
        """The sum over each season's days of `flags`, which has one number for each value."""
        running = np.concatenate([[0], np.cumsum(flags, dtype=np.float64)])
        daily = running[np.minimum(self.start + days, len(flags))] - running[self.start]
        return np.where(self.step > 0, daily, flags[self.start] * days)


@dataclass(frozen=True)
class Seasons:
    """Each array has one value a season. Organic matter is dry, as it is on the first day."""

    days: Index
    soil_temp_c: Daily
    soil_index: Array
    variety_index: Array
    q10: Array
    max_biomass_g_m2: Array
    initial_biomass_g_m2: Array
    growth_rate_per_day: Array
    non_structural_g_m2: Array
    structural_g_m2: Array
    # For CH4MOD only.
    water: Daily | None = None
    initial_eh_mv: Array | None = None
    moist_eh_mv: Array | None = None

    def __getitem__(self, rows: Index) -> "Seasons":
        given = {field.name: getattr(self, field.name) for field in fields(self)}
        return replace(
            self, **{name: part[rows] for name, part in given.items() if part is not None}
        )

    def check(self) -> None:
        if np.any(self.initial_biomass_g_m2 >= self.max_biomass_g_m2):
            raise ValueError("The biomass at the start must be below that at the end")
        temperature = self.soil_temp_c
        if np.any(temperature.count(~(temperature.values <= MAX_SOIL_TEMP_C), self.days)):
            raise ValueError(f"A soil temperature is missing, or above {MAX_SOIL_TEMP_C:g} C")


class Day(NamedTuple):
    """One day of each season. Methane is in g/m2 for that day."""

    biomass_g_m2: Array
    eh_mv: Array
    non_structural_g_m2: Array
    structural_g_m2: Array
    produced: Array
    through_plants: Array
    as_bubbles: Array


class Totals(NamedTuple):
    """Methane over each season, in g/m2."""

    produced: Array
    through_plants: Array
    as_bubbles: Array

    @property
    def emitted(self) -> Array:
        return self.through_plants + self.as_bubbles


# Gives one day after another, without end.
Model = Callable[[Seasons], Iterator[Day]]


def totals(
    model: Model, seasons: Seasons, on_batch: Callable[[int], None] = lambda done: None
) -> Totals:
    seasons.check()
    found = np.zeros((3, len(seasons.days)))
    # A batch runs until its longest season ends, so seasons of one length go together.
    order = np.argsort(seasons.days, kind="stable")
    for start in range(0, len(order), BATCH):
        on_batch(start)
        rows = order[start : start + BATCH]
        batch, sums = seasons[rows], np.zeros((3, len(rows)))
        ended = np.searchsorted(batch.days, np.arange(batch.days[-1] + 1), "right").tolist()
        for number, day in zip(range(1, len(ended)), model(batch), strict=False):
            for running, today in zip(sums, day[-3:], strict=True):
                running += today
            ending = slice(ended[number - 1], ended[number])
            found[:, rows[ending]] = sums[:, ending]
    return Totals(*found)


def course(model: Model, season: Seasons) -> Day:
    """Every day of one season: each array of the answer has a value for each day."""
    season.check()
    days = [day for _number, day in zip(range(int(season.days[0])), model(season), strict=False)]
    return Day(*(np.concatenate(values) for values in zip(*days, strict=True)))

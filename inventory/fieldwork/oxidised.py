"""What a case's plots at several planting densities say about oxidation and root exudates."""

from dataclasses import dataclass

import numpy as np

from inventory.fieldwork.totals import Case
from models_core import oxidation
from models_core.oxidation import Solution

PERIOD_DAYS = 14
# The solution is tried again with the middle flux this much lower and higher.
NUDGE = 0.02


@dataclass
class Estimate:
    first_day: int
    last_day: int
    # The mean flux, by density over the field's.
    fluxes: dict[float, float]

    @property
    def limits(self) -> tuple[Solution, Solution] | None:
        return oxidation.upper_limits(self.fluxes)

    @property
    def both(self) -> Solution | None:
        return oxidation.solve(self.fluxes) if len(self.fluxes) > 2 else None

    @property
    def nudged(self) -> list[Solution | None]:
        middle = sorted(self.fluxes)[len(self.fluxes) // 2]
        return [
            oxidation.solve(self.fluxes | {middle: self.fluxes[middle] * (1 + change)})
            for change in (-NUDGE, NUDGE)
        ]


@dataclass
class Oxidised:
    case: Case
    # In plants/m2.
    densities: list[float]
    field_density: float
    season: Estimate
    periods: list[Estimate]


def oxidised_in(case: Case) -> Oxidised | None:
    """Over the days that the samples of every density span. None without two densities."""
    series = case.by_density()
    if len(series) < 2:
        return None
    first, last = (
        max(int(one.days[0]) for one in series.values()),
        min(int(one.days[-1]) for one in series.values()),
    )
    if first > last:
        return None
    in_field = case.study.field_plants_m2 or min(series)

    def estimate(start: int, end: int) -> Estimate:
        days = np.arange(start, end + 1.0)
        return Estimate(
            start, end, {n / in_field: float(one.at(days).mean()) for n, one in series.items()}
        )

    periods = [
        estimate(start, min(start + PERIOD_DAYS - 1, last))
        for start in range(first, last + 1, PERIOD_DAYS)
    ]
    return Oxidised(case, list(series), in_field, estimate(first, last), periods)

"""Fluxes through a season: their total, planting density and variability (Khalil et al. 1998)."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from models_core.indices import Array
from models_core.spread import Mean, correlation, line, mean_of

# How fast the flux falls off before the first sample and after the last (section 5.2).
BEFORE_PER_DAY, AFTER_PER_DAY = 0.075, 0.02
WEEK = 7
G_M2_DAY_PER_MG_M2_H = 24 / 1000
# An evening is compared only with mornings that are at most this many days away.
NEAR_DAYS = 3


@dataclass(frozen=True)
class Series:
    """One value for each sampling day, in order. Day 0 is transplanting."""

    days: Array
    values: Array

    @classmethod
    def of(cls, samples: Iterable[tuple[float, float]]) -> "Series":
        """From (day, value). The values of one day are averaged."""
        pairs = np.array(list(samples), dtype=float).reshape(-1, 2)
        days, codes = np.unique(pairs[:, 0], return_inverse=True)
        return cls(days, np.bincount(codes, pairs[:, 1]) / np.bincount(codes))

    @classmethod
    def mean(cls, many: Iterable["Series"]) -> "Series":
        return cls.of(pair for one in many for pair in zip(one.days, one.values, strict=True))

    def __len__(self) -> int:
        return len(self.days)

    def at(self, days: Array) -> Array:
        """On straight lines between the sampling days, and level beyond them."""
        return np.asarray(np.interp(days, self.days, self.values))

    def shared_with(self, other: "Series") -> tuple[Array, Array]:
        _days, mine, theirs = np.intersect1d(self.days, other.days, return_indices=True)
        return self.values[mine], other.values[theirs]


@dataclass(frozen=True)
class Total:
    """In g/m2."""

    before: float
    sampled: float
    after: float

    @property
    def whole(self) -> float:
        return self.before + self.sampled + self.after

    @property
    def extrapolated_share(self) -> float:
        ends = abs(self.before) + abs(self.after)
        return ends / (ends + abs(self.sampled)) if ends else 0.0


def season_total(fluxes: Series, season_days: float) -> Total:
    """Trapezoids between the sampling days, and an exponential to each end of the season."""
    first, last = fluxes.days[0], fluxes.days[-1]
    if first < 0 or last > season_days:
        raise ValueError("A flux is outside the season")
    early = fluxes.values[fluxes.days < first + WEEK].mean()
    late = fluxes.values[fluxes.days > last - WEEK].mean()
    parts = (
        early * -np.expm1(-BEFORE_PER_DAY * first) / BEFORE_PER_DAY,
        np.trapezoid(fluxes.values, fluxes.days),
        late * -np.expm1(-AFTER_PER_DAY * (season_days - last)) / AFTER_PER_DAY,
    )
    return Total(*(float(part) * G_M2_DAY_PER_MG_M2_H for part in parts))


def longest_gap(fluxes: Series) -> tuple[int, int]:
    """The two neighbouring sampling days that are furthest apart."""
    at = int(np.argmax(np.diff(fluxes.days)))
    return int(fluxes.days[at]), int(fluxes.days[at + 1])


def density_exponents(by_density: Mapping[float, Series], floor: float) -> Series:
    """g = ln(Fa/Fb) / ln(Na/Nb), on each day when two densities have a flux above `floor`.

    With more densities, g is the least-squares slope of ln F against ln N.
    """
    by_day: dict[float, list[tuple[float, float]]] = {}
    for density, series in by_density.items():
        for day, flux in zip(series.days, series.values, strict=True):
            if flux > floor:
                by_day.setdefault(day, []).append((density, flux))
    return Series.of(
        (day, line(*np.log(pairs).T).slope) for day, pairs in by_day.items() if len(pairs) > 1
    )


def at_field_density(flux: Array, chamber: float, field: float, exponent: Array) -> Array:
    return flux * np.power(field / chamber, exponent)


def daily_amplitude(plots: Iterable[tuple[Series, Series]]) -> tuple[float, int] | None:
    """From each plot's mornings and evenings: mean difference over mean flux, and the pairs."""
    pairs = [
        (float(mornings.at(day)), flux)
        for mornings, evenings in plots
        if len(mornings)
        for day, flux in zip(evenings.days, evenings.values, strict=True)
        if np.abs(mornings.days - day).min() <= NEAR_DAYS
    ]
    if not pairs or np.mean(pairs) <= 0:
        return None
    morning, evening = np.mean(pairs, axis=0)
    return float((evening - morning) / np.mean(pairs)), len(pairs)


def mean_correlation(plots: Sequence[Series]) -> float | None:
    """Over all pairs of plots, on the days that both were sampled."""
    found = [correlation(*a.shared_with(b)) for a, b in combinations(plots, 2)]
    known = [r for r in found if r is not None]
    return float(np.mean(known)) if known else None


@dataclass(frozen=True)
class Agreement:
    """Of one kind of chamber with a reference. Both `slope` and `r` are 1 where they agree."""

    slope: Mean
    r: float | None
    difference: Mean


def agreement(fluxes: Series, reference: Series) -> Agreement | None:
    """The slope is that of a line through the origin (section 4.2)."""
    y, x = fluxes.shared_with(reference)
    if len(x) < 3 or not x.any():
        return None
    slope = float(x @ y / (x @ x))
    error = float(np.sqrt(np.sum((y - slope * x) ** 2) / (len(x) - 1) / (x @ x)))
    return Agreement(Mean(slope, error, len(x)), correlation(x, y), mean_of(y - x))

"""Oxidation and root exudates from planting density (Khalil, Rasmussen and Shearer 1998).

F(N) = P0 (1 + gamma N) / (1 + lambda / N), where N is 1 at the field's own density.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from models_core.indices import Array

# Rounding error may put an exact zero just below it.
_ZERO = -1e-9


@dataclass(frozen=True)
class Solution:
    # P0, in the unit of the fluxes; lambda; gamma.
    production: float
    oxidation: float
    exudation: float

    @property
    def fraction_oxidised(self) -> float:
        return self.oxidation / (1 + self.oxidation)

    @property
    def fraction_from_roots(self) -> float:
        return self.exudation / (1 + self.exudation)

    def flux(self, plants: float) -> float:
        return self.production * (1 + self.exudation * plants) / (1 + self.oxidation / plants)


def upper_limits(fluxes: Mapping[float, float]) -> tuple[Solution, Solution] | None:
    """From the lowest and highest density: with oxidation alone, and with exudates alone.

    None unless the flux grows with density, and by less than in proportion.
    """
    (few, low), (many, high) = min(fluxes.items()), max(fluxes.items())
    if low <= 0 or not 1 <= high / low < many / few:
        return None
    ratio = high / low
    oxidation = (ratio - 1) / (1 / few - ratio / many)
    exudation = (ratio - 1) / (many - ratio * few)
    return (
        Solution(low * (1 + oxidation / few), oxidation, 0.0),
        Solution(low / (1 + exudation * few), 0.0, exudation),
    )


def solve(fluxes: Mapping[float, float]) -> Solution | None:
    """Both together, from three densities. None where that needs a negative rate.

    Multiplied out, the equation is linear in P0, P0 gamma and lambda. With more than three
    densities, that form is solved by least squares.
    """
    plants, flux = np.array(list(fluxes.items()), dtype=float).T
    if (flux <= 0).any():
        return None
    terms = np.column_stack([np.ones(len(flux)), plants, -flux / plants])
    (production, from_roots, oxidation), _rest, rank, _sizes = np.linalg.lstsq(terms, flux)
    if rank < 3 or production <= 0 or min(from_roots, oxidation) < _ZERO:
        return None
    return Solution(
        float(production), max(float(oxidation), 0.0), max(float(from_roots / production), 0.0)
    )


@dataclass(frozen=True)
class Boxes:
    """The soil and the root zone at N = 1 (Equations 1 to 5). Times are in hours."""

    # Per square metre of field, without exudates.
    production: float
    exudation: float
    exchange_hours: float
    oxidation_hours: float
    plant_hours: float
    # The depth of the root zone over that of the producing soil.
    depth_ratio: float = 1.0

    def flux(self, plants: float, hours: Array) -> Array:
        """Through the plants, after starting with no methane in either box.

        For mass to balance, both equations have the same exchange time. They are linear, and are
        solved exactly for the amounts in the two boxes.
        """
        out, back = 1 / self.exchange_hours, 1 / (self.exchange_hours * self.depth_ratio * plants)
        vented = plants / self.plant_hours
        rates = np.array([[-out, back], [out, -back - vented - 1 / self.oxidation_hours]])
        made = np.array([self.production * (1 + self.exudation * plants), 0])
        speeds, shapes = np.linalg.eig(rates)
        weights = np.linalg.solve(shapes, made) * shapes[1] / speeds
        return np.asarray(vented * np.expm1(np.outer(hours, speeds)) @ weights)

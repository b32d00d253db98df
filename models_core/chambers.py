"""From the samples of a closed chamber to a flux, after Khalil et al. (1998), sections 3 and 4."""

from dataclasses import dataclass

import numpy as np

from models_core.indices import Array
from models_core.spread import Line, line

GAS_CONSTANT = 8.314462618
CH4_MG_PER_MOL = 16_043
STANDARD_PRESSURE_KPA = 101.325
MIN_R2 = 0.9
MIN_SAMPLES = 3
ACCEPTED, BELOW_DETECTION, REJECTED = "accepted", "below_detection", "rejected"
# Why a closure is not accepted.
TOO_FEW, NO_CHANGE, POOR_FIT, BELOW_AMBIENT = "too_few", "no_change", "poor_fit", "below_ambient"


@dataclass(frozen=True)
class Fit:
    """Without two samples there is no line, and `flux_mg_m2_h` and `r2` are None."""

    status: str
    cause: str = ""
    flux_mg_m2_h: float | None = None
    r2: float | None = None
    # Of the concentration itself, against minutes.
    ppm: Line | None = None
    detection_mg_m2_h: float | None = None


def mass_mg_m2(ppm: Array, temp_c: Array, height_m: float, pressure_kpa: float) -> Array:
    """The methane in the chamber over one square metre. `height_m` is air volume over area."""
    moles_m3 = pressure_kpa * 1000 / (GAS_CONSTANT * (temp_c + 273.15))
    return ppm * 1e-6 * moles_m3 * CH4_MG_PER_MOL * height_m


def detection_limit_mg_m2_h(height_m: float) -> float:
    return 0.5 if height_m <= 0.6 else 1.0


def fit_closure(
    minutes: Array,
    ppm: Array,
    temp_c: Array,
    height_m: float,
    *,
    pressure_kpa: float | None = None,
    ambient_ppm: float | None = None,
    min_r2: float = MIN_R2,
    detection_mg_m2_h: float | None = None,
) -> Fit:
    """Almost no change is below detection. That needs little scatter as well as little slope."""
    if len(np.unique(minutes)) < 2:
        return Fit(REJECTED, TOO_FEW)
    mass = mass_mg_m2(ppm, temp_c, height_m, pressure_kpa or STANDARD_PRESSURE_KPA)
    rise, concentration = line(minutes, mass), line(minutes, ppm)
    flux = 60 * rise.slope
    limit = detection_limit_mg_m2_h(height_m) if detection_mg_m2_h is None else detection_mg_m2_h
    if len(minutes) < MIN_SAMPLES:
        status, cause = REJECTED, TOO_FEW
    elif abs(flux) < limit and 60 * np.ptp(mass) / np.ptp(minutes) < 2 * limit:
        status, cause = BELOW_DETECTION, NO_CHANGE
    elif rise.r2 <= min_r2:
        status, cause = REJECTED, POOR_FIT
    elif ambient_ppm is not None and round(concentration.intercept - ambient_ppm, 9) < 0:
        status, cause = REJECTED, BELOW_AMBIENT
    else:
        status, cause = ACCEPTED, ""
    return Fit(status, cause, flux, rise.r2, concentration, limit)

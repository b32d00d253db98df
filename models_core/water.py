"""Water schedules: "F36 D10 M64" is 36 days flooded, 10 drained and 64 moist."""

import re
from collections.abc import Sequence
from itertools import groupby

import numpy as np

from models_core.seasons import Daily, Index

STATES = "FDM"
FLOODED, DRAINED, MOIST = range(3)


def phases(schedule: str) -> list[tuple[str, int]]:
    return [(state, int(days)) for state, days in re.findall(r"([FDM]) ?(\d+)", schedule.upper())]


def by_day(schedule: str) -> str:
    """A letter for each day."""
    return "".join(state * days for state, days in phases(schedule))


def written(letters: str) -> str:
    return " ".join(f"{state}{len(list(days))}" for state, days in groupby(letters))


def default_schedule(regime: str, days: int, sand_pct: float) -> str:
    """A first flood, a mid-season drainage that is longer on clay, then flooded or moist."""
    rest = {"single_aeration": "F", "multiple_aeration": "M"}.get(regime)
    if rest is None:
        return f"F{days}"
    flood, drainage = 15 + 7 * round(days / 40), 3 + int((100 - sand_pct) // 10)
    return written(("F" * flood + "D" * drainage + rest * days)[:days])


def daily_states(schedules: Sequence[str], chosen: Index) -> Daily:
    """For seasons that each follow one of the schedules."""
    letters = [by_day(schedule) for schedule in schedules]
    lengths = np.array([len(one) for one in letters], dtype=np.intp)
    codes = "".join(letters).encode().translate(bytes.maketrans(STATES.encode(), bytes(range(3))))
    return Daily(
        np.frombuffer(codes, dtype=np.int8),
        (np.cumsum(lengths) - lengths)[chosen],
        np.ones(len(chosen), dtype=np.intp),
    )

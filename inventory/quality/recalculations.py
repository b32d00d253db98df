"""How a result differs from the previous submission's, and why."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from inventory.activity.practice import PRACTICE_FIELDS
from inventory.ledger.models import Inventory
from inventory.ledger.models.tracked import fingerprint
from inventory.ledger.quantities import AMENDMENT_COLUMNS
from inventory.runs.engine import Result
from inventory.runs.models import Run
from inventory.runs.services import reported_run
from inventory.spreadsheets.names import name_key

TOPIC = "recalculation"
CAUSES = ("area", "practice", "factor", "method")
CELL = ["year", "place"]


@dataclass
class Difference:
    """In kt of CH4. The four causes add up to the change."""

    year: int
    previous: float
    latest: float
    area: float
    practice: float
    factor: float
    method: float

    @property
    def change(self) -> float:
        return self.latest - self.previous

    @property
    def fraction(self) -> float | None:
        return self.change / self.previous if self.previous else None

    @property
    def is_changed(self) -> bool:
        return any(getattr(self, cause) for cause in CAUSES)


def _strata(result: Result) -> pd.DataFrame:
    strata = result.strata
    regions, seasons = (pd.Series(strata.text(name)).map(name_key) for name in ("region", "season"))
    frame = pd.DataFrame(
        {name: strata.columns[name] for name in ("year", "area_ha", "ch4_kt")}
        | {
            name: np.nan_to_num(strata.numbers(name))
            if name in AMENDMENT_COLUMNS
            else strata.text(name)
            for name in PRACTICE_FIELDS
        }
    )
    frame["pre_season"] = frame["pre_season"].replace("unknown", "")
    # What of the factor does not depend on practice.
    baselines = {
        "ipcc1996": strata.numbers("seasonal_ef_g_m2"),
        **dict.fromkeys(
            ("ipcc2006", "ipcc2019"),
            strata.numbers("baseline_ef_kg_ha_day") * strata.numbers("days"),
        ),
    }
    baseline = np.select(
        [strata.text("route") == route for route in baselines], list(baselines.values()), 1.0
    )
    method = np.where(strata.text("route") == "adjusted", "adjusted", strata.text("method"))
    frame = frame.assign(
        place=regions + "/" + seasons,
        method=method,
        baseline=baseline * frame["area_ha"] * (frame["ch4_kt"] > 0),
        emitting=frame["area_ha"] * (frame["ch4_kt"] > 0),
    )
    return frame[frame["area_ha"] > 0]


def _by_practice(frame: pd.DataFrame, shared: pd.MultiIndex) -> pd.DataFrame:
    """Places that only one submission has are pooled, since the one's replace the other's."""
    frame = frame.assign(
        place=frame["place"].where(pd.MultiIndex.from_frame(frame[CELL]).isin(shared), "")
    )
    sums = dict.fromkeys(("area_ha", "ch4_kt", "baseline", "emitting"), "sum")
    return frame.groupby([*CELL, *PRACTICE_FIELDS]).agg(sums | {"method": "first"})


def differences(previous: Result, latest: Result) -> list[Difference]:
    """In each province and season, first the area changes, then the practice, then the factor.

    The last step is put down to the method where that has changed. A practice that is new has no
    old factor. It takes its new one, less the change that the place's other land shows.
    """
    years = sorted(set(previous.years) & set(latest.years))
    old, new = (frame[frame["year"].isin(years)] for frame in map(_strata, (previous, latest)))
    shared = pd.MultiIndex.from_frame(old[CELL]).intersection(pd.MultiIndex.from_frame(new[CELL]))
    both = _by_practice(old, shared).join(
        _by_practice(new, shared), how="outer", lsuffix="_0", rsuffix="_1"
    )

    def column(name: str) -> "pd.Series[float]":
        return both[name].astype(float).fillna(0)

    def in_place(values: "pd.Series[float]") -> "pd.Series[float]":
        return values.groupby(level=CELL).transform("sum")

    area_0, area_1, kt_0, kt_1 = map(column, ("area_ha_0", "area_ha_1", "ch4_kt_0", "ch4_kt_1"))
    is_new_place, is_kept = in_place(area_0) == 0, (area_0 > 0) & (area_1 > 0)
    after_area = (kt_0 * in_place(area_1) / in_place(area_0)).where(~is_new_place, kt_1)
    at_old_factor = (area_1 * kt_0 / area_0).where(is_kept, 0)
    # The old emission over the new, on the land whose practice is in both.
    ratio = in_place(at_old_factor) / in_place(kt_1.where(is_kept, 0))
    baseline_0, baseline_1 = (
        in_place(column(f"baseline_{n}")) / in_place(column(f"emitting_{n}")) for n in (0, 1)
    )
    old_method = both["method_0"].fillna(both["method_0"].groupby(level=CELL).transform("first"))
    has_moved = both["method_1"].notna() & old_method.notna() & (both["method_1"] != old_method)
    otherwise = (in_place(after_area) / in_place(kt_1)).where(has_moved, baseline_0 / baseline_1)
    ratio = ratio.where(np.isfinite(ratio), otherwise.where(np.isfinite(otherwise), 1))
    after_practice = at_old_factor.where(is_kept, kt_1 * ratio)
    parts = pd.DataFrame(
        {
            "previous": kt_0,
            "latest": kt_1,
            "area": after_area - kt_0,
            "practice": after_practice - after_area,
            "factor": (kt_1 - after_practice).where(~has_moved, 0),
            "method": (kt_1 - after_practice).where(has_moved, 0),
        }
    )
    sums = parts.groupby(level="year").sum().reindex(years, fill_value=0.0)
    # What is left of an unchanged part is rounding error.
    sums = sums.mask(sums.abs().le(1e-11 * sums[["previous", "latest"]].max(axis=1), axis=0), 0.0)
    return [
        Difference(year, *values)
        for year, values in zip(years, sums.to_numpy().tolist(), strict=True)
    ]


@dataclass
class Recalculation:
    # Names the previous submission.
    against: str
    years: list[Difference]
    explanation: str = ""
    has_lapsed: bool = False

    @property
    def changed(self) -> list[Difference]:
        return [one for one in self.years if one.is_changed]

    @property
    def data(self) -> str:
        return fingerprint(
            [(one.year, f"{one.previous:.9g}", f"{one.latest:.9g}") for one in self.changed]
        )

    @property
    def needs_explaining(self) -> bool:
        return bool(self.changed) and (self.has_lapsed or not self.explanation)


@lru_cache(maxsize=8)
def _between(previous: Run, latest: Run, _checksums: str) -> list[Difference]:
    return differences(previous.result, latest.result)


def recalculation_of(inventory: Inventory, run: Run) -> Recalculation | None:
    """None for a first submission."""
    previous = inventory.previous and reported_run(inventory.previous)
    if not previous:
        return None
    found = Recalculation(
        str(inventory.previous), _between(previous, run, previous.checksum + run.checksum)
    )
    if statement := inventory.statements.filter(topic=TOPIC).first():
        found.explanation, found.has_lapsed = statement.text, statement.data != found.data
    return found

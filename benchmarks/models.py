"""CH4MOD on many seasons with daily weather, against a plain loop over the same seasons."""

import datetime
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from benchmarks.measuring import Finding, measure
from benchmarks.scalar import ch4mod_g_m2
from models_core import ch4mod, indices, seasons, water

COUNT = 100_000
REGIMES = ("continuous", "single_aeration", "multiple_aeration")
FIRST_YEAR, YEARS = 1991, 30
FIRST_DAY = datetime.date(FIRST_YEAR, 1, 1)


def made_up(count: int) -> dict[str, Any]:
    chance = np.random.default_rng(1)
    weather = (
        24
        + 4 * np.sin(np.arange(366 * (YEARS + 1)) / 58.1)
        + chance.normal(0, 1, 366 * (YEARS + 1))
    )
    new_years = np.array(
        [(datetime.date(FIRST_YEAR + n, 1, 1) - FIRST_DAY).days for n in range(YEARS)]
    )
    year = np.arange(count) % YEARS
    return {
        "weather": weather.round(2),
        "year": FIRST_YEAR + year,
        "start": new_years[year] + chance.integers(0, 360, count),
        "days": chance.integers(90, 141, count),
        "regime": chance.integers(0, 3, count),
        "sand": chance.uniform(5, 70, count).round(1),
        "yield": chance.uniform(3, 8, count).round(2),
    }


def _schedules(given: dict[str, Any]) -> tuple[list[str], Any]:
    cases, chosen = np.unique(
        (given["regime"] * 1000 + given["days"]) * 1000
        + np.ceil(given["sand"] / 10).astype(int) * 10,
        return_inverse=True,
    )
    return [
        water.default_schedule(REGIMES[case // 10**6], case // 1000 % 1000, case % 1000)
        for case in cases.tolist()
    ], chosen


def _as_arrays(given: dict[str, Any]) -> Any:
    each = np.ones(len(given["days"]))
    temperatures = seasons.Daily(given["weather"], given["start"], each.astype(np.intp))
    inputs = seasons.Seasons(
        given["days"],
        temperatures,
        indices.soil_index(given["sand"]),
        each,
        3 * each,
        indices.max_biomass_g_m2(100 * given["yield"]),
        15 * each,
        0.08 * each,
        37.5 * each,
        112.5 * each,
        water.daily_states(*_schedules(given)),
        300 * each,
        -20 * each,
    )
    return seasons.totals(ch4mod.days, inputs).emitted


def as_arrays(count: int) -> float:
    given, start = made_up(count), time.perf_counter()
    _as_arrays(given)
    return time.perf_counter() - start


def as_a_loop() -> float:
    given = made_up(COUNT)
    schedules, chosen = _schedules(given)
    letters, weather = [water.by_day(schedule) for schedule in schedules], given["weather"].tolist()
    cases = list(
        zip(
            *(
                column.tolist()
                for column in (given["start"], given["days"], chosen, given["sand"], given["yield"])
            ),
            strict=True,
        )
    )
    start = time.perf_counter()
    found = [
        ch4mod_g_m2(weather[at : at + days], letters[n], sand, crop, 1.5)
        for at, days, n, sand, crop in cases
    ]
    seconds = time.perf_counter() - start
    np.testing.assert_allclose(_as_arrays(given), found, rtol=1e-5)
    return seconds


def by_command() -> float:
    given, folder = made_up(COUNT), Path(os.environ["PADDYLEDGER_DATA_DIR"])
    dates = [FIRST_DAY + datetime.timedelta(n) for n in range(len(given["weather"]))]
    lines = (f"{date},{value}\n" for date, value in zip(dates, given["weather"], strict=True))
    (folder / "weather.csv").write_text("date,soil_temp_c\n" + "".join(lines))
    columns = (
        given[name].tolist() for name in ("year", "regime", "start", "days", "sand", "yield")
    )
    lines = (
        f"{year},County "
        f"{n // YEARS},{REGIMES[regime]},{1000 + n * 0.37:.2f},{dates[at]},{days},{sand},{crop}\n"
        for n, (year, regime, at, days, sand, crop) in enumerate(zip(*columns, strict=True))
    )
    (folder / "strata.csv").write_text(
        "year,region,water_regime,area_ha,transplanted,days,sand_pct,yield_t_ha\n" + "".join(lines)
    )
    command = [
        sys.executable,
        "-m",
        "inventory",
        "calculate",
        str(folder / "strata.csv"),
        "--method",
        "ch4mod",
        "--json",
    ]
    start = time.perf_counter()
    output = subprocess.run(
        [*command, "--weather", str(folder / "weather.csv")], capture_output=True, check=True
    ).stdout
    seconds = time.perf_counter() - start
    np.testing.assert_allclose(
        [row["ef_g_m2"] for row in json.loads(output)["rows"]], _as_arrays(given), rtol=1e-9
    )
    return seconds


def findings() -> Iterator[Finding]:
    loop, arrays, command = measure(as_a_loop), measure(as_arrays, COUNT), measure(by_command)
    million = measure(as_arrays, 10 * COUNT)
    for name, measured in (("plain loop", loop), ("arrays", arrays), ("calculate", command)):
        yield Finding(f"CH4MOD, 100,000 seasons, {name}: seconds", measured.seconds)
    yield Finding(
        "CH4MOD arrays: times faster than the loop", loop.seconds / arrays.seconds, at_least=50
    )
    yield Finding(
        "CH4MOD calculate: times faster than the loop", loop.seconds / command.seconds, at_least=10
    )
    yield Finding(
        "CH4MOD, 1,000,000 seasons: times 100,000", million.seconds / arrays.seconds, at_most=12
    )
    yield Finding("CH4MOD, 1,000,000 seasons: peak MB", million.peak_mb, at_most=1000)

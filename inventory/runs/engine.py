"""The one calculation path. Pages, exports and commands all take their numbers from here."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from inventory.ledger.vocabulary import DAILY_MODELS, Method
from inventory.runs import cautions
from inventory.runs.findings import Findings
from inventory.runs.methods import daily_models, guidelines, huang
from inventory.runs.methods.work import Settings, Work
from inventory.runs.strata import Strata
from inventory.spreadsheets.problems import Problem, raise_any
from ipcc import worksheet
from ipcc.gwp import GWP_100
from ipcc.units import emission_kt

T = TypeVar("T")
METHODS: dict[str, Callable[[Work], None]] = {
    Method.IPCC1996: guidelines.worksheet_4_2,
    Method.IPCC2006: partial(guidelines.daily_factors, edition="2006"),
    Method.IPCC2019: partial(guidelines.daily_factors, edition="2019"),
    Method.HUANG: huang.seasonal_model,
    **{method: partial(daily_models.daily_model, method=method) for method in DAILY_MODELS},
}
# A stratum's `route` is its method, unless it is one of these. It is empty where there is no
# factor: under a notation key, or for no area whose inputs are missing.
UPLAND, ADJUSTED = "upland", "adjusted"
DAILY = (Method.IPCC2006.value, Method.IPCC2019.value)


def route_name(route: str) -> str:
    others = {"": "", UPLAND: _("No emission"), ADJUSTED: _("Own adjusted factor")}
    return others[route] if route in others else str(Method(route).label)


@dataclass
class Result:
    """The strata with every input, default, step and emission."""

    strata: Strata
    settings: Settings
    # The value of the settings' GWP.
    gwp: float
    warnings: list[Problem] = field(default_factory=list)
    # The positions of the origins that some emission rests on.
    used_origins: list[int] = field(default_factory=list)

    @cached_property
    def _remembered(self) -> dict[Hashable, Any]:
        return {}

    def once(self, make: Callable[..., T], *arguments: Hashable) -> T:
        """`make(self, *arguments)`, remembered. For frozen results, whose pages are seen often."""
        key = (make, arguments, get_language())
        if key not in self._remembered:
            self._remembered[key] = make(self, *arguments)
        return self._remembered[key]

    @cached_property
    def years(self) -> list[int]:
        return [int(year) for year in np.unique(self.strata.columns["year"])]

    @property
    def methods(self) -> list[str]:
        """Those that gave some emission, which may include ADJUSTED."""
        routes = [
            route for route in pd.unique(self.strata.text("route")) if route not in ("", UPLAND)
        ]
        return routes or [self.settings.method]


def calculate(strata: Strata, settings: Settings, findings: Findings) -> Result:
    """Add the results to the strata. Raises BadInput with every input that is missing."""
    everything = Work(strata, np.arange(strata.size), settings, findings)
    route = np.where(everything.has("adjusted_ef_g_m2"), ADJUSTED, strata.text("method"))
    route[strata.text("water_regime") == UPLAND] = UPLAND
    route[~everything.has("area_ha")] = ""
    for name in pd.unique(route[route != ""]):
        {UPLAND: _upland, ADJUSTED: _adjusted, **METHODS}[name](everything.part(route == name))
    raise_any(findings.problems)

    area = strata.numbers("area_ha")
    ef = worksheet.emission_factor_g_m2(
        *map(strata.numbers, ("scaling", "correction", "base_g_m2"))
    )
    route[np.isnan(ef)] = ""
    ch4 = np.where(area == 0, 0, emission_kt(ef, area))
    if not (np.isfinite(ch4) & (ch4 >= 0))[~np.isnan(area)].all():
        raise ArithmeticError("A stratum with an area has no possible emission")
    strata.columns |= {"route": route, "ef_g_m2": ef, "ch4_kt": ch4}
    cautions.check(everything)
    return Result(
        strata, settings, GWP_100[settings.gwp], findings.warnings, _used_origins(everything)
    )


def _upland(work: Work) -> None:
    for name, value in (("scaling", 0.0), ("correction", 1.0), ("base_g_m2", 0.0)):
        work.put(name, value)


def _adjusted(work: Work) -> None:
    for name, value in (
        ("scaling", 1.0),
        ("correction", 1.0),
        ("base_g_m2", work.given("adjusted_ef_g_m2")),
    ):
        work.put(name, value)


def _used_origins(work: Work) -> list[int]:
    used = np.zeros(len(work.strata.origins) + 1, dtype=bool)
    for name, parts in work.used.items():
        for rows in parts if name in work.strata.origin_of else ():
            used[work.strata.origin_of[name][rows]] = True
    return [int(position) for position in np.flatnonzero(used[:-1])]

"""An inventory's records, joined into strata and calculated."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np
import pandas as pd
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inventory.activity.practice import PRACTICE_FIELDS
from inventory.factors.defaults import EDITION_OF_METHOD
from inventory.factors.services import NOT_FOR_UPLAND
from inventory.ledger.models import Inventory, Scoped
from inventory.ledger.quantities import AMENDMENT_COLUMNS
from inventory.ledger.scope import Matcher
from inventory.runs import coverage
from inventory.runs.engine import Result, calculate
from inventory.runs.findings import Findings
from inventory.runs.methods.work import Settings
from inventory.runs.origins import Origins
from inventory.runs.splitting import split
from inventory.runs.strata import NO_ORIGIN, Index, Strata
from inventory.runs.surveys import between_surveys
from inventory.spreadsheets.problems import raise_any, refusal

S = TypeVar("S", bound=Scoped)
AREA_NUMBERS = ("area_ha", "area_uncertainty_pct", *AMENDMENT_COLUMNS)
AREA_TEXTS = (
    "notation_key",
    "locator",
    "basis",
    "filled_by",
    *(name for name in PRACTICE_FIELDS if name not in AREA_NUMBERS),
)
BASELINES = {
    "ipcc1996": "seasonal_ef_g_m2",
    "ipcc2006": "baseline_ef_kg_ha_day",
    "ipcc2019": "baseline_ef_kg_ha_day",
}
AREA_IDS = ("id", "year", "region_id", "season_id")


def calculate_inventory(inventory: Inventory, method: str = "") -> Result:
    """By the inventory's own choices of method, or by `method` everywhere."""
    settings = Settings(
        method or inventory.method, inventory.ipcc_region, inventory.scaling, inventory.gwp
    )
    join = _Join(inventory)
    strata, findings = join.strata, Findings(join.strata)
    shares = join.records(inventory.practice_shares.prefetch_related("lines"))
    derived = between_surveys(shares, np.unique(strata.columns["year"]).tolist())
    used_shares = split(strata, shares + derived, join.parents, join.origins)
    message = _("The water regime of this area is not known. Add practice shares that cover it.")
    unknown = strata.text("water_regime") == ""
    findings.refuse(np.flatnonzero(unknown & (strata.numbers("area_ha") > 0)), message, "shares")
    raise_any(findings.problems)

    strata.put("method", slice(None), settings.method)
    choices = [] if method else join.records(inventory.methodchoices.all())
    if choices:
        join.put(
            "method",
            choices,
            [choice.method for choice in choices],
            join.matcher().winners(choices),
        )
    join.conditions()
    factors = join.factors(settings, choices)
    result = calculate(strata, settings, findings)
    coverage.check(inventory, findings)
    used = {strata.origins[position] for position in result.used_origins}
    coverage.unused(
        findings, [record for record in shares if record.pk not in used_shares], "shares"
    )
    coverage.unused(
        findings, [record for record in factors if join.origins.of(record) not in used], "factors"
    )
    return result


class _Join:
    def __init__(self, inventory: Inventory) -> None:
        self.inventory, self.origins = inventory, Origins(inventory)
        self.regions, self.seasons = inventory.regions.in_bulk(), inventory.seasons.in_bulk()
        self.parents = {pk: region.parent_id for pk, region in self.regions.items()}
        self.strata = self._areas()

    def _areas(self) -> Strata:
        names = [*AREA_IDS, *AREA_NUMBERS, *AREA_TEXTS, "source_id", "changed_in_id"]
        saved = self.inventory.harvestedareas.order_by("year", "region_id", "season_id", "pk")
        rows = np.array(list(saved.values_list(*names)), dtype=object)
        if not len(rows):
            raise refusal(_("There are no harvested areas yet."), key="areas")
        read = dict(zip(names, rows.T, strict=True))
        strata = Strata(len(rows), {name: read[name].astype(np.int64) for name in AREA_IDS})
        strata.columns["area_id"] = strata.columns.pop("id")
        strata.columns |= {name: read[name].astype(float) for name in AREA_NUMBERS}
        strata.columns |= {name: read[name].copy() for name in AREA_TEXTS}
        strata.columns["entered_area_ha"] = strata.columns["area_ha"].copy()
        strata.columns["entered_regime"] = strata.columns["water_regime"].copy()
        for column, ids, records, field in (
            ("region", "region_id", self.regions, "name"),
            ("season", "season_id", self.seasons, "name"),
            ("season_type", "season_id", self.seasons, "season_type"),
        ):
            codes, found = pd.factorize(strata.columns[ids])
            strata.columns[column] = np.array(
                [getattr(records[pk], field) for pk in found], object
            )[codes]
        sources = np.nan_to_num(read["source_id"].astype(float)).astype(np.int64)
        codes, pairs = pd.MultiIndex.from_arrays(
            [sources, read["changed_in_id"].astype(np.int64)]
        ).factorize()
        origins = (
            self.origins.entered(int(source) or None, int(action)) for source, action in pairs
        )
        origin_ids = strata.register(origins)[codes]
        for name in (*AREA_NUMBERS, "water_regime", "pre_season"):
            values = strata.columns[name]
            stated = (values != "") if values.dtype == object else ~np.isnan(values)
            strata.origin_of[name] = np.where(stated | (name == "area_ha"), origin_ids, NO_ORIGIN)
        return strata

    def records(self, query: QuerySet[S]) -> list[S]:
        records = list(query.order_by("pk"))
        for record in records:
            record.region = self.regions.get(record.region_id)
            record.season = self.seasons.get(record.season_id)
        return records

    def matcher(self, *, exact_regime: bool = False) -> Matcher:
        columns = dict(self.strata.columns)
        columns["pre_season"] = np.where(
            columns["pre_season"] == "", "unknown", columns["pre_season"]
        )
        if exact_regime:
            del columns["unsplit_regime"]
        return Matcher(columns, self.parents)

    def put(
        self, name: str, records: Sequence[Scoped], values: Sequence[Any], winners: Index
    ) -> None:
        if (found := winners >= 0).any():
            chosen, codes = np.unique(winners[found], return_inverse=True)
            origin_ids = self.strata.register(self.origins.of(records[index]) for index in chosen)
            column = np.array(values, object if isinstance(values[0], str) else float)
            self.strata.put(name, found, column[winners[found]], origin_ids[codes])

    def conditions(self) -> None:
        by_name = defaultdict(list)
        for record in self.records(self.inventory.growingconditions.all()):
            by_name[record.quantity].append(record)
        matcher = self.matcher()
        soil, air = by_name["soil_temp_c"], by_name["air_temp_c"]
        for name, records in by_name.items():
            winners = matcher.winners(records)
            if name == "soil_temp_c" and soil and air:
                # A province's air temperature says more about it than the nation's soil.
                winners[matcher.winners(soil + air) >= len(soil)] = -1
            self.put(name, records, [record.amount for record in records], winners)

    def factors(self, settings: Settings, choices: Sequence[Scoped]) -> list[Scoped]:
        factors = self.records(self.inventory.factors.all())
        by_name = defaultdict(list)
        # In a tie the earlier record wins, and one for this edition is the narrower.
        for factor in sorted(factors, key=lambda factor: not factor.edition):
            by_name[factor.parameter].append(factor)
        methods = self.strata.text("method")
        for name, candidates in by_name.items():
            # These hold the effect of the regime itself, which its parts do not share.
            matcher = self.matcher(exact_regime=name in NOT_FOR_UPLAND)
            for method in pd.unique(methods):
                edition = EDITION_OF_METHOD.get(method, settings.scaling)
                records = [factor for factor in candidates if factor.edition in ("", edition)]
                winners = np.where(methods == method, matcher.winners(records), -1)
                if name == "adjusted_ef_g_m2":
                    # It replaces the whole method, so a narrower method or baseline wins over it.
                    own = [
                        f
                        for f in factors
                        if f.parameter == BASELINES.get(method) and f.edition in ("", edition)
                    ]
                    winners[matcher.winners([*records, *own, *choices]) >= len(records)] = -1
                winners[self.strata.text("water_regime") == "upland"] = -1
                self.put(name, records, [factor.value for factor in records], winners)
        return list(factors)

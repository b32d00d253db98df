"""Area is never counted twice."""

from collections import defaultdict
from collections.abc import Collection

from django.utils.translation import gettext as _

from inventory.ledger.display import year_ranges
from inventory.ledger.models import Inventory
from inventory.ledger.scope import lineage
from inventory.spreadsheets.problems import Problem


def counted_twice(inventory: Inventory, seasons: Collection[int] | None = None) -> list[Problem]:
    """Where a region has hectares beside those of its parts, or a whole area beside its regimes."""
    areas = inventory.harvestedareas.filter(area_ha__gt=0)
    if seasons is not None:
        areas = areas.filter(season__in=seasons)
    rows = list(areas.values_list("season", "region", "year", "water_regime"))
    cells = {row[:3] for row in rows}
    parents = inventory.region_parents()
    above = {region: lineage(parent, parents) for region, parent in parents.items()}

    # (season, region, the region above it, or itself for a whole beside its regimes): years
    faults: dict[tuple[int, int, int], list[int]] = defaultdict(list)
    for season, region, year in cells:
        for larger in above[region]:
            if (season, larger, year) in cells:
                faults[season, region, larger].append(year)
    whole = {row[:3] for row in rows if not row[3]}
    for season, region, year in whole & {row[:3] for row in rows if row[3]}:
        faults[season, region, region].append(year)
    if not faults:
        return []

    regions = dict(inventory.regions.values_list("pk", "name"))
    season_names = dict(inventory.seasons.values_list("pk", "name"))
    two_levels = _(
        "It is part of %(larger)s, which also has an area. The land would be counted twice. "
        "Keep the area at one level only."
    )
    two_forms = _(
        "There is a whole area and also areas by water regime. The land would be counted twice. "
        "Keep one of the two."
    )
    return [
        Problem(
            f"{regions[region]} · {season_names[season]} · {year_ranges(years)}",
            two_forms if larger == region else two_levels % {"larger": regions[larger]},
        )
        for (season, region, larger), years in sorted(faults.items())
    ]

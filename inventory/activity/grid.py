"""One page of the area grid, as the browser's script takes it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Sum
from django.utils.translation import gettext as _

from inventory.activity.models import HarvestedArea
from inventory.activity.practice import Practice
from inventory.ledger.display import moment
from inventory.ledger.models import Inventory, Region, Season
from inventory.ledger.vocabulary import NotationKey, WaterRegime
from inventory.spreadsheets.names import TOTAL_KEYS, TOTAL_PATTERN, name_key
from inventory.spreadsheets.numbers import plain

REGIONS_PER_PAGE = 150


def cell_data(area: HarvestedArea | None) -> dict[str, Any]:
    if area is None:
        return {"value": None, "seen": None, "about": ""}
    action = area.changed_in
    about = [_("Source: %s.") % area.source if area.source else _("No source.")]
    about.append(area.caveat)
    if area.area_uncertainty_pct is not None:
        about.append(f"± {plain(area.area_uncertainty_pct)}%.")
    about.append(f"{action.by_name}, {moment(action.at)}. {action.reason}")
    marks = {"filled": True} if area.filled_by else {"planted": True} if area.basis else {}
    return {"value": area.amount, "seen": action.pk, "about": " ".join(about).strip(), **marks}


def grid_data(inventory: Inventory, season: Season, regions: Sequence[Region]) -> dict[str, Any]:
    """A row for each practice that a region has areas under, or one empty row."""
    areas = inventory.harvestedareas.filter(season=season)
    ids = [region.pk for region in regions]
    cells: dict[int, dict[str, dict[int, Any]]] = defaultdict(lambda: defaultdict(dict))
    for area in areas.filter(region__in=ids).select_related("source", "changed_in").order_by("pk"):
        cells[area.region_id][area.practice_key][area.year] = cell_data(area)
    rows = [
        {
            "region": region.pk,
            "name": region.name,
            "practice": key,
            "keys": [name_key(name) for name in (region.name, *region.spellings)],
            "label": str(Practice.from_key(key)),
            "cells": by_year,
        }
        for region in regions
        for key, by_year in (cells[region.pk] or {"": {}}).items()
    ]
    elsewhere = areas.exclude(region__in=ids).values_list("year").annotate(Sum("area_ha"))
    return {"years": list(inventory.years), "rows": rows, "otherPages": dict(elsewhere)}


def regime_choices() -> list[tuple[str, str]]:
    return [(Practice(regime).key, str(label)) for regime, label in WaterRegime.choices]


def grid_words(inventory: Inventory) -> dict[str, Any]:
    """What the script needs to recognise, and all that it says."""
    return {
        "notationKeys": NotationKey.values,
        "totalPattern": "|".join([TOTAL_PATTERN, *(f"^{key}$" for key in sorted(TOTAL_KEYS))]),
        "country": name_key(inventory.party),
        "isNew": _("new"),
        "pasteHere": _("No provinces yet. Click here and paste names with their areas."),
        "unsaved": _("Cells changed and not yet saved: {count}"),
        "allSaved": _("No unsaved changes."),
        "saving": _("Saving…"),
        "notSaved": _("Nothing was saved. Your entries are still in the table."),
        "offline": _("The server did not answer. Check the connection, then save again."),
        "signedOut": _(
            "You are signed out, or may no longer edit this inventory. Sign in from another tab, "
            "then save again."
        ),
        "more": _("…and {count} more."),
        "empty": _("empty"),
        "clash": _(
            "{place}: {who} changed this to {theirs} while you were editing. You have {mine}."
        ),
        "keepMine": _("Keep mine"),
        "takeTheirs": _("Take theirs"),
        "resolved": _("Now save again."),
        "pasted": _("Cells pasted: {count}, under {years}. Check them, then save."),
        "notData": _("Left out as titles, headings or notes: {names}."),
        "oddHeading": _(
            "The row “{row}” looks like a row of years, but not all of it could be read. Copy the "
            "table without it, or use Upload a file."
        ),
        "wordsInCells": _(
            "“{text}” is in a column of numbers. Copy only one column of names with the numbers, "
            "or use Upload a file."
        ),
        "byName": _("The first column was read as province names."),
        "newProvinces": _(
            "New provinces: {names}. If one is another spelling of a province that you have, undo "
            "the paste and correct it."
        ),
        "skipped": _("Left out, because totals would count the area twice: {names}."),
        "notPasted": _("Nothing was pasted."),
        "tooTall": _(
            "You copied {count} rows, but only {room} fit from this cell down. Copy the province "
            "names too, and missing provinces will be added."
        ),
        "tooWide": _("You copied {count} columns, but only {room} years fit from this cell on."),
        "badYear": _(
            "The column “{year}” is not a year of this inventory. Leave it out, or change the "
            "years under Settings."
        ),
        "yearTwice": _("The year {year} is in two columns."),
        "nameTwice": _("“{name}” is in two rows."),
        "noName": _("Row {row} of what you copied has numbers but no province name."),
        "whichRow": _(
            "“{name}” has several rows here. Paste its numbers into the right row, without the "
            "name."
        ),
        "needNames": _(
            "There are no provinces yet. Copy the province names together with the areas."
        ),
        "rowExists": _("That row is already in the table."),
    }

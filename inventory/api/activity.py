"""Inventories, seasons and harvested areas."""

from dataclasses import replace
from typing import Annotated, Any
from uuid import UUID

from ninja import Field, Query, Router, Schema

from inventory.activity.areas import AreaEdit, save_areas
from inventory.activity.places import save_season
from inventory.api.base import LARGEST_PAGE, Name, Paging, Request, Strict, explained, inventory_of
from inventory.api.schemas import (
    Amount,
    Changed,
    Farming,
    Why,
    Year,
    region_of,
    season_of,
    stated,
    writable,
)
from inventory.ledger.models import Inventory, Season
from inventory.ledger.quantities import AREA_UNCERTAINTY
from inventory.ledger.vocabulary import NotationKey, SeasonType
from inventory.spreadsheets.problems import BadInput

router = Router()


class InventoryOut(Schema):
    uid: UUID
    name: str
    party: str
    first_year: int
    last_year: int
    method: str
    status: str
    revision: int


class Places(InventoryOut):
    regions: list[str]
    seasons: list[str]


class AreaIn(Farming):
    year: Year
    region: Name = Field(description="A name that matches none is added as a province.")
    area_ha: Annotated[
        Amount | NotationKey | None,
        explained("Give a number without quotes, or NO, NE, NA, IE or C."),
    ] = Field(description="Hectares or a notation key. null removes the area.")
    version: int | None = Field(
        None, description="As last read. It is needed to change a saved area."
    )


class AreaOut(AreaIn):
    season: str
    source: str | None


class AreasIn(Why):
    season: Name
    uncertainty_pct: Annotated[float, Field(ge=0, le=AREA_UNCERTAINTY.highest)] | None = None
    areas: list[AreaIn] = Field(max_length=LARGEST_PAGE)


class AreasOut(Schema):
    count: int
    items: list[AreaOut]


class SeasonIn(Strict):
    name: Name
    season_type: SeasonType = SeasonType.SINGLE


@router.get(
    "/inventories", response=list[InventoryOut], summary="The inventories that you can read"
)
def inventories(request: Request) -> Any:
    return Inventory.objects.readable_by(request.auth).order_by("pk")


@router.get(
    "/inventories/{uid}", response=Places, summary="One inventory, with its provinces and seasons"
)
def inventory(request: Request, uid: UUID) -> Any:
    found = inventory_of(request, uid)
    return vars(found) | {
        name: list(getattr(found, name).values_list("name", flat=True))
        for name in ("regions", "seasons")
    }


@router.post("/inventories/{uid}/seasons", response=Changed, summary="Add a season")
def add_season(request: Request, uid: UUID, body: SeasonIn) -> Any:
    save_season(
        inventory=writable(request, uid),
        season=Season(name=body.name, season_type=body.season_type.value),
        by=request.auth,
    )
    return {"changed": 1}


@router.get("/inventories/{uid}/areas", response=AreasOut, summary="Harvested areas")
def areas(
    request: Request,
    uid: UUID,
    paging: Query[Paging],
    year: Year | None = None,
    region: Name = "",
    season: Name = "",
) -> Any:
    found = inventory_of(request, uid)
    wanted = {
        "year": year,
        "region": region and region_of(found, region),
        "season": season and season_of(found, season),
    }
    rows = found.harvestedareas.filter(**{name: value for name, value in wanted.items() if value})
    items = [
        stated(one.practice)
        | {
            "year": one.year,
            "region": one.region.name,
            "season": one.season.name,
            "area_ha": one.amount,
            "version": one.changed_in_id,
            "source": one.source and one.source.citation,
        }
        for one in rows.select_related("region", "season", "source").order_by("pk")[paging.part]
    ]
    return {"count": rows.count(), "items": items}


@router.post(
    "/inventories/{uid}/areas",
    response=Changed,
    summary="Add, change or remove areas of one season, all or none",
)
def write_areas(request: Request, uid: UUID, body: AreasIn) -> Any:
    found = writable(request, uid)
    edits = [
        AreaEdit(
            one.region,
            one.year,
            "" if one.area_ha is None else getattr(one.area_ha, "value", one.area_ha),
            one.practice(f"areas.{at}"),
            one.version,
        )
        for at, one in enumerate(body.areas)
    ]
    try:
        count = save_areas(
            inventory=found,
            season=season_of(found, body.season),
            edits=edits,
            by=request.auth,
            reason=body.reason,
            citation=body.source,
            uncertainty_pct=body.uncertainty_pct,
        )
    except BadInput as refused:
        # The services know an area by its position, and a new province by no place at all.
        fields = {str(at): f"areas.{at}" for at in range(len(edits))} | {"names": "areas.region"}
        refused.problems = [
            replace(one, key=fields.get(one.key, one.key)) for one in refused.problems
        ]
        raise
    return {"changed": count}

"""How numbers, times and links are shown. Every template has these tags."""

import math
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode

from django import template

from inventory.spreadsheets import numbers

register = template.Library()
NOTHING = "–"


@register.filter
def fixed(value: float | None, places: int = 2) -> str:
    """Grouped, to a number of decimals; a small value gets more, so that it never reads as zero."""
    if value is None or not isinstance(value, int | float) or math.isnan(value):
        return NOTHING
    if 0 < abs(value) < 10 ** (1 - places):
        places = 1 - math.floor(math.log10(abs(value)))
    return f"{value:,.{places}f}"


@register.filter
def exact(value: float | None) -> str:
    """As it was entered."""
    if not isinstance(value, int | float) or math.isnan(value):
        return NOTHING
    return numbers.plain(value)


@register.filter
def moment(value: datetime) -> str:
    return f"{value.astimezone(UTC):%Y-%m-%d %H:%M} UTC"


@register.simple_tag(takes_context=True)
def page(context: template.Context, name: str, *args: Any, **query: Any) -> str:
    """The address of a page of the current inventory."""
    given = {key: value for key, value in query.items() if value not in ("", None)}
    return context["inventory"].url(name, *args) + (f"?{urlencode(given)}" if given else "")


def year_ranges(years: Iterable[int]) -> str:
    """1990, 1991, 1992 and 1995 as "1990–1992, 1995"."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)

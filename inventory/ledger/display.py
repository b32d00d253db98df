"""How numbers, times and links are shown. Every template has these tags."""

import math
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode

from django import template
from django.utils.translation import gettext_lazy as _

from inventory.spreadsheets import numbers
from inventory.spreadsheets.problems import Problem

register = template.Library()
NOTHING = "–"
PAGE_NAMES = {
    "places": _("Provinces and seasons"),
    "areas": _("Harvested areas"),
    "shares": _("Practice shares"),
    "conditions": _("Growing conditions"),
    "coverage": _("Time series"),
    "next": _("Next submission"),
    "weather": _("Weather"),
    "scenarios": _("Scenarios"),
    "variety": _("Variety index"),
    "upload": _("Upload a file"),
    "factors": _("Own factors"),
    "library": _("Defaults"),
    "methods": _("Method by province"),
    "compare": _("Compare methods"),
    "runs": _("All runs"),
    "results": _("Results"),
    "confidential": _("Confidential land"),
    "exports": _("Downloads"),
    "texts": _("Your paragraphs"),
    "national-totals": _("National totals"),
    "overview": _("Overview"),
    "uncertainty": _("Uncertainty"),
    "quality": _("Automatic checks"),
    "statistics": _("Independent statistics"),
    "comparisons": _("Comparisons"),
    "recalculations": _("Recalculations"),
    "plan": _("QA/QC plan"),
    "review": _("Review"),
    "history": _("By action"),
    "audit": _("Every change"),
    "settings": _("Settings"),
    "members": _("Members"),
}
LISTED_PLACES = 40
LISTED_MESSAGES = 500


@register.filter
def fixed(value: float | None, places: int = 2) -> str:
    """Grouped, to a number of decimals; a small value gets more, so that it never reads as zero."""
    if value is None or not isinstance(value, int | float) or math.isnan(value):
        return NOTHING
    if 0 < abs(value) < 10 ** (1 - places):
        places = 1 - math.floor(math.log10(abs(value)))
    return f"{value:,.{places}f}"


@register.filter
def percent(fraction: float | None) -> str:
    return f"{fraction:.1%}" if isinstance(fraction, int | float) else NOTHING


@register.filter
def signed(value: float | None, places: int = 2) -> str:
    return (
        f"+{fixed(value, places)}"
        if isinstance(value, int | float) and value > 0
        else fixed(value, places)
    )


@register.filter
def change(fraction: float | None) -> str:
    return f"{round(fraction, 3) + 0:+.1%}" if isinstance(fraction, int | float) else NOTHING


@register.filter
def exact(value: float | None) -> str:
    """As it was entered."""
    if not isinstance(value, int | float) or math.isnan(value):
        return NOTHING
    return numbers.plain(value)


@register.filter
def shown(value: object) -> object:
    """A cell of a table whose columns may hold numbers or text."""
    return value if not isinstance(value, float) else "" if math.isnan(value) else f"{value:,.12g}"


@register.filter
def moment(value: datetime) -> str:
    return f"{value.astimezone(UTC):%Y-%m-%d %H:%M} UTC"


@register.simple_tag(takes_context=True)
def page(context: template.Context, name: str, *args: Any, **query: Any) -> str:
    """The address of a page of the current inventory."""
    given = {key: value for key, value in query.items() if value not in ("", None)}
    return context["inventory"].url(name, *args) + (f"?{urlencode(given)}" if given else "")


@register.filter
def year_ranges(years: Iterable[int]) -> str:
    """1990, 1991, 1992 and 1995 as "1990–1992, 1995"."""
    runs: list[list[int]] = []
    for year in sorted(set(years)):
        if runs and year == runs[-1][1] + 1:
            runs[-1][1] = year
        else:
            runs.append([year, year])
    return ", ".join(str(first) if first == last else f"{first}–{last}" for first, last in runs)


@register.filter
def page_name(name: str) -> str:
    return str(PAGE_NAMES[name])


@register.filter
def by_message(problems: Iterable[Problem]) -> list[dict[str, Any]]:
    """Problems gathered under their message, so that one cause reads as one."""
    found: dict[tuple[str, str], list[str]] = {}
    for problem in problems:
        found.setdefault((str(problem.message), problem.key), []).extend(
            filter(None, [problem.place])
        )
    groups = [
        {
            "message": message,
            "key": key,
            "places": places[:LISTED_PLACES],
            "more": len(places[LISTED_PLACES:]),
        }
        for (message, key), places in found.items()
    ]
    if more := len(groups[LISTED_MESSAGES:]):
        return [*groups[:LISTED_MESSAGES], {"message": _("…and %(count)d more.") % {"count": more}}]
    return groups

"""The whole history, filtered, and as rows for export."""

import datetime
from collections.abc import Iterator
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory.ledger.differences import describe, tracked_models
from inventory.ledger.forms import DayField
from inventory.ledger.models import Change, Inventory
from inventory.ledger.scope import lineage

ALL = ("", gettext_lazy("All"))


class AuditForm(forms.Form):
    person = forms.ChoiceField(label=gettext_lazy("Person"), required=False)
    first_day = DayField(label=gettext_lazy("From (UTC)"), required=False)
    last_day = DayField(label=gettext_lazy("To (UTC)"), required=False)
    region = forms.TypedChoiceField(label=gettext_lazy("Province"), coerce=int, required=False)
    kind = forms.ChoiceField(label=gettext_lazy("Kind of record"), required=False)
    # Only what came after this change set.
    after = forms.IntegerField(
        required=False, widget=forms.HiddenInput, min_value=0, max_value=2**62
    )

    def __init__(self, data: Any, inventory: Inventory) -> None:
        super().__init__(data)
        self.inventory = inventory
        names = (
            inventory.change_sets.order_by("by_name").values_list("by_name", flat=True).distinct()
        )
        kinds = [
            (kind, str(capfirst(model._meta.verbose_name)))
            for kind, model in tracked_models().items()
        ]
        offered: dict[str, list[Any]] = {
            "person": [(name, name) for name in names],
            "region": list(inventory.regions.values_list("pk", "name")),
            "kind": sorted(kinds, key=lambda pair: pair[1]),
        }
        for name, choices in offered.items():
            self.fields[name].choices = [ALL, *choices]  # type: ignore[attr-defined]

    def changes(self) -> QuerySet[Change]:
        """Newest first. A region includes its parts."""
        if not self.is_valid():
            return Change.objects.none()
        given = self.cleaned_data
        wanted = {
            "change_set__by_name": given["person"],
            "kind": given["kind"],
            "change_set__gt": given["after"],
        }
        for name, test, time in (
            ("first_day", "gte", datetime.time.min),
            ("last_day", "lte", datetime.time.max),
        ):
            if given[name]:
                wanted[f"change_set__at__{test}"] = datetime.datetime.combine(
                    datetime.date.fromisoformat(given[name]), time, datetime.UTC
                )
        if given["region"]:
            parents = self.inventory.region_parents()
            wanted["region_id__in"] = [
                pk for pk in parents if given["region"] in lineage(pk, parents)
            ]
        found = Change.objects.filter(
            change_set__inventory=self.inventory,
            **{name: value for name, value in wanted.items() if value},
        )
        return found.order_by("-pk")


def history_rows(inventory: Inventory, changes: QuerySet[Change]) -> Iterator[list[object]]:
    """A header, and then a row for each field that changed."""
    yield [
        _("When (UTC)"),
        _("Who"),
        _("Action"),
        _("Why"),
        _("Kind of record"),
        _("Record"),
        _("Change"),
        _("Field"),
        _("Old"),
        _("New"),
    ]
    actions = {
        pk: [f"{at.astimezone(datetime.UTC):%Y-%m-%d %H:%M:%S}", *rest]
        for pk, at, *rest in inventory.change_sets.values_list(
            "pk", "at", "by_name", "action", "reason"
        )
    }
    for change in changes.filter(change_set__lte=max(actions)).iterator(2000):
        found = describe(change)
        for fields in found.fields or [("", "", "")]:
            yield [*actions[change.change_set_id], found.kind, found.label, found.verb, *fields]

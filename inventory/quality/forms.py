import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from inventory.accounts.models import User
from inventory.ledger.forms import (
    SCOPE,
    SCOPE_GROUP,
    ChangeForm,
    DayField,
    LineField,
    QuantityField,
    RecordForm,
    ScopedForm,
    TextField,
)
from inventory.ledger.models import Inventory
from inventory.ledger.quantities import AREA, Quantity
from inventory.ledger.vocabulary import NotationKey
from inventory.quality.models import Task
from inventory.quality.services import statistics_version

PRODUCTION = Quantity("production_t", _("Production of paddy"), "t", 1e9, _("Is it in kg?"))


class StatisticsForm(ChangeForm):
    citation = ScopedForm.base_fields["citation"]

    def __init__(self, data: Any, inventory: Inventory) -> None:
        super().__init__(data, initial={"version": statistics_version(inventory)})
        saved = {one.year: one for one in inventory.statistics.select_related("source")}
        self.lines = []
        for year in reversed(inventory.years):
            names = [f"{quantity.name}_{year}" for quantity in (AREA, PRODUCTION)]
            for name, quantity in zip(names, (AREA, PRODUCTION), strict=True):
                self.fields[name] = field = QuantityField(
                    quantity, initial=getattr(saved.get(year), quantity.name, None)
                )
                field.widget.attrs["aria-label"] = f"{quantity.heading}, {year}"
            self.lines.append((year, [self[name] for name in names], saved.get(year)))

    def figures(self) -> dict[int, tuple[float | None, float | None]]:
        return {
            year: (self.cleaned_data[area.name], self.cleaned_data[produced.name])
            for year, (area, produced), _saved in self.lines
        }


class ExplanationForm(ScopedForm):
    copied = (*SCOPE, "notation_key", "text")
    layout = [("", ("notation_key", "text")), SCOPE_GROUP]

    notation_key = forms.ChoiceField(
        label=_("Notation key"),
        choices=[(key, f"{key}: {key.label}") for key in (NotationKey.NE, NotationKey.IE)],
    )
    text = TextField(
        label=_("Explanation"),
        help_text=_("For NE, why it is not estimated. For IE, where it is included, and why."),
    )
    citation = locator = None  # type: ignore[assignment]


class TextForm(ChangeForm):
    text = TextField(label=_("Explanation"))
    reason = None  # type: ignore[assignment]


class TaskForm(RecordForm):
    copied = ("title", "person", "due")

    title = TextField(label=_("What is to be checked"))
    person: "forms.ModelChoiceField[User]" = forms.ModelChoiceField(
        None, label=_("Who"), required=False, empty_label=_("Any compiler or lead")
    )
    due = DayField(label=_("By when"), required=False)
    reason = None  # type: ignore[assignment]

    def __init__(self, data: Any, task: Task, inventory: Inventory) -> None:
        super().__init__(data, task)
        self.fields["person"].queryset = User.objects.filter(membership__inventory=inventory)  # type: ignore[attr-defined]


class QueryForm(forms.Form):
    subject = LineField(label=_("Which value or page it is about"), max_length=500)
    text = TextField(label=_("What is wrong or unclear"))
    is_blocking = forms.BooleanField(
        label=_("It must be settled before approval"), required=False, initial=True
    )
    page = LineField(required=False, max_length=1000, widget=forms.HiddenInput)

    def clean_page(self) -> str:
        """It must stay below the inventory's own address."""
        page: str = self.cleaned_data["page"]
        return "" if re.search(r"(?:\.|%2e){2}|\\", page.partition("?")[0], re.IGNORECASE) else page


class StepForm(ChangeForm):
    reason = LineField(label=_("Note"), required=False, max_length=2000)
    own_work = forms.BooleanField(
        label=_("I am approving my own work. This will be recorded."), required=False
    )

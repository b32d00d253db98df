"""Marking land whose figures may not be published."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _

from inventory.activity.models import Confidentiality
from inventory.ledger.access import Request, inventory_view
from inventory.ledger.editing import form_page, posted, remove_page
from inventory.ledger.forms import SCOPE, SCOPE_GROUP, ScopedForm, TextField
from inventory.ledger.journal import WRITERS, changing
from inventory.ledger.models import Inventory
from inventory.ledger.scope import check_scope


class ConfidentialityForm(ScopedForm):
    copied = (*SCOPE, "note")
    layout = [SCOPE_GROUP]

    note = TextField(label=_("Why it is confidential"), rows=2)
    citation = locator = reason = None  # type: ignore[assignment]


@inventory_view("activity")
def listed(request: Request, inventory: Inventory) -> HttpResponse:
    return render(
        request, "activity/confidential.html", {"rows": inventory.confidentialities.all()}
    )


@inventory_view("activity", get=WRITERS)
def add(request: Request, inventory: Inventory) -> HttpResponse:
    form = ConfidentialityForm(posted(request), Confidentiality(inventory=inventory), inventory)

    def save() -> None:
        with changing(inventory, request.user, str(_("Marked land as confidential"))) as journal:
            check_scope(form.edited())
            journal.save(form.record)

    return form_page(
        request,
        form,
        save,
        back=inventory.url("confidential"),
        title=_("Mark land as confidential"),
    )


@inventory_view("activity", get=WRITERS)
def remove(request: Request, inventory: Inventory, pk: int) -> HttpResponse:
    return remove_page(
        request,
        get_object_or_404(inventory.confidentialities, pk=pk),
        inventory.url("confidential"),
    )

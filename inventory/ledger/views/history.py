from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from inventory.ledger.access import Request, inventory_view
from inventory.ledger.differences import describe
from inventory.ledger.editing import paged
from inventory.ledger.models import Change, Inventory


@inventory_view("history")
def history(request: Request, inventory: Inventory) -> HttpResponse:
    rows = paged(request, inventory.change_sets.order_by("-pk"), 50)
    changes = Change.objects.filter(change_set__in=[row.pk for row in rows])
    counts = dict(changes.values_list("change_set").annotate(Count("pk")))
    entries = [(row, counts.get(row.pk, 0)) for row in rows]
    return render(request, "ledger/history.html", {"rows": rows, "entries": entries})


@inventory_view("history")
def change_set(request: Request, inventory: Inventory, pk: int) -> HttpResponse:
    action = get_object_or_404(inventory.change_sets, pk=pk)
    rows = paged(request, action.changes.order_by("pk"))
    context = {"action": action, "rows": rows, "differences": [describe(row) for row in rows]}
    return render(request, "ledger/change_set.html", context)

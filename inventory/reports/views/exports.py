import io

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.text import slugify

from inventory.ledger.access import Request, inventory_view
from inventory.ledger.models import Inventory
from inventory.reports.views.runs import CalculateForm, run_of
from inventory.reports.workbook import workbook_bytes
from inventory.reports.workbook.cover import cover_of_run
from inventory.runs.services import reported_run
from inventory.spreadsheets.problems import BadInput


@inventory_view("exports")
def exports(request: Request, inventory: Inventory) -> HttpResponse:
    context = {"run": reported_run(inventory), "calculate": CalculateForm(None, inventory)}
    return render(request, "reports/exports.html", context)


@inventory_view("exports")
def workbook(request: Request, inventory: Inventory, number: int) -> HttpResponseBase:
    run = run_of(inventory, number)
    try:
        content = workbook_bytes(run.result, cover_of_run(run))
    except BadInput as refused:
        messages.error(request, str(refused))
        return redirect(inventory.url("exports"))
    name = slugify(inventory.name, allow_unicode=True)[:60] or "inventory"
    return FileResponse(
        io.BytesIO(content), as_attachment=True, filename=f"{name}-run-{number}.xlsx"
    )

import io
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from inventory.accounts.models import NumberFormat
from inventory.imports import uploads
from inventory.imports.choices import Choices
from inventory.imports.table import StrataTable, read_strata
from inventory.imports.template import template_bytes
from inventory.ledger.access import Request, inventory_view
from inventory.ledger.editing import attempt, posted
from inventory.ledger.forms import ChangeForm, LineField
from inventory.ledger.journal import WRITERS
from inventory.ledger.models import Inventory
from inventory.ledger.vocabulary import WaterRegime
from inventory.spreadsheets.encodings import LEGACY
from inventory.spreadsheets.limits import MAX_FILE_BYTES
from inventory.spreadsheets.problems import BadInput

SAMPLE_ROWS = 8


class FileForm(forms.Form):
    file = forms.FileField(label=_("File"), help_text=_("Excel, OpenDocument or CSV, up to 50 MB."))


class OptionsForm(forms.Form):
    number_format = forms.ChoiceField(
        label=_("Numbers are written as"),
        required=False,
        choices=[("", _("As the file shows")), *NumberFormat.choices],
    )
    encoding = forms.ChoiceField(
        label=_("Encoding of a CSV file"),
        required=False,
        choices=[("", _("As the file shows")), ("utf-8", "UTF-8"), *LEGACY.items()],
    )
    sheet = LineField(label=_("Sheet of a workbook"), required=False)


class ConfirmForm(ChangeForm):
    citation = LineField(
        label=_("Source of this file"),
        required=False,
        max_length=2000,
        help_text=_("Author or office, year and title. The file itself is kept with it."),
    )


@inventory_view("activity", get=WRITERS)
def choose_file(request: Request, inventory: Inventory) -> HttpResponse:
    form, received = FileForm(posted(request), request.FILES or None), []

    def receive() -> None:
        file = form.cleaned_data["file"]
        content = file.read(MAX_FILE_BYTES + 1)
        received.append(
            uploads.receive(inventory=inventory, name=file.name, content=content, by=request.user)
        )

    if attempt(form, receive):
        return redirect(inventory.url("upload-preview", received[0].pk))
    return render(request, "imports/upload.html", {"form": form})


@inventory_view("activity", get=WRITERS)
def preview(request: Request, inventory: Inventory, pk: int) -> HttpResponse:
    upload = inventory.uploads.filter(pk=pk, by=request.user).first()
    if upload is None:
        messages.info(request, _("That file has already been saved, or has waited too long."))
        return redirect(inventory.url("upload"))
    options, form = OptionsForm(request.GET), ConfirmForm(posted(request))
    context: dict[str, Any] = {"upload": upload, "options": options, "form": form}
    try:
        table = read_strata(
            bytes(upload.content), Choices(**options.cleaned_data) if options.is_valid() else None
        )

        def confirm() -> None:
            count = uploads.confirm(
                upload, table, citation=form.cleaned_data["citation"], **form.why()
            )
            messages.success(request, _("The file was saved. Records changed: %d.") % count)

        if attempt(form, confirm):
            return redirect(inventory.url("areas"))
        context["preview"] = changes = uploads.preview(upload, table)
        form.data["version"] = form.initial["version"] = changes.version  # type: ignore[index]
        context |= _reading(table)
    except BadInput as refused:
        context["problems"] = refused.problems
    found = context.get("problems") or context["warnings"]
    context["ask_options"] = any(request.GET.values()) or any(
        p.key in options.fields for p in found
    )
    return render(request, "imports/preview.html", context)


def _reading(table: StrataTable) -> dict[str, Any]:
    rows = table.rows
    sample = [
        {**row, "number": number + 1, "water_regime": WaterRegime(row["water_regime"]).label}
        for number, row in zip(rows.index, rows.head(SAMPLE_ROWS).to_dict("records"), strict=False)
    ]
    return {
        "warnings": table.warnings,
        "row_count": len(rows),
        "sample": sample,
        "columns": list(table.layout.positions),
        "year_totals": list(rows.groupby("year")["area_ha"].sum(min_count=1).items()),
    }


@inventory_view("activity")
def template(request: Request, inventory: Inventory) -> FileResponse:
    content = io.BytesIO(template_bytes(inventory))
    return FileResponse(content, as_attachment=True, filename="strata-template.xlsx")

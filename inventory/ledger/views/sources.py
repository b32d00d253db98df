from django import forms
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from inventory.ledger import sources
from inventory.ledger.access import Request, inventory_view
from inventory.ledger.editing import form_page, paged, posted, remove_page
from inventory.ledger.forms import LineField, RecordForm
from inventory.ledger.journal import WRITERS
from inventory.ledger.models import Inventory, Source
from inventory.spreadsheets.limits import MAX_FILE_BYTES


class SourceForm(RecordForm):
    copied = ("citation", "note")

    citation = LineField(
        label=gettext_lazy("Citation"),
        max_length=2000,
        help_text=gettext_lazy(
            "Author or office, year and title: enough for a reviewer to find it."
        ),
    )
    note = forms.CharField(
        label=gettext_lazy("Note"), required=False, widget=forms.Textarea({"rows": 3})
    )
    file = forms.FileField(
        label=gettext_lazy("File"),
        required=False,
        help_text=gettext_lazy(
            "The report or table itself, up to 50 MB. It cannot be replaced later."
        ),
    )

    def attachment(self) -> tuple[str, bytes] | None:
        file = self.cleaned_data.get("file")
        return (file.name, file.read(MAX_FILE_BYTES + 1)) if file else None


@inventory_view("sources")
def source_list(request: Request, inventory: Inventory) -> HttpResponse:
    return render(request, "ledger/sources.html", {"rows": paged(request, inventory.sources.all())})


@inventory_view("sources", get=WRITERS)
def edit(request: Request, inventory: Inventory, pk: int | None = None) -> HttpResponse:
    source = get_object_or_404(inventory.sources, pk=pk) if pk else Source()
    form = SourceForm(posted(request), source, files=request.FILES or None)
    if source.file_sha256:
        del form.fields["file"]

    def save() -> None:
        sources.save_source(
            inventory=inventory,
            source=form.edited(),
            by=request.user,
            attachment=form.attachment(),
            **form.why(),
        )

    title = _("Edit a source") if pk else _("Add a source")
    return form_page(request, form, save, back=inventory.url("sources"), title=title)


@inventory_view("sources", get=WRITERS)
def remove(request: Request, inventory: Inventory, pk: int) -> HttpResponse:
    return remove_page(
        request, get_object_or_404(inventory.sources, pk=pk), inventory.url("sources")
    )


@inventory_view("sources")
def download(request: Request, inventory: Inventory, pk: int) -> FileResponse:
    source = get_object_or_404(inventory.sources.exclude(file_sha256=""), pk=pk)
    path = sources.file_path(source.file_sha256)
    if not path.is_file():
        raise Http404
    # Never shown in the browser: an uploaded page must not run as one of ours.
    return FileResponse(
        path.open("rb"),
        as_attachment=True,
        filename=source.file_name,
        content_type="application/octet-stream",
    )

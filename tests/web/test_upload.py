import io

import openpyxl
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.building import table_text
from tests.web.pages import opened_form, send, text


def upload(client, inventory, content, name="strata.csv"):
    content = content if isinstance(content, bytes) else content.encode()
    return client.post(inventory.url("upload"), {"file": SimpleUploadedFile(name, content)}).url


def test_the_template_can_be_filled_in_and_uploaded(web, inventory, build):
    build.season()
    build.region("=North")
    book = openpyxl.load_workbook(io.BytesIO(web.get(inventory.url("template")).getvalue()))
    book.active["D2"], book.active["E2"] = "flood_prone", 100_000
    book.save(filled := io.BytesIO())
    preview = upload(web, inventory, filled.getvalue(), "filled.xlsx")
    assert "Harvested area 1 0 0" in text(web.get(preview))
    assert not inventory.harvestedareas.exists()
    send(web, preview, citation="Yearbook")
    assert build.emissions() == {2022: 16}
    kept = web.get(inventory.url("source-file", inventory.sources.get(citation="Yearbook").pk))
    assert kept.getvalue() == filled.getvalue()


def test_the_preview_shows_old_and_new_and_replacing_needs_a_reason(web, inventory, build):
    build.area()
    preview = upload(web, inventory, table_text({"region": "North", "area_ha": 50_000}))
    assert "Harvested area (ha) 100000 50000" in text(web.get(preview))
    assert "A reason is needed" in text(send(web, preview))
    send(web, preview, reason="Revised")
    assert build.emissions() == {2020: 10}


def test_a_change_since_the_preview_stops_the_confirmation(web, inventory, build):
    build.area()
    preview = upload(web, inventory, table_text({"region": "North", "area_ha": 50_000}))
    form = opened_form(web, preview) | {"reason": "Revised"}
    build.area(amount=200_000)
    assert "has changed since the preview" in text(web.post(preview, form))
    assert build.emissions() == {2020: 40}


def test_an_unclear_number_is_settled_without_uploading_again(web, inventory):
    preview = upload(web, inventory, table_text({"area_ha": "1.250"}))
    assert "could be 1250 or 1.25" in text(web.get(preview))
    send(web, preview + "?number_format=comma")
    assert inventory.harvestedareas.get().area_ha == 1250


def test_a_bad_file_offers_no_confirmation(web, inventory):
    preview = upload(web, inventory, table_text({}, {"area_ha": -1}))
    page = text(web.post(preview))
    assert "Row 3, column D (area_ha): -1 ha is negative" in page
    assert "Confirm" not in page
    assert not inventory.regions.exists()


def test_confirming_twice_saves_once(web, inventory):
    preview = upload(web, inventory, table_text({}))
    form = opened_form(web, preview)
    web.post(preview, form)
    assert "already been saved" in text(web.post(preview, form, follow=True))

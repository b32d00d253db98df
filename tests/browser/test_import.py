from playwright.sync_api import expect

TABLE = """3 Provinsi,,,
,"Luas Panen, Produksi, dan Produktivitas Padi Menurut Provinsi",,
,Luas Panen (ha),Produktivitas (ku/ha),Produksi (ton)
,2024,2024,2024
BARAT,301234.5,55.1,1659802
TENGAH,41876.25,52.5,219850
TIMUR,156889.25,45.9,720122
INDONESIA,500000,52,2599774
"""


def upload(user, content):
    user.go("Activity data", "Upload a file")
    file = {"name": "padi.csv", "mimeType": "text/csv", "buffer": content.encode("utf-8-sig")}
    user.page.get_by_label("File", exact=True).set_input_files(file)


def test_from_a_published_table_to_a_national_total(user):
    user.create_inventory(2024, 2024, "Daily factors (IPCC 2019)", "Southeast Asia")
    upload(user, TABLE)
    user.press("Show the preview")
    user.sees("Total of the rows above (1): A8 INDONESIA")
    user.sees("2024: 500,000.00")
    user.submit("Confirm and save", {"Source of this file": "Statistics office (2025)"})
    expect(user.page.locator("#grid tfoot td")).to_have_text("500 000")
    user.go("Practice shares", "Add shares")
    user.fill(
        {"Water regime": "Irrigated, not split", "Share of the area (%)": 100},
        user.page.locator(".share-line").first,
    )
    user.press("Save")
    user.go("Results")
    user.press("Calculate")
    assert user.number("#total-ch4") == round(1.22 * 0.60 * 1.22 * 102 * 500_000 / 1e6, 2)
    user.page.locator("tbody td.number a").last.click()
    user.go("See it in the file")
    expect(user.page.locator("td.marked")).to_have_text("41876.25")


def test_a_long_import_shows_its_progress(user):
    user.create_inventory(1991, 2020)
    rows = (
        f"Place {n},{','.join(str(1000 + (n * 37 + y * y) % 499) for y in range(30))}"
        for n in range(500)
    )
    upload(user, "\n".join([f"Area (ha),{','.join(map(str, range(1991, 2021)))}", *rows]))
    # Playwright cannot look into a page that is waiting for the next, so the page reports itself.
    shown = []
    user.page.on("console", lambda message: shown.append(message.text))
    user.page.evaluate("""() => {
        const box = document.getElementById("progress");
        const watcher = new MutationObserver(() => box.hidden || console.log(box.innerText));
        watcher.observe(box, {childList: true, subtree: true});
    }""")
    user.press("Show the preview")
    user.sees("Rows: 15000")
    assert any("the records" in words or "the history" in words for words in shown), shown

from tests.fieldwork.trials import concentrations


def test_from_concentrations_to_the_national_total_and_back(user):
    user.create_inventory(2020, 2020)
    user.add_places(["North"], "Wet")
    user.paste(user.cell("North", 2020), [100_000])
    user.press("Save")
    user.sees("Areas changed: 1")
    user.go("Practice shares", "Add shares")
    flooded = {"Water regime": "Irrigated, continuously flooded"}
    user.fill(flooded | {"Share of the area (%)": 100}, user.page.locator(".share-line").first)
    user.press("Save")
    user.go("Results")
    user.press("Calculate")
    assert user.number("#total-ch4") == 20

    user.go("Field studies", "New study")
    user.submit("Save", {"Name": "Station"})
    user.go("Add a season")
    user.submit(
        "Save",
        {"Name": "Wet 2020", "Transplanting or flooding": "2020-06-01", "Harvest": "2020-09-09"},
    )
    user.go("Upload measurements")
    content = concentrations({"East": 9, "Middle": 10, "West": 11}).encode()
    user.page.get_by_label("File", exact=True).set_input_files(
        {"name": "lab.csv", "mimeType": "text/csv", "buffer": content}
    )
    user.press("Show the preview")
    user.sees("Closures: 90")
    user.press("Confirm and save")
    user.go("Site and seasons", "Edit Main treatment")
    user.submit("Save", flooded)
    user.go("Season totals", "Make a factor")
    user.page.get_by_label("Station · Wet 2020 · Main treatment").check()
    user.press("Work it out")
    assert user.number("#value") == 24
    user.submit("Propose it to a lead", {"Justification": "The only station in the north"})
    user.submit("Accept", {"Reason for your decision": "Checked with the laboratory"})
    user.go("Results")
    user.page.get_by_role("button", name="Calculate").first.click()
    user.sees("Run 2")
    assert user.number("#total-ch4") == 24

    user.page.locator("#total-ch4").click()
    user.go("See the measurements", "Station · Wet 2020 · Main treatment", "9.000")
    assert user.number("#flux") == 9
    user.go("See it in the file")
    user.sees("F2, F3, F4, F5")

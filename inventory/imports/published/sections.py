"""Labels that stand among a table's rows: headings, and seasons or regimes under a province."""

from django.utils.translation import gettext as _

from inventory.imports.published.dimensions import Dimension, Shape
from inventory.imports.published.meanings import meaning_of, place_name

# A heading holds until the next heading of its kind.
KINDS = ("year", "measure", "crop", "season", "regime", "period")


def _heads(text: str, kind: str) -> bool:
    meaning = meaning_of(text)
    # Acre is also a state of Brazil.
    is_unit = bool(meaning.area_unit) and not meaning.rest and text.lower() != "acre"
    if kind == "measure":
        return bool(meaning.measure) or is_unit
    return meaning.is_category and bool(getattr(meaning, kind))


def add_sections(shape: Shape) -> None:
    block, headings, unknown = shape.block, [""] * len(shape.block.rows), [""]
    for at, row in enumerate(block.rows):
        cells = block.sheet.rows[row][block.columns.start : block.columns.stop]
        unknown.append(unknown[-1])
        if len(cells) - cells.count("") == 1:
            alone = next(d for d in shape.dimensions if block.cell(row, d.column) != "")
            text = alone.labels[at]
            if any(_heads(text, kind) for kind in KINDS) and not (
                alone.role == "values" and text.isdecimal()
            ):
                headings[at] = text
                block.skipped.add(row)
            elif alone.role != "values":
                unknown[-1] = text
    if unknown[-1]:
        shape.dimensions.append(
            Dimension("section", _("Headings between the rows"), "other", "rows", unknown[1:])
        )
    for region in shape.with_role("region"):
        if region.axis == "rows":
            _untangle(shape, region, headings)
    added: list[list[str]] = []
    for kind in KINDS if any(headings) else ():
        current, labels = "", []
        for text in headings:
            current = text if text and _heads(text, kind) else current
            labels.append(current)
        if current and labels not in added:
            added.append(labels)
            title = _("Headings between the rows")
            shape.dimensions.append(Dimension(f"section {kind}", title, "words", "rows", labels))


def _untangle(shape: Shape, region: Dimension, headings: list[str]) -> None:
    """The column of provinces may also hold seasons or regimes, with numbers of their own."""
    labels = region.labels
    # Those labels recur, so a very long list need not be searched whole.
    categories = {
        text for text in set(labels[:3000]) if meaning_of(place_name(text)[0]).is_category
    }
    valued = [
        any(cell != "" for cell in cells)
        for cells in zip(*map(shape.block.column, shape.value_columns), strict=True)
    ]
    rows = [at for at, text in enumerate(labels) if text in categories and valued[at]]
    if len(rows) < 2:
        return
    names = [
        text for text in labels if text and text not in categories and not meaning_of(text).is_total
    ]
    if len(set(names)) < len(names):
        # The provinces recur, so each category heads a list of them, and its number is their total.
        for at in rows:
            headings[at], labels[at] = labels[at], _("Total")
        return
    inner, above, has_own_row = [""] * len(labels), "", False
    for at, text in enumerate(labels):
        if text in categories and valued[at]:
            inner[at], labels[at] = text, above
        elif (
            at
            and inner[at - 1]
            and meaning_of(text).is_total
            and not (has_own_row or meaning_of(text).rest)
        ):
            labels[at] = above
        elif text:
            above, has_own_row = text, valued[at]
    if not names:
        region.role = "ignore"
    shape.dimensions.append(
        Dimension("inner", _("Labels under each province"), "words", "rows", inner)
    )

"""Writing tables as the sheets of a workbook."""

from inventory.reports.workbook.pages import Book
from inventory.submission.blocks import Table


def write_sheet(book: Book, table: Table) -> None:
    page = book.page(table.sheet)
    note = " ".join(filter(None, [book.mark and f"{book.mark}.", table.note]))
    first = page.start_table(
        table.title, note, [(column.heading, column.width) for column in table.columns]
    )
    styles = [
        "box wrap left" if column.places is None else f"box places{column.places}"
        for column in table.columns
    ]
    for row, values in enumerate(table.rows, first):
        for column, value in enumerate(values):
            page.put(row, column, value, styles[column])
        page.fit(
            row,
            [
                (value if isinstance(value, str) else "", width)
                for value, width in zip(values, page.widths, strict=True)
            ],
        )

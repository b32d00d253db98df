"""Exports, as another program reads them."""

import csv
import io

import docx
import openpyxl

from inventory.submission.files import write_export


def exported(run, kind):
    write_export(run, kind, output := io.BytesIO())
    return output.getvalue()


def sheets(content):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=True)


def words(content):
    document = docx.Document(io.BytesIO(content))
    cells = (cell.text for table in document.tables for row in table.rows for cell in row.cells)
    return "\n".join(
        [
            *(
                part.text
                for part in (*document.sections[0].header.paragraphs, *document.paragraphs)
            ),
            *cells,
        ]
    )


def records(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))

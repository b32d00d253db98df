import textwrap

from inventory.imports.choices import Choices
from inventory.imports.layout import open_book
from inventory.imports.published.reading import read_published, taken_rows


def read(content, **choices):
    if isinstance(content, str):
        content = textwrap.dedent(content).lstrip("\n").encode()
    return read_published(open_book(content, Choices(**choices)), Choices(**choices))


def areas(content, **choices):
    """{"year region season regime": hectares}, from a reading without problems."""
    reading = read(content, **choices)
    assert not reading.problems, list(map(str, reading.problems))
    return {
        " ".join(
            filter(None, [str(row.year or ""), row.region, row.season, row.practice.water_regime])
        ): row.amount
        for row in taken_rows(reading)
    }


def questions(content, **choices):
    return {problem.key: str(problem) for problem in read(content, **choices).problems}

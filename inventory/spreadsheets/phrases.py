"""Finding words in labels, whatever their case, accents and script."""

import re
import unicodedata
from functools import cache, lru_cache


@cache
def _folded(char: str) -> str:
    if char.isdecimal():
        return str(unicodedata.decimal(char))
    if unicodedata.category(char) == "No":
        return char
    base = unicodedata.normalize("NFKD", char)[0]
    plain = (base if base.isascii() else char).lower()[0]
    return {"đ": "d", "_": " ", "–": "-", "—": "-", "’": "'", "‘": "'"}.get(plain, plain)


@lru_cache(maxsize=65_536)
def fold(text: str) -> str:
    """Lower case, Latin digits, no accents. The length stays, so a match locates the original."""
    return text.lower().replace("_", " ") if text.isascii() else "".join(map(_folded, text))


def any_of(phrases: str) -> str:
    """A pattern for folded text, from alternatives between bars, each of which may be a pattern.

    Latin phrases match whole words only. Other scripts may not put spaces between words.
    """
    latin: list[str] = []
    others: list[str] = []
    for phrase in sorted(re.split(r"\s*\|\s*", phrases.strip()), key=len, reverse=True):
        (latin if phrase.isascii() else others).append(phrase.replace(" ", "[ .-]*"))
    whole_words = [f"(?<![a-z])(?:{'|'.join(latin)})(?![a-z])"] if latin else []
    return f"(?:{'|'.join(whole_words + others)})"


def blank_out(text: str, span: tuple[int, int]) -> str:
    return text[: span[0]] + " " * (span[1] - span[0]) + text[span[1] :]

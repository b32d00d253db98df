"""Numbers as they are written around the world, read without guessing."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from django.utils.translation import gettext as _

POINT, COMMA = "point", "comma"


def _pattern(decimal: str, group: str) -> re.Pattern[str]:
    # Groups of three, or the Indian groups of two before a last group of three.
    grouped = (
        rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+|[1-9]\d?(?:[{group} ]\d{{2}})+[{group} ]\d{{3}}"
    )
    fraction = rf"[{decimal}]\d"
    return re.compile(rf"[+-]?(?:(?:\d+|{grouped})(?:{fraction}*)?|{fraction}+)(?:[eE][+-]?\d+)?")


_PATTERNS = {POINT: _pattern(".", ","), COMMA: _pattern(",", ".")}
_DIGITS = {POINT: str.maketrans("", "", ", '"), COMMA: str.maketrans(",", ".", ". '")}
_SIGNS = str.maketrans("−’٫٬", "-'. ")


class UnreadableNumber(ValueError):
    """The message quotes the text and says how to mend it."""


class AmbiguousNumber(UnreadableNumber):
    """The text is one number with a decimal point, and another with a decimal comma."""


@lru_cache(maxsize=65_536)
def _readings(text: str) -> dict[str, float]:
    """The text's value in each format that can read it. `float` knows every script's digits."""
    # NFKC would turn the footnote mark of "120²" into a digit.
    if any(unicodedata.category(char) == "No" for char in text):
        return {}
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS).strip().removeprefix("'")
    text = "".join(str(unicodedata.decimal(char, char)) for char in text)
    values = {
        style: float(text.translate(_DIGITS[style])) + 0.0
        for style, pattern in _PATTERNS.items()
        if pattern.fullmatch(text)
    }
    return {style: value for style, value in values.items() if math.isfinite(value)}


def is_number(text: str) -> bool:
    return bool(_readings(text))


def is_ambiguous(text: str) -> bool:
    return len(set(_readings(text).values())) > 1


def settle_format(texts: Iterable[str]) -> str:
    """The format that most of the telling numbers among these use, or "" if none tells."""
    votes = Counter(next(iter(found)) for found in map(_readings, texts) if len(found) == 1)
    return votes.most_common(1)[0][0] if votes else ""


def read_number(text: str, style: str = "", *, small: bool = False) -> float:
    """Read a number with a decimal point, a decimal comma, or (style "") whichever it shows.

    `small` says that the quantity is never in the thousands, which settles "1.250" as 1.25.
    """
    found = _readings(text)
    if not found:
        raise UnreadableNumber(_("“%(text)s” is not a number.") % {"text": text[:60]})
    if style in found:
        return found[style]
    if style:
        message = (
            _("“%(text)s” does not fit the number format in use, which is 1,234.5 (decimal point).")
            if style == POINT
            else _(
                "“%(text)s” does not fit the number format in use, which is 1.234,5 (decimal "
                "comma)."
            )
        )
        raise UnreadableNumber(message % {"text": text})
    smaller, larger = min(found.values(), key=abs), max(found.values(), key=abs)
    if smaller != larger and not small:
        raise AmbiguousNumber(
            _("“%(text)s” could be %(larger)s or %(smaller)s. Choose the number format.")
            % {"text": text, "larger": plain(larger), "smaller": plain(smaller)}
        )
    return smaller


def plain(value: float, style: str = POINT) -> str:
    """A number without grouping or padding, as a user would type it."""
    text = f"{value:.15g}"
    return text.replace(".", ",") if style == COMMA else text

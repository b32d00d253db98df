"""Faults of the computer, not of the program or of the input, put into words."""

import errno
import sqlite3

from django.db import InterfaceError, OperationalError
from django.utils.translation import gettext as _


def outage(error: BaseException | None) -> str:
    """Empty for any other error."""
    text = str(error).lower()
    is_database = isinstance(error, OperationalError | InterfaceError | sqlite3.OperationalError)
    is_full = isinstance(error, OSError) and error.errno in (
        errno.ENOSPC,
        errno.EDQUOT,
        errno.EFBIG,
    )
    if is_full or (
        is_database
        and any(words in text for words in ("disk is full", "no space left", "disk i/o"))
    ):
        return _(
            "The server's disk is full, or cannot be written to. This action was not saved, and "
            "what was saved before is safe. Make room, and try again."
        )
    if is_database:
        return _(
            "The database cannot be reached, or is busy. What was saved before is safe. Try again "
            "in a moment."
        )
    return ""

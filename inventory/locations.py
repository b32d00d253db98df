"""Where the program's own files are, and where it keeps the user's data."""

import os
import secrets
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# A wheel carries templates, static files, fixtures and docs inside the package.
RESOURCES = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent


def data_dir() -> Path:
    """Outside the program's folder by default, so that replacing the program keeps the data."""
    chosen = os.environ.get("PADDYLEDGER_DATA_DIR")
    return Path(chosen).expanduser().resolve() if chosen else Path.home() / "paddyledger-data"


def secret_key() -> str:
    """The installation's key, or nothing before `prepare_data_dir` has run."""
    try:
        return (data_dir() / "secret_key").read_text(encoding="ascii").strip()
    except OSError:
        return ""


def prepare_data_dir() -> None:
    data_dir().mkdir(parents=True, exist_ok=True, mode=0o700)
    if not secret_key():
        path = data_dir() / "secret_key"
        path.touch(mode=0o600)
        path.write_text(secrets.token_urlsafe(50), encoding="ascii")

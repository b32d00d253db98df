"""Empty databases for the benchmark, and for the tests that start a real server."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit


def postgres_server() -> str:
    """Where databases may be made and dropped. Empty if there is no such server."""
    return os.environ.get("PADDYLEDGER_TEST_DATABASE_URL", "")


def administer(statement: str) -> None:
    import psycopg

    with psycopg.connect(postgres_server(), autocommit=True) as connection:
        connection.execute(statement)


@contextmanager
def scratch_database(copy_of: str = "") -> Iterator[str]:
    """Gives its DATABASE_URL. `copy_of` is that of another."""
    name = f"scratch_{secrets.token_hex(6)}"
    administer(f"CREATE DATABASE {name} TEMPLATE {urlsplit(copy_of).path[1:] or 'template0'}")
    try:
        yield urlsplit(postgres_server())._replace(path=name).geturl()
    finally:
        administer(f"DROP DATABASE {name} WITH (FORCE)")

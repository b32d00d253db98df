from contextlib import nullcontext

import pytest

from benchmarks.databases import postgres_server, scratch_database
from tests.installation import Installation


@pytest.fixture
def installation(tmp_path):
    """Empty, on the engine that the other tests are using."""
    database = scratch_database() if postgres_server() else nullcontext("")
    with database as url, Installation(tmp_path / "site", url) as found:
        yield found


@pytest.fixture
def on_sqlite(tmp_path):
    with Installation(tmp_path / "laptop") as found:
        yield found

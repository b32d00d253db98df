"""The product's settings, kept away from any real data."""

import atexit
import os
import shutil
import tempfile

os.environ["PADDYLEDGER_DATA_DIR"] = tempfile.mkdtemp(prefix="paddyledger-tests-")
atexit.register(shutil.rmtree, os.environ["PADDYLEDGER_DATA_DIR"], ignore_errors=True)

for name in ("URL", "PROXY", "ALLOWED_HOSTS", "IDLE_MINUTES", "QUICK_AREAS", "LOG_LEVEL"):
    os.environ.pop(f"PADDYLEDGER_{name}", None)
os.environ["DATABASE_URL"] = os.environ.get("PADDYLEDGER_TEST_DATABASE_URL", "")

from inventory.settings import *  # noqa: E402, F403

# A command that a test starts must not reach that server's own database.
del os.environ["DATABASE_URL"]
SECRET_KEY = "for tests only"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

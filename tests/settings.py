"""The product's settings, kept away from any real data."""

import atexit
import os
import shutil
import tempfile

os.environ["PADDYLEDGER_DATA_DIR"] = tempfile.mkdtemp(prefix="paddyledger-tests-")
atexit.register(shutil.rmtree, os.environ["PADDYLEDGER_DATA_DIR"], ignore_errors=True)

from inventory.settings import *  # noqa: E402, F403

SECRET_KEY = "for tests only"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

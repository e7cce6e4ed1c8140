"""The portal's settings, with a throw-away data folder and a fast password hash."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="eupnea-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
os.environ["EUPNEA_DATA_DIR"] = _folder
os.environ.pop("REDIS_URL", None)
os.environ["DATABASE_URL"] = os.environ.get("EUPNEA_TEST_POSTGRES", "")

from webapp.config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache"}}

"""The product's settings, in a home of their own and with quick password hashing."""

import atexit
import os
import shutil
import tempfile

os.environ["TARIFARIO_HOME"] = tempfile.mkdtemp(prefix="tarifario-test-")
atexit.register(shutil.rmtree, os.environ["TARIFARIO_HOME"], ignore_errors=True)

from config.settings import *  # noqa: E402, F403
from config.settings import BASE_DIR, DATABASES  # noqa: E402
from config.translations import compile_translations  # noqa: E402

compile_translations(BASE_DIR / "locale")
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client would list all the static files.
WHITENOISE_AUTOREFRESH = True
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    # One connection serves every test, and by default it keeps only 128 statements compiled.
    DATABASES["default"]["OPTIONS"]["cached_statements"] = 4000

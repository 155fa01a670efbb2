"""Where state is kept: the database and the files."""

from typing import Any

from django.core.exceptions import ImproperlyConfigured

from .base import HOME, INSTALLED_APPS, env

_BAD_URL = "DATABASE_URL should look like postgres://user:password@host/name. Leave it unset to use SQLite."
# Without recursive triggers, REPLACE would remove a frozen row unchecked.
_PRAGMAS = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA recursive_triggers=ON"

# Seconds. An act that has waited this long for locks is answered as busy.
LONGEST_WAIT = 8
# Seconds. PostgreSQL ends the connection of an act that holds locks and sends nothing for this long.
LONGEST_STALL = env.int("LONGEST_STALL", 60)


def _sqlite() -> dict[str, Any]:
    # A transaction takes the write lock as it begins, so two never act on the same stale read.
    options = {"transaction_mode": "IMMEDIATE", "timeout": LONGEST_WAIT, "init_command": _PRAGMAS}
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "tarifario.sqlite3", "OPTIONS": options}


def _postgresql(url: str) -> dict[str, Any]:
    """The driver reads the URL, so it means just what it means to psql."""
    import psycopg

    try:
        given = psycopg.conninfo.conninfo_to_dict(url)
    except psycopg.Error:
        # The driver's message would quote the password.
        raise ImproperlyConfigured(_BAD_URL) from None
    if not given.get("dbname"):
        raise ImproperlyConfigured(_BAD_URL)
    keepalives = {"keepalives_idle": 10, "keepalives_interval": 5, "keepalives_count": 3}
    return {
        "ENGINE": "config.postgresql",
        "NAME": given.pop("dbname"),
        **{name.upper(): given.pop(name, "") for name in ("user", "password", "host", "port")},
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
        # An act reads after waiting for its locks, and must see what was committed meanwhile.
        "OPTIONS": {
            "connect_timeout": 10,
            **keepalives,
            **given,
            # A prepared statement belongs to a session, which a pooler does not keep.
            "prepare_threshold": None,
            "isolation_level": psycopg.IsolationLevel.READ_COMMITTED,
        },
    }


_url = env.str("DATABASE_URL", "").strip()
DATABASES = {"default": _postgresql(_url) if _url else _sqlite()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = HOME / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

# With PostgreSQL the files go in the database too, so that a host keeps nothing of its own.
_STORES = {"disk": "operations.storages.DiskStorage", "database": "operations.storages.DatabaseStorage"}
_store = env.str("FILE_STORAGE", "") or ("database" if _url else "disk")
if _store not in _STORES and "." not in _store:
    raise ImproperlyConfigured("FILE_STORAGE is “disk”, “database”, or the dotted path of a Django storage class.")
STORAGES = {
    "default": {"BACKEND": _STORES.get(_store, _store), "OPTIONS": env.json("FILE_STORAGE_OPTIONS", default={})},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
INSTALLED_APPS.append("operations")

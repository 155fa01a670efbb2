"""An empty, migrated database to copy, since migrating takes longer than most test files.

It is made once for a run. SQLite's is also kept for the next run, in this checkout, under a digest of all that made it.
"""

import hashlib
import os
import shutil
import sqlite3
import sys
from contextlib import closing
from importlib import metadata

import grimp
from django.db import connection
from django.db.backends.signals import connection_created

from tests.installation import POSTGRES, ROOT
from tests.postgres import database_name, replace_database
from tests.shared import made_once

SQLITE_FILE = "tarifario.sqlite3"
KEPT = ROOT / ".pytest_cache/migrated"


def sources():
    """The migrations, the settings, the triggers' code, and every module of the project that those import."""
    packages = [marker.parent.name for marker in ROOT.glob("*/__init__.py") if marker.parent.name != "tests"]
    graph = grimp.build_graph(*packages, cache_dir=None)
    modules = {name for name in graph.modules if ".migrations." in name} | {"config.settings", "common.guards"}
    modules = modules.union(*map(graph.find_upstream_modules, modules))
    places = [ROOT.joinpath(*name.split(".")) for name in sorted(modules)]
    return [place / "__init__.py" if place.is_dir() else place.with_suffix(".py") for place in places]


def digest():
    libraries = sorted(f"{each.name} {each.version}" for each in metadata.distributions())
    files = [(str(path), path.read_bytes()) for path in sources()]
    return hashlib.sha256(repr([sys.version, sqlite3.sqlite_version, libraries, files]).encode()).hexdigest()


def _migrate(installation):
    if POSTGRES:
        installation.manage("migrate")
        return
    database, kept = installation.home / SQLITE_FILE, KEPT / f"{digest()}.sqlite3"
    if kept.exists():
        shutil.copy(kept, database)
        return
    installation.manage("migrate")
    KEPT.mkdir(parents=True, exist_ok=True)
    for outdated in set(KEPT.glob("*.sqlite3")) - {kept}:
        outdated.unlink(missing_ok=True)
    partial = kept.with_suffix(f".{os.getpid()}")
    with closing(sqlite3.connect(partial)) as copy:
        _copy_sqlite(database, copy)
    partial.replace(kept)


def _copy_sqlite(path, target):
    with closing(sqlite3.connect(path)) as source:
        source.backup(target)


def _original():
    return made_once("migrated", _migrate)


def migrated(installation):
    """Gives a new installation on this run's kind of database its tables, so that `setup` finds them done."""
    original = _original()
    if POSTGRES:
        replace_database(POSTGRES, installation.environment["DATABASE_URL"], original.environment["DATABASE_URL"])
    else:
        installation.home.mkdir(mode=0o700, exist_ok=True)
        with closing(sqlite3.connect(installation.home / SQLITE_FILE)) as copy:
            _copy_sqlite(original.home / SQLITE_FILE, copy)
    return installation


def begin_from_migrated():
    """Makes the test database that Django is about to create a copy, with nothing left to migrate."""
    original = _original()
    if POSTGRES:
        connection.settings_dict["TEST"]["TEMPLATE"] = database_name(original.environment["DATABASE_URL"])
        return

    def load(connection, **_):
        connection_created.disconnect(load)
        _copy_sqlite(original.home / SQLITE_FILE, connection.connection)

    connection_created.connect(load, weak=False)

"""Keeps a migrated SQLite database from one run to the next, since migrating takes longer than most test files."""

import hashlib
import os
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

from django.db import connection
from django.db.backends.signals import connection_created

ROOT = Path(__file__).resolve().parent.parent


def _kept_at():
    sources = [ROOT / "requirements.txt", *sorted(ROOT.glob("*/migrations/*.py"))]
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
    return Path(tempfile.gettempdir(), f"tarifario-migrated-{os.getuid()}-{digest}.sqlite3")


class MigratedDatabase:
    def __init__(self):
        self.path = _kept_at()
        if connection.vendor == "sqlite" and self.path.exists():
            connection_created.connect(self._load)

    def _load(self, connection, **_):
        connection_created.disconnect(self._load)
        with closing(sqlite3.connect(self.path)) as kept:
            kept.backup(connection.connection)

    def keep(self):
        if connection.vendor == "sqlite" and not self.path.exists():
            partial = self.path.with_suffix(f".{os.getpid()}")
            with closing(sqlite3.connect(partial)) as kept:
                connection.connection.backup(kept)
            partial.replace(self.path)

"""Moves a test's SQLite database from memory to a file, where other connections and threads can meet it."""

import sqlite3
from contextlib import closing, contextmanager
from unittest.mock import patch

import pytest
from django.db import connection, connections

from tests.installation import POSTGRES

needs_sqlite = pytest.mark.skipif(bool(POSTGRES), reason="is about SQLite's one writer")


@contextmanager
def on_disk(folder):
    """With all that the test has made so far. Within the block, transactions really commit."""
    path = folder / "register.sqlite3"
    path.write_bytes(connection.connection.serialize())
    in_memory = connections["default"]
    with patch.dict(connections.settings, default=in_memory.settings_dict | {"NAME": path}):
        connections["default"] = connections.create_connection("default")
        try:
            connection.ensure_connection()
            yield path
        finally:
            connection.close()
            connections["default"] = in_memory


@contextmanager
def write_lock_held(path):
    with closing(sqlite3.connect(path, isolation_level=None)) as writer:
        writer.execute("BEGIN IMMEDIATE")
        yield

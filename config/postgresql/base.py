"""Django's PostgreSQL backend, made safe behind a pooler that gives each transaction another connection."""

from typing import Any

from django.db.backends.postgresql import base


class DatabaseWrapper(base.DatabaseWrapper):
    def chunked_cursor(self) -> Any:
        """Outside a transaction, a cursor on the server belongs to a session, which a pooler does not keep for us."""
        return super().chunked_cursor() if self.in_atomic_block or not self._is_pooled() else self.cursor()

    def _is_pooled(self) -> bool:
        """A pooler greets its client with a process id of its own making."""
        with self.cursor() as cursor:
            cursor.execute("SELECT pg_backend_pid()")
            return bool(cursor.fetchone()[0] != self.connection.info.backend_pid)

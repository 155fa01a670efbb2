"""Which migrations the database has had."""

from collections.abc import Iterable

from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

Key = tuple[str, str]


def applied_migrations() -> list[Key]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def require_known(migrations: Iterable[Key], holder: str) -> None:
    """Data from a later release is left alone: this one would misread it."""
    loader = MigrationLoader(None)
    known = {key for each, migration in loader.disk_migrations.items() for key in (each, *migration.replaces)}
    if unknown := sorted(set(migrations) - known):
        raise CommandError(
            f"{holder} comes from a later release: this one lacks the migration {'.'.join(unknown[0])}. "
            "Install that release or a later one."
        )

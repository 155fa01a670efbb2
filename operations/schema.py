"""The tables of any release, by the migrations that it had."""

from collections.abc import Iterable

from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.core.management.base import CommandError
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.migrations.state import ProjectState
from django.utils.translation import gettext as _

Key = tuple[str, str]


def applied_migrations() -> list[Key]:
    return sorted(MigrationRecorder(connection).applied_migrations())


def require_known(migrations: Iterable[Key], holder: str) -> None:
    """Data from a later release is left alone: this one would misread it."""
    loader = MigrationLoader(None)
    known = {key for each, migration in loader.disk_migrations.items() for key in (each, *migration.replaces)}
    if unknown := sorted(set(migrations) - known):
        refusal = _(
            "%(holder)s comes from a later release: this one lacks the migration %(migration)s. "
            "Install that release or a later one."
        )
        raise CommandError(refusal % {"holder": holder, "migration": ".".join(unknown[0])})


def _targets(loader: MigrationLoader, migrations: Iterable[Key]) -> list[Key]:
    """The last of these in each app. One that was since squashed counts through the migration that replaces it."""
    had = set(migrations)
    had |= {key for key, squashed in loader.replacements.items() if had.issuperset(squashed.replaces)}
    had &= loader.graph.nodes.keys()
    graph = loader.graph.node_map
    return sorted(key for key in had if not any(later.key in had for later in graph[key].children))


def state_after(migrations: Iterable[Key]) -> ProjectState:
    loader = MigrationLoader(connection)
    return loader.project_state(_targets(loader, migrations))


def _settle(*_progress: object) -> None:
    """As a commit would between migrations: PostgreSQL alters no table that has checks pending."""
    if connection.vendor == "postgresql":
        connection.check_constraints()


def migrate_forward() -> None:
    """To this release, within the caller's transaction."""
    executor = MigrationExecutor(connection, _settle)
    executor.migrate(executor.loader.graph.leaf_nodes())
    ContentType.objects.clear_cache()
    # With nothing left to apply, it only runs what follows a migration: the guards and the permissions.
    call_command("migrate", verbosity=0, interactive=False)


def migrate_to(migrations: list[Key]) -> ProjectState:
    """Builds in an empty database the tables that just these would leave, without going through each of them."""
    # The loader picks a squashed migration or its parts by what the database has had, so show it these first.
    recorder = MigrationRecorder(connection)
    for key in migrations:
        recorder.record_applied(*key)
    state = state_after(migrations)
    with connection.schema_editor() as editor:
        for model in state.apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
    return state


def drop_tables() -> None:
    """Ours only: the database may hold others."""
    every = state_after(applied_migrations()).apps.get_models(include_auto_created=True)
    ours = {model._meta.db_table for model in every} | {MigrationRecorder.Migration._meta.db_table}
    with connection.schema_editor() as editor:
        for table in sorted(ours.intersection(connection.introspection.table_names())):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})

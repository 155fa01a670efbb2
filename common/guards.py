"""Database triggers that keep frozen rows frozen, whatever code or console tries to change them.

A model lists its `guards`. They are not in migrations, because SQLite drops a table's triggers whenever a
migration rebuilds it: they are lifted before migrating and installed again afterwards.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db import connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

MESSAGE = "This record is frozen and cannot be changed"
_PREFIX = "frozen_"


@dataclass(frozen=True)
class Guard:
    operation: str
    # SQL about the OLD and NEW rows: the operation is refused while it holds.
    when: str = "1 = 1"


APPEND_ONLY = (Guard("UPDATE"), Guard("DELETE"))


def frozen_while(condition: str) -> tuple[Guard, ...]:
    """Refuse adding, changing or removing a row while `condition` holds; `{row}` stands for the row."""
    old, new = condition.format(row="OLD"), condition.format(row="NEW")
    return Guard("INSERT", new), Guard("UPDATE", f"({old}) OR ({new})"), Guard("DELETE", old)


def _statements(connection: BaseDatabaseWrapper) -> Iterator[str]:
    tables = set(connection.introspection.table_names())
    for model in apps.get_models():
        table = model._meta.db_table
        if model._meta.proxy or table not in tables:
            continue
        for guard in getattr(model, "guards", ()):
            name = f"{_PREFIX}{table}_{guard.operation.lower()}"
            trigger = f"CREATE TRIGGER {name} BEFORE {guard.operation} ON {table} FOR EACH ROW"
            if connection.vendor == "sqlite":
                yield f"{trigger} WHEN {guard.when} BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
                continue
            refuse = f"RAISE EXCEPTION '{MESSAGE}' USING ERRCODE = 'integrity_constraint_violation'"
            row = "OLD" if guard.operation == "DELETE" else "NEW"
            body = f"IF TG_OP = 'TRUNCATE' OR ({guard.when}) THEN {refuse}; END IF; RETURN {row};"
            yield f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body} END $$"
            yield f"{trigger} EXECUTE FUNCTION {name}()"
            if guard.operation == "DELETE":
                yield f"CREATE TRIGGER {name}_all BEFORE TRUNCATE ON {table} EXECUTE FUNCTION {name}()"


def lift(using: str = "default") -> None:
    connection = connections[using]
    if connection.vendor == "sqlite":
        query, drop = "SELECT name FROM sqlite_master WHERE type = 'trigger'", "DROP TRIGGER {}"
    else:
        query = "SELECT proname FROM pg_proc WHERE pronamespace = current_schema()::regnamespace"
        drop = "DROP FUNCTION {}() CASCADE"
    with connection.cursor() as cursor:
        cursor.execute(query)
        for (name,) in cursor.fetchall():
            if name.startswith(_PREFIX):
                cursor.execute(drop.format(name))


def install(using: str = "default") -> None:
    with transaction.atomic(using), connections[using].cursor() as cursor:
        lift(using)
        for statement in _statements(connections[using]):
            cursor.execute(statement)


def lift_for_migration(using: str, plan: Any = None, **_: Any) -> None:
    if plan:
        lift(using)


def install_after_migration(using: str, **_: Any) -> None:
    install(using)

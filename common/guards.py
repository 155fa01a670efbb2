"""Database triggers that keep frozen rows frozen, whatever code or console tries to change them.

A model lists its `guards`. They are not in migrations, because SQLite drops a table's triggers whenever a
migration rebuilds it: they are lifted before migrating and installed again afterwards.
"""

import hashlib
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


def frozen_columns(*columns: str) -> tuple[Guard, ...]:
    """Refuse removing a row, or changing these columns of it. None of them may be null."""
    return Guard("UPDATE", " OR ".join(f"OLD.{name} <> NEW.{name}" for name in columns)), Guard("DELETE")


def frozen_while(condition: str) -> tuple[Guard, ...]:
    """Refuse adding, changing or removing a row while `condition` holds; `{row}` stands for the row."""
    old = condition.format(row="OLD")
    new = condition.format(row="NEW")
    return Guard("INSERT", new), Guard("UPDATE", f"({old}) OR ({new})"), Guard("DELETE", old)


def _triggers(connection: BaseDatabaseWrapper) -> Iterator[tuple[str, str]]:
    """Each trigger's name and SQL. The name ends in a digest of the rule, so a changed rule is another trigger."""
    tables = set(connection.introspection.table_names())
    for model in apps.get_models():
        table = model._meta.db_table
        if model._meta.proxy or table not in tables:
            continue
        for guard in getattr(model, "guards", ()):
            digest = hashlib.sha256(f"{table} {guard.operation} {guard.when}".encode()).hexdigest()[:8]
            name = f"{_PREFIX}{table[:36]}_{guard.operation.lower()}_{digest}"
            trigger = f"CREATE TRIGGER {name} BEFORE {guard.operation} ON {table} FOR EACH ROW"
            if connection.vendor == "sqlite":
                yield name, f"{trigger} WHEN {guard.when} BEGIN SELECT RAISE(ABORT, '{MESSAGE}'); END"
                continue
            refuse = f"RAISE EXCEPTION '{MESSAGE}' USING ERRCODE = 'integrity_constraint_violation'"
            row = "OLD" if guard.operation == "DELETE" else "NEW"
            body = f"IF TG_OP = 'TRUNCATE' OR ({guard.when}) THEN {refuse}; END IF; RETURN {row};"
            function = f"CREATE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN {body} END $$"
            yield name, f"{function}; {trigger} EXECUTE FUNCTION {name}()"
            if guard.operation == "DELETE":
                yield f"{name}_all", f"CREATE TRIGGER {name}_all BEFORE TRUNCATE ON {table} EXECUTE FUNCTION {name}()"


def _ours(connection: BaseDatabaseWrapper, query: str) -> set[str]:
    with connection.cursor() as cursor:
        cursor.execute(query)
        return {name for (name,) in cursor.fetchall() if name.startswith(_PREFIX)}


def _active(connection: BaseDatabaseWrapper) -> set[str]:
    if connection.vendor == "sqlite":
        return _ours(connection, "SELECT name FROM sqlite_master WHERE type = 'trigger'")
    return _ours(connection, "SELECT tgname FROM pg_trigger WHERE tgenabled = 'O' AND pg_table_is_visible(tgrelid)")


def missing(using: str = "default") -> list[str]:
    """The triggers that someone dropped or disabled."""
    return sorted(dict(_triggers(connections[using])).keys() - _active(connections[using]))


def lift(using: str = "default") -> None:
    connection = connections[using]
    if connection.vendor == "sqlite":
        drops = [f"DROP TRIGGER {name}" for name in _active(connection)]
    else:
        functions = _ours(connection, "SELECT proname FROM pg_proc WHERE pg_function_is_visible(oid)")
        drops = [f"DROP FUNCTION {name}() CASCADE" for name in functions]
    with connection.cursor() as cursor:
        for drop in drops:
            cursor.execute(drop)


def install(using: str = "default") -> None:
    """Touches nothing when all are in place: replacing a trigger would lock its table against the other hosts."""
    connection = connections[using]
    wanted = dict(_triggers(connection))
    if wanted.keys() == _active(connection):
        return
    with transaction.atomic(using), connection.cursor() as cursor:
        lift(using)
        for statement in wanted.values():
            cursor.execute(statement)


def lift_for_migration(using: str, plan: Any = None, **_: Any) -> None:
    if plan:
        lift(using)


def install_after_migration(using: str, **_: Any) -> None:
    install(using)

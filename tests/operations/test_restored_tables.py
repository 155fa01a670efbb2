"""A restore builds its tables in one step. They have to be those that the migrations leave one by one."""

import pytest
from django.db import connection

from tests.installation import Installation
from tests.operations.inside import inside
from tests.operations.release import RELEASES, restored

pytestmark = pytest.mark.slow


def _columns(cursor, table):
    described = connection.introspection.get_table_description(cursor, table)
    facts = ("name", "type_code", "display_size", "precision", "scale", "null_ok", "default", "collation")
    return sorted(str([getattr(column, fact) for fact in facts]) for column in described)


def _constraints(cursor, table):
    """Django's own names for them depend on the way that they came about, and it never looks one up by those."""
    found = connection.introspection.get_constraints(cursor, table).values()
    facts = ("columns", "primary_key", "unique", "foreign_key", "check", "index", "orders", "definition")
    return sorted(str([constraint.get(fact) for fact in facts]) for constraint in found)


def schema():
    with connection.cursor() as cursor:
        tables = connection.introspection.table_names(cursor, include_views=True)
        return {table: _columns(cursor, table) + _constraints(cursor, table) for table in tables}


@pytest.fixture(scope="module")
def after_migrating(furnished):
    return inside(furnished, schema)


def test_a_backup_of_this_release_gets_the_tables_of_its_migrations(furnished, after_migrating, tmp_path):
    furnished.manage("backup", tmp_path / "backup")
    new = Installation(tmp_path / "new")
    new.manage("restore", tmp_path / "backup")
    assert inside(new, schema) == after_migrating


@pytest.mark.parametrize("backup", sorted(RELEASES.glob("*.tar.gz")), ids=lambda path: path.name)
def test_so_does_a_backup_of_each_stored_release(backup, after_migrating, tmp_path):
    assert inside(restored(backup, tmp_path), schema) == after_migrating

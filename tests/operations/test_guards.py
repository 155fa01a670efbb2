"""The database itself refuses, so these tests speak SQL to it."""

import pytest
from django.db import IntegrityError, connection, transaction
from django.test.utils import CaptureQueriesContext

from common import guards
from tests.office import VAN, Office

FROZEN = [
    "accounts_auditentry",
    "policies_document",
    "policies_fact",
    "policies_movement",
    "policies_payment",
    "policies_signingkey",
    "policies_storedpdf",
    "policies_term",
    "policies_windscreenpdf",
    "quotes_quote",
    "tariffs_choice",
    "tariffs_factor",
    "tariffs_ratecell",
    "tariffs_ratetable",
    "tariffs_tariffversion",
]


@pytest.fixture
def sql(clerk):
    desk = Office(clerk)
    policy = desk.insure("gq-2020", VAN, plate="FROZEN1")
    desk.pdf(policy.documents.get(kind="certificate"))
    desk.pdf(f"/documents/{policy.documents.get(kind='certificate')}/windscreen.pdf")
    desk.pay(policy.charges.get(), policy.starts)
    connection.check_constraints()

    def run(statement):
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute(statement)
            return cursor.rowcount

    return run


def update(table):
    with connection.cursor() as cursor:
        column = connection.introspection.get_primary_key_column(cursor, table)
    return f"UPDATE {table} SET {column} = {column}"


def test_the_database_refuses_to_change_or_remove_what_is_frozen(sql):
    for table in FROZEN:
        sqlite = connection.vendor == "sqlite"
        wipe = f"REPLACE INTO {table} SELECT * FROM {table}" if sqlite else f"TRUNCATE {table} CASCADE"
        for statement in (update(table), f"DELETE FROM {table}", wipe):
            with pytest.raises(IntegrityError, match=guards.MESSAGE):
                sql(statement)


@pytest.mark.parametrize(
    "change",
    [
        "policies_cover SET plate = 'OTHER'",
        "policies_cover SET details = '{}'",
        "policies_cover SET insurer_id = insurer_id + 1",
        "policies_policy SET insurer_id = insurer_id + 1",
        "policies_charge SET premium = '1'",
    ],
)
def test_the_database_refuses_to_change_whose_a_derived_row_is(sql, other_insurer, change):
    with pytest.raises(IntegrityError, match=guards.MESSAGE):
        sql(f"UPDATE {change}")


def test_without_the_triggers_it_would_not(sql):
    guards.lift()
    assert all(sql(update(table)) for table in FROZEN)


def test_triggers_in_place_are_left_alone_and_a_lost_one_is_put_back(db):
    with CaptureQueriesContext(connection) as queries:
        guards.install()
    assert not [query for query in queries if not query["sql"].lstrip().startswith("SELECT")]
    guards.lift()
    assert guards.missing()
    guards.install()
    assert guards.missing() == []

"""Entries that wait for the chain. Here the lock only seems taken; tests/operations/test_log_races.py takes it."""

from contextlib import contextmanager
from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from accounts.models import AuditEntry, WaitingEntry
from audit import log
from audit.log import chaining
from common.acts import act, rehearsal
from tests.audit.test_verify_register import tamper, verify
from tests.office import VAN, Office, raise_tariff
from tests.policies.test_history import declare

pytestmark = pytest.mark.django_db


@contextmanager
def chain_taken():
    with patch.object(chaining, "take_if_free", return_value=False):
        yield


def write_entries(*subjects):
    with act():
        log.append(log.entry(log.Action.SETTING_CHANGED, None, subject) for subject in subjects)


def logged(start):
    return list(AuditEntry.objects.filter(subject__startswith=start).order_by("pk").values_list("subject", flat=True))


def test_an_act_comes_after_those_that_waited_before_it():
    with chain_taken():
        write_entries("act 1", "act 2")
        with rehearsal():
            write_entries("act taken back")
        write_entries("act 3")
    assert logged("act") == []
    write_entries("act 4")
    assert logged("act") == ["act 1", "act 2", "act 3", "act 4"]
    assert not WaitingEntry.objects.exists() and verify() == []


def test_a_backlog_costs_each_act_little_and_still_goes_with_no_worker():
    names = [f"act {number}" for number in range(123)]
    with chain_taken():
        write_entries(*names[:120])
    left = []
    for name in names[120:]:
        write_entries(name)
        left.append(WaitingEntry.objects.count())
        assert verify() == []
    assert left == [71, 22, 0]
    assert logged("act") == names


def test_the_worker_chains_a_whole_backlog_and_a_reader_a_part(monkeypatch, operator):
    monkeypatch.setattr(chaining, "CHAINED_AT_ONCE", 3)
    names = [f"act {number}" for number in range(10)]
    with chain_taken():
        write_entries(*names)
    assert "act 2" in Office(operator).read("/log/")
    assert logged("act") == names[:3]
    chaining.chain_waiting()
    assert logged("act") == names and verify() == []


def test_a_free_chain_costs_an_act_two_statements_and_its_lock():
    entries = [log.entry(log.Action.SETTING_CHANGED, None, name) for name in "abc"]
    with CaptureQueriesContext(connection) as statements:
        chaining.store_entries(entries)
    assert len(statements) == 2 + (connection.vendor == "postgresql")


def test_the_register_is_verified_against_waiting_entries_too(alfa, manager):
    with chain_taken():
        policy = alfa.insure("gq-2020", VAN, plate="AB-123")
        alfa.pdf(certificate := policy.documents.first())
        declared = declare(manager, b"holder_id,plate,category,date,claim_date\nH-9,A-1,cargo,2004-01-01,2004-02-01\n")
        raise_tariff("gq-2020", 10, "2030-01-01")
    waiting = set(WaitingEntry.objects.values_list("action", flat=True))
    assert {"policy_issued", "document_printed", "history_declared", "version_published"} <= waiting
    assert verify() == []
    tamper(
        "UPDATE policies_movement SET reason = 'Other'",
        "UPDATE policies_declaredperiod SET claims = '[]'",
        "UPDATE tariffs_tariffversion SET valid_from = '2031-01-01' WHERE number = 2",
        "DELETE FROM policies_storedpdf",
    )
    assert {
        f"{policy}: It differs from what a waiting log entry recorded.",
        f"declaration {declared.pk}: Its rows are not those that were declared.",
        "gq-2020 v2: Its hash or its first day is not the one logged when it was published.",
        f"{certificate}: Its PDF is missing.",
    } <= set(verify())

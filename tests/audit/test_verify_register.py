"""Each change is made behind the application's back: in SQL with the triggers lifted, or on the disk."""

import io

import pytest
from django.core.files.base import ContentFile
from django.core.management import CommandError, call_command
from django.db import connection, transaction

from accounts.models import AuditEntry
from common import guards
from policies.models import StoredPdf
from tests.office import SEAT_600, VAN
from tests.policies.test_history import declare


def verify(*arguments):
    output = io.StringIO()
    try:
        call_command("verify_register", *arguments, stdout=output)
    except CommandError as error:
        assert error.returncode == 1
        return output.getvalue().splitlines()[:-1]
    assert "The register is sound" in output.getvalue()
    return []


def tamper(*statements):
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        guards.lift()
        for statement in statements:
            cursor.execute(statement)
            assert cursor.rowcount
        guards.install()


@pytest.fixture
def policy(alfa, other_insurer, set_today):
    set_today("2021-03-01")
    policy = alfa.insure("gq-2020", VAN, plate="AB-123")
    alfa.pay(policy.charges.first(), "2021-03-01")
    alfa.pdf(policy.documents.first())
    alfa.paid_claim(policy, "2021-03-01")
    alfa.file("es-1964", SEAT_600, "1966-01-01", premium="1")
    return policy


def test_an_untouched_register_is_sound(policy):
    assert verify() == []


QUOTE, POLICY, CERTIFICATE, CLAIM = (f"ALFA-{letter}2021-000001" for letter in "QPCK")
FORGED = '{"holder_name": "Test Holder", "holder_id": "H-1", "plate": "ZZ999"}'
# A statement, the record that has to be named, and words of the cause.
CHANGES = [
    (f"UPDATE quotes_quote SET premium = '1' WHERE number = '{QUOTE}'", QUOTE, "Rated again"),
    (f"UPDATE quotes_quote SET premium = '9999999' WHERE number = '{QUOTE}'", QUOTE, "differs from what log entry"),
    (f"UPDATE quotes_quote SET request = '[]' WHERE number = '{QUOTE}'", QUOTE, "again"),
    ("UPDATE policies_movement SET premium = '1'", POLICY, "differs from what log entry"),
    ("UPDATE policies_charge SET premium = '1'", POLICY, "do not add up"),
    ("UPDATE policies_term SET index_value = '2'", POLICY, "not the price of its quote"),
    ("UPDATE policies_policy SET insurer_id = insurer_id + 1", POLICY, "Its insurer"),
    ("UPDATE policies_cover SET insurer_id = insurer_id + 1", POLICY, "Its insurer"),
    ("UPDATE policies_policy SET holder_name = 'Other'", POLICY, "Its details"),
    ("UPDATE policies_policy SET flags = '[\"voided\"]'", POLICY, "Its flags"),
    ("DELETE FROM policies_flag", POLICY, "Its flags"),
    (f"UPDATE policies_cover SET plate = 'ZZ999', details = '{FORGED}'", POLICY, "its documents name"),
    (f"UPDATE policies_fact SET changes = '{FORGED}'", POLICY, "Its facts"),
    ("UPDATE policies_identifier SET key = 'ZZ999'", POLICY, "another number"),
    ("UPDATE policies_cover SET insured_object_id = holder_id", POLICY, "another number"),
    ("UPDATE policies_charge SET state = 'due'", POLICY, "paid or owed"),
    ("UPDATE policies_payment SET day = '2021-02-01'", POLICY, "differs from what log entry"),
    ("UPDATE policies_claim SET occurred_on = '2021-03-02'", CLAIM, "Its details"),
    ("UPDATE policies_claim SET voided_on = '2021-03-01'", CLAIM, "Its details"),
    ("UPDATE policies_claim SET proven_cause = 'theft'", CLAIM, "Its details"),
    ("UPDATE policies_cover SET until = '2030-01-01'", POLICY, "days of cover"),
    ("UPDATE policies_cover SET plate = 'ZZ999'", POLICY, "another number"),
    ("UPDATE policies_policy SET until = '2030-01-01'", POLICY, "days of cover"),
    ("UPDATE policies_claim SET paid = '0'", CLAIM, "totals"),
    ("UPDATE policies_linetotal SET amount = '1'", "gq-2020 2", "running totals"),
    ("DELETE FROM policies_linetotal WHERE cause <> ''", "gq-2020 2", "running totals"),
    ("UPDATE policies_claimevent SET paid = '5' WHERE kind = 'payment'", CLAIM, "differs from what log entry"),
    ("UPDATE policies_document SET content = '{}'", CERTIFICATE, "differs from what log entry"),
    ("UPDATE policies_storedpdf SET sha256 = 'a'", CERTIFICATE, "not the one logged"),
    ("DELETE FROM policies_storedpdf", CERTIFICATE, "PDF is missing"),
    ("DELETE FROM policies_document WHERE kind = 'schedule'", "ALFA-S2021-000001", "its record is missing"),
    ("UPDATE policies_claim SET number = 'ALFA-K2021-000002'", "ALFA-K2021-000002", "never given out"),
    ("UPDATE accounts_auditentry SET actor = 'other' WHERE sequence = 7", "Log entry 7", "its digest"),
    ("UPDATE accounts_auditentry SET details = '[]' WHERE sequence = 7", "Log entry 7", "its digest"),
    ("DELETE FROM accounts_auditentry WHERE sequence = 7", "Log entry 7", "missing"),
    ("DELETE FROM accounts_auditentry WHERE action = 'policy_issued'", f"{POLICY} issue", "no entry"),
    ("UPDATE tariffs_ratecell SET figure = '1'", "gq-2020 v1", "tables and rules differ"),
    ("UPDATE tariffs_tariffversion SET valid_from = '1900-01-01'", "gq-2020 v1", "first day"),
    ("UPDATE tariffs_tariffversion SET document = '{}'", "gq-2020 v1", "does not match its hash"),
]


def test_a_changed_row_is_named(policy, subtests):
    for statement, named, cause in CHANGES:
        with subtests.test(statement), transaction.atomic():
            tamper(statement)
            faults = verify()
            assert any(fault.startswith(f"{named}: ") and cause in fault for fault in faults), faults
            transaction.set_rollback(True)
    assert verify() == []


def test_one_changed_byte_of_a_pdf_is_named_and_nothing_else(policy):
    file = StoredPdf.objects.get().file
    with file.open("rb") as stream:
        altered = ContentFile(stream.read().replace(b"%PDF", b"%PDG"))
    file.storage.delete(file.name)
    assert verify() == [f"{CERTIFICATE}: Its PDF is missing."]
    file.storage.save(file.name, altered)
    assert verify() == [f"{CERTIFICATE}: Its PDF does not match its hash."]


def test_evidence_that_was_swapped_or_lost_is_named(alfa, policy):
    claim = alfa.claim(policy, "2021-03-01", attachment=ContentFile(b"A storm", "report.txt"))
    assert verify() == []
    file, fault = (
        claim.events.get().attachment,
        f"{claim}: The attachment report.txt is missing, or does not match its hash.",
    )
    file.storage.delete(file.name)
    assert verify() == [fault]
    file.storage.save(file.name, ContentFile(b"A calm"))
    assert verify() == [fault]


def test_a_claim_taken_out_of_a_declared_history_is_named(manager):
    declared = declare(manager, b"holder_id,plate,category,date,claim_date\nH-9,A-1,cargo,2004-01-01,2004-02-01\n")
    assert verify() == []
    tamper("UPDATE policies_declaredperiod SET claims = '[]'")
    assert verify() == [f"declaration {declared.pk}: Its rows are not those that were declared."]


def test_a_dropped_trigger_is_named(db):
    guards.lift()
    assert any(fault.startswith("frozen_accounts_auditentry_update_") for fault in verify())


def test_the_loss_of_the_last_entry_shows(policy):
    last = AuditEntry.objects.first().sequence
    tamper(f"DELETE FROM accounts_auditentry WHERE sequence = {last}")
    assert f"Log entry {last}: It is missing." in verify()


def test_a_chain_rewritten_whole_is_caught_by_a_head_noted_earlier(policy):
    last = AuditEntry.objects.first()
    head = f"{last.sequence}:{last.digest}"
    assert verify("--head", head) == []
    last.actor = "other"
    digest = last.digest_after(AuditEntry.objects.get(sequence=last.sequence - 1).digest)
    tamper(f"UPDATE accounts_auditentry SET actor = 'other', digest = '{digest}' WHERE sequence = {last.sequence}")
    assert verify() == []
    assert verify("--head", head) == [
        f"Log entry {last.sequence}: It is not the one that was noted: the log has been rewritten."
    ]

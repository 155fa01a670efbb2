"""Issuing and renewing many policies in one act gives what one at a time gives, for less work."""

import random
import re
from collections import Counter
from contextlib import contextmanager
from datetime import date, timedelta
from io import StringIO
from types import SimpleNamespace
from unittest.mock import Mock

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.models.signals import post_init
from django.test.utils import CaptureQueriesContext

from common import acts, batches
from common.acts import NotAllowed, rehearsal
from common.inserts import insert
from common.locks import Busy, Rank
from common.models import SharedPart
from policies.history import declarations
from policies.models import Cover, Document, Policy
from policies.timeline import opening
from policies.timeline.due import renew_due
from policies.timeline.issuing import Contract, issue_policies, issue_policy
from policies.timeline.renewing import RenewalOrder, renew_policies, renew_policy
from quotes.filing import Proposal, file_quotes
from quotes.insured import Insured
from tariffs.shipping.shipped import install_example_index_values
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST
from tests.office import LORRY


@pytest.fixture(autouse=True)
def _index_values(db):
    install_example_index_values()


def orders(clerk, plates, request=LORRY_REQUEST):
    insured = [Insured("Test Holder", "H-1", plate=plate) for plate in plates]
    quotes = file_quotes([Proposal(request, insured=each) for each in insured], clerk)
    return list(zip(quotes, map(Contract, insured), strict=True))


def as_stored():
    return [
        (
            (policy.number, policy.until, policy.flags, policy.insured_object_id is not None),
            [(each.kind, each.total, each.quote.request) for each in policy.movements.all()],
            [(each.due_on, each.total, each.unpaid) for each in policy.charges.all()],
            [(each.number, each.content | {"hour": ""}) for each in policy.documents.all()],
            sorted(policy.identifiers.values_list("kind", "key", "former")),
        )
        for policy in Policy.objects.order_by("number")
    ]


def one_at_a_time(perform, items):
    for item in items:
        try:
            yield perform(*item)
        except NotAllowed as refusal:
            yield refusal


def test_many_are_issued_and_refused_as_they_would_be_one_at_a_time(clerk, beta):
    beta.insure("ve-2003", LORRY, plate="TAKEN-1")
    wanted = orders(clerk, [*(f"L-{n}" for n in range(22)), "TAKEN 1", "L-1O", "", "L-99"])
    wanted += [wanted[0], (wanted[1][0], Contract(Insured("Another", "H-2", plate="L-77")))]
    with rehearsal():
        said = list(map(str, one_at_a_time(lambda *order: issue_policy(*order, clerk), wanted)))
        expected = as_stored()
    assert list(map(str, issue_policies(wanted, clerk))) == said
    assert as_stored() == expected
    assert sum("-P2026-" in each and " " not in each for each in said) == 24


def test_many_are_renewed_as_they_would_be_one_at_a_time(clerk, alfa, beta, set_today):
    policies = issue_policies(orders(clerk, [f"L-{n}" for n in range(5)]), clerk)
    alfa.paid_claim(policies[1], "2026-06-15")
    alfa.cancel(policies[2], "risk_ceased", "2026-07-01")
    beta.insure("ve-2003", LORRY, "2027-06-15", plate="L-3", holder_id="H-9")
    set_today("2027-06-14")
    wanted = [(policy, date(2027, 6, 14)) for policy in policies]
    with rehearsal():
        said = list(map(str, one_at_a_time(lambda *order: renew_policy(*order, clerk), wanted)))
        expected = as_stored()
    assert list(map(str, renew_policies([RenewalOrder(*each) for each in wanted], clerk))) == said
    assert as_stored() == expected
    assert [policy.terms.count() for policy in policies] == [2, 2, 1, 1, 2]
    assert policies[1].movements.last().premium > policies[0].movements.last().premium


def test_more_policies_run_no_more_statements(clerk, set_today):
    def statements(perform):
        with CaptureQueriesContext(connection) as queries:
            done = list(perform())
        # Rows go to PostgreSQL by COPY, and their numbers in several statements, once they are many.
        read = (query["sql"] for query in queries if not query["sql"].startswith(("INSERT", "COPY")))
        return sorted(table for sql in read for table in re.findall(r'(?:FROM|UPDATE) "(\w+)"', sql)[:1]), done

    few, many = orders(clerk, ["A-1", "A-2"]), orders(clerk, [f"B-{n}" for n in range(12)])
    issue_policies(orders(clerk, ["WARM-1"]), clerk)
    (for_few, some), (for_many, more) = (
        statements(lambda each=each: issue_policies(each, clerk)) for each in (few, many)
    )
    assert Counter(for_many) == Counter(for_few)
    set_today("2027-06-14")
    runs = [Policy.objects.filter(pk__in=[policy.pk for policy in each]) for each in (some, more)]
    (for_few, _some), (for_many, more) = (
        statements(lambda each=each: renew_due(each, date(2027, 6, 14))) for each in runs
    )
    assert Counter(for_many) == Counter(for_few)
    assert [refusal for _policy, refusal in more] == [None] * 12


@contextmanager
def plates_of_covers_read():
    plates = set()

    def note(instance, **_):
        plates.add(instance.plate)

    post_init.connect(note, Cover)
    try:
        yield plates
    finally:
        post_init.disconnect(note, Cover)


def test_a_holders_other_covers_are_not_read_for_a_sale(clerk):
    issue_policies(orders(clerk, [f"L-{n}" for n in range(30)]), clerk)
    (order,) = orders(clerk, ["L-NEW"])
    with plates_of_covers_read() as plates:
        issue_policy(*order, clerk)
    assert plates == {"LNEW"}


def test_a_holders_other_covers_are_not_read_for_a_quote_with_no_plate(clerk):
    issue_policies(orders(clerk, [f"L-{n}" for n in range(30)]), clerk)
    with plates_of_covers_read() as plates:
        orders(clerk, [""])
    assert plates == set()


def test_no_row_is_written_before_the_row_that_it_refers_to(clerk, monkeypatch):
    """Or on SQLite each sale would search the whole register."""
    wanted, tables = orders(clerk, ["L-1", "L-2"]), set()

    def insert_and_check(table, rows):
        insert(table, rows)
        connection.check_constraints([table._meta.db_table])
        tables.add(table)

    monkeypatch.setattr(batches, "insert", insert_and_check)
    issue_policies(wanted, clerk)
    assert {Policy, Cover, Document} <= tables


def test_documents_store_what_they_repeat_once_and_are_read_and_searched_whole(clerk):
    policies = issue_policies(orders(clerk, ["L-1", "L-2", "L-3"]), clerk)
    said = [dict(each.content) for policy in policies for each in policy.just_opened.issued]
    assert [each.content for each in Document.objects.all()] == said
    assert list(Document.objects.values_list("content__policy", flat=True)) == [each["policy"] for each in said]
    assert Document.objects.filter(content__insurer__name=clerk.insurer.name, content__mark="L-2").count() == 2
    assert SharedPart.objects.count() == (1 + len(policies) if connection.vendor == "postgresql" else 0)


def test_an_answer_to_an_issue_is_what_a_later_reading_gives(api):
    for request in (VAN_REQUEST, LORRY_REQUEST):
        issued = api.post("policies", quote=api.post("quotes", **request)["number"], plate="P-1", **HOLDER)
        assert issued == api.get(f"policies/{issued['number']}")


def test_a_sale_takes_its_locks_in_order_and_never_the_offices(api, monkeypatch):
    taken, take = [], acts.take
    monkeypatch.setattr(
        acts, "take", lambda locks, *more, **named: taken.extend(sorted(locks)) or take(locks, *more, **named)
    )
    quote = api.post("quotes", **VAN_REQUEST)
    policy = f"policies/{api.post('policies', quote=quote['number'], plate='P-1', **HOLDER)['number']}"
    api.post(f"{policy}/endorsements", kind="object", starts="2026-07-01", plate="P-2")
    api.post(f"{policy}/charges/1/payment")
    api.post("claims", policy=policy.split("/")[1], occurred_on="2026-06-15", description="A test", cause="at_fault")
    starts = [place for place, lock in enumerate(taken) if lock.rank == Rank.REGISTER]
    each_act = [taken[start:end] for start, end in zip(starts, [*starts[1:], None], strict=True)]
    assert len(each_act) == 5 and all(locks == sorted(locks) and locks[0].is_shared for locks in each_act)
    assert {lock.rank for lock in taken} == set(Rank) - {Rank.OFFICE, Rank.LOG}


def test_when_the_register_is_busy_those_done_are_reported_and_the_rest_can_be_tried_again(clerk, monkeypatch):
    wanted, take = orders(clerk, ["L-1", "L-2", "L-3"]), acts.take
    monkeypatch.setattr(opening, "TERMS_AN_ACT", 1)

    def busy_after_one(*arguments, **named):
        if Policy.objects.exists():
            raise Busy
        return take(*arguments, **named)

    with monkeypatch.context() as patch:
        patch.setattr(
            acts,
            "take",
            lambda locks, *more, **named: (busy_after_one if Rank.INSURER in {lock.rank for lock in locks} else take)(
                locks, *more, **named
            ),
        )
        outcomes = issue_policies(wanted, clerk)
    assert [type(each) for each in outcomes] == [Policy, opening.NotNow, opening.NotNow]
    assert [each.number[-1] for each in issue_policies(wanted, clerk)] == ["1", "2", "3"]


def test_a_renewal_run_that_found_the_register_busy_says_so_and_fails(clerk, set_today, monkeypatch):
    issue_policies(orders(clerk, ["L-1"]), clerk)
    set_today("2027-06-14")
    with monkeypatch.context() as patch, pytest.raises(CommandError, match="Run this again"):
        patch.setattr(acts, "take", Mock(side_effect=Busy))
        call_command("renew_due", stdout=StringIO())
    call_command("renew_due", stdout=StringIO())
    assert Policy.objects.get().terms.count() == 2


def test_declared_days_overlap_just_where_comparing_every_pair_says_so():
    chance = random.Random(7)
    for _ in range(200):
        days, known = declarations._Days(), []
        for _ in range(12):
            starts, length = date(2020, 1, 1) + timedelta(chance.randrange(80)), chance.randrange(9)
            period = SimpleNamespace(starts=starts, until=starts + timedelta(length - 1), days=length)
            expected = any(each.days and each.starts <= period.until and period.starts <= each.until for each in known)
            assert days.overlap(period) == expected or not length
            days.add(period)
            known.append(period)

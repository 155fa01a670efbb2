"""Each race is run twice by real processes: as the product is, and with its locks taken out by the test."""

import hashlib
import io
from collections import Counter
from functools import partial
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.db import connection
from django.test import Client

from accounts.models import AuditEntry
from common import bookkeeping, throttle
from policies.history import line_totals
from policies.models import Cover, Document, LineTotal, Policy, StoredPdf
from quotes.models import Quote
from tests.api.system import HOLDER, VAN_REQUEST, System
from tests.office import VAN, Refused, raise_tariff
from tests.operations import register
from tests.operations.inside import inside
from tests.operations.processes import race, remove_locks, remove_transactions, wait_at_most
from tests.policies.test_line_totals import CAR as POOLED_CAR

pytestmark = pytest.mark.slow
CLIENTS = 16


def _issue(desk, quote, plate):
    try:
        return desk.issue(quote, plate=plate).number
    except Refused as refusal:
        return "already insured" if "already insured" in str(refusal) else f"failed: {refusal}"


def issuing_at_once():
    desk = register.office()
    quotes = [desk.file("gq-2020", VAN) for _ in range(CLIENTS)]
    numbers = race(*(partial(_issue, desk, quote, f"RACE-{quote.pk}") for quote in quotes))
    return {"numbers": sorted(number[-6:] for number in numbers)}


def insuring_one_van_twice():
    desks = [register.office(), *[register.office("other-clerk")] * (CLIENTS - 1)]
    calls = [partial(_issue, desk, desk.file("gq-2020", VAN), "RACE1") for desk in desks]
    answers = race(*calls, before='INSERT INTO "policies_cover"')
    return {"covers": Cover.objects.filter(plate="RACE1").count(), "refused": answers.count("already insured")}


def _one_van_for_two(first, second):
    desks = [register.office(), register.office("other-clerk")]

    def insure(desk, quote, numbers, holder):
        try:
            return bool(desk.issue(quote, holder_id=holder, **numbers))
        except Refused as refusal:
            return "already insured" if "already insured" in str(refusal) else f"failed: {refusal}"

    offers = zip(desks, (first, second), ("H-71", "H-72"), strict=True)
    calls = [partial(insure, desk, desk.file("gq-2020", VAN), numbers, holder) for desk, numbers, holder in offers]
    return race(*calls, before='INSERT INTO "policies_cover"')


def look_alike_plates():
    return _one_van_for_two({"plate": "AB-1O0"}, {"plate": "АВ 100"})


def a_plate_and_a_chassis_of_one_van():
    register.office().insure("gq-2020", VAN, "2024-01-01", plate="KNOWN-1", chassis="VF1KNOWN000000001")
    return _one_van_for_two({"plate": "KNOWN-1"}, {"chassis": "VF1KNOWN000000001"})


def a_pooled_line_from_two_insurers():
    desks = [register.office(), register.office("other-clerk")]
    quotes = [desk.file("pa-2006", POOLED_CAR) for desk in desks]
    calls = [
        partial(desk.issue, quote, plate=f"POOL-{quote.pk}", holder_id=f"H-{quote.pk}")
        for desk, quote in zip(desks, quotes, strict=True)
    ]
    race(*(lambda call=call: call().number for call in calls), before="policies_linetotal (")
    totals = line_totals.kept(decree=quotes[0].decree_id)
    return {"terms": sum(count for _amount, count in totals.values())}


def _add_by_reading(shares):
    for _part, (key, amount, count) in shares:
        before = line_totals.kept(**key._asdict()).get(key, (0, 0))
        with connection.cursor() as cursor:
            cursor.execute("SELECT 'policies_linetotal ('")
        totals = {"amount": before[0] + amount, "count": before[1] + count}
        LineTotal.objects.update_or_create(**key._asdict(), part=0, defaults=totals)


def double_click():
    desk = register.office()
    quote = desk.file("gq-2020", VAN)
    numbers = race(*[partial(_issue, desk, quote, "RACE1")] * 4)
    return {"answers": len(set(numbers)), "policies": Cover.objects.filter(quote=quote).count()}


def retried_call():
    system = System(register.user("manager"))
    body = {"quote": system.post("quotes", **VAN_REQUEST)["number"], "plate": "RACE1", **HOLDER}

    def call():
        response = system.call("POST", "policies", body, once="the-same-key")
        return response.status_code, response.content

    answers = race(*[call] * 4)
    issued = Cover.objects.filter(plate="RACE1").count()
    return {"answers": len(set(answers)), "created": answers[0][0] == 201, "policies": issued}


def publishing_while_quoting():
    first, other = register.office(), register.office("other-clerk")

    def quote(desk=other):
        return [desk.file("gq-2020", VAN).number for _ in range(3)]

    answers = race(partial(quote, first), partial(raise_tariff, "gq-2020", 10, "2026-06-01"), quote, quote)
    quote()
    published = AuditEntry.objects.filter(action="version_published").first().sequence
    filed_at = dict(AuditEntry.objects.filter(action="quote_filed").values_list("subject", "sequence"))
    seen = {
        f"{'after' if filed_at[each.number] > published else 'before'}: v{each.version.number} {each.premium:.0f}"
        for each in Quote.objects.filter(version__decree__code="gq-2020")
    }
    return {"quotes": sorted(seen), "failed": [each for each in answers if isinstance(each, str)]}


def two_renewal_runs():
    register.set_today("2027-06-14")
    answers = race(*[partial(call_command, "renew_due", stdout=io.StringIO())] * 3)
    lorries = Policy.objects.filter(decree__code="ve-2003")
    return {"answers": answers, "terms": [lorry.terms.count() for lorry in lorries]}


def printing_at_once():
    desk, document = register.office(), Document.objects.filter(kind="certificate", pdf=None).first()
    prints = race(*[lambda: hashlib.sha256(desk.pdf(document)).hexdigest()] * 2)
    return {"as stored": [each == StoredPdf.objects.get(document=document).sha256 for each in prints]}


def one_rate_limit_for_all_workers():
    throttle.time = SimpleNamespace(time=lambda: 2_000_000_000)
    # A count that is held up for longer is done without, and this race holds one up on purpose.
    bookkeeping._PATIENCE_MILLISECONDS = 60_000

    def verify(times):
        return [Client().get(f"/verify/{'0' * 32}/").status_code for _ in range(times)]

    answers = [verify(1), *race(*[partial(verify, 10)] * 5, before='UPDATE "common_callcount"')]
    return {"turned away": Counter(status for each in answers for status in each)[429]}


RACES = {
    # The installation has four policies already.
    issuing_at_once: {"numbers": [f"{number:06d}" for number in range(5, CLIENTS + 5)]},
    insuring_one_van_twice: {"covers": 1, "refused": CLIENTS - 1},
    look_alike_plates: [True, "already insured"],
    a_plate_and_a_chassis_of_one_van: [True, "already insured"],
    a_pooled_line_from_two_insurers: {"terms": 2},
    double_click: {"answers": 1, "policies": 1},
    retried_call: {"answers": 1, "created": True, "policies": 1},
    publishing_while_quoting: {"quotes": ["after: v2 138138", "before: v1 125580"], "failed": []},
    two_renewal_runs: {"answers": [None] * 3, "terms": [2] * 3},
    printing_at_once: {"as stored": [True] * 2},
    one_rate_limit_for_all_workers: {"turned away": 51 - 30},
}
each_race = pytest.mark.parametrize("name", [scene.__name__ for scene in RACES])


def run(name, locked):
    register.set_today(register.TODAY)
    # Sixteen processes that start cold on two cores are slower than any real site.
    wait_at_most(60 if locked else 5)
    if not locked:
        remove_locks()
        if name == a_pooled_line_from_two_insurers.__name__:
            line_totals._add_to_parts = _add_by_reading
        if name == one_rate_limit_for_all_workers.__name__ and connection.vendor == "sqlite":
            remove_transactions()
    return globals()[name](), register.faults() if locked else None


@each_race
def test_a_race_comes_out_right(site, name):
    assert inside(site, run, name, True) == [RACES[globals()[name]], []]


@each_race
def test_the_same_race_goes_wrong_without_the_locks(site, name):
    outcome, _faults = inside(site, run, name, False)
    print("Without the locks:", outcome)
    assert outcome != RACES[globals()[name]]

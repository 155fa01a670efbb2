"""A stalled act, a crowd of clients and a connection pooler, with real processes."""

import io
import random
import time
from collections import Counter
from functools import partial

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.test import Client

from common.acts import NotAllowed
from policies.identity.merging import merge_records
from policies.models import Cover, Document, Identity, Policy
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System
from tests.conftest import make_insurer, make_user
from tests.office import VAN, raise_tariff
from tests.operations import register
from tests.operations.conftest import needs_postgres
from tests.operations.inside import inside
from tests.operations.processes import Forked, held, wait_at_most
from tests.postgres import pooled

pytestmark = pytest.mark.slow
CLIENTS, ACTS_EACH = 16, 12


def _systems(count):
    for number in range(count):
        insurer = make_insurer(f"SOAK{number}", f"Test Insurance {number}")
        yield System(make_user(f"soak-{number}", "manager", insurer))


def _within(seconds, call):
    forked = Forked(call)
    return forked.result() if forked.receiver.poll(seconds) else forked.process.kill() or "hung"


def _answer(response):
    return [response.status_code, response.get("Retry-After")]


def _sale(system, plate):
    quote = system.call("POST", "quotes", VAN_REQUEST)
    if quote.status_code != 201:
        return _answer(quote)
    body = {"quote": quote.json()["number"], "holder_name": "Test Holder", "holder_id": plate, "plate": plate}
    return _answer(system.call("POST", "policies", body))


def beside_a_frozen_act(longest_wait):
    desk, own, (other,) = register.office(), System(register.user("manager")), _systems(1)
    frozen, typed = desk.file("gq-2020", VAN), desk.file("gq-2020", VAN)
    certificate, page = Document.objects.filter(kind="certificate").first(), register.office()
    assert _sale(other, "WARM-1") == [201, None]
    wait_at_most(longest_wait)

    def on_the_page():
        response = page.client.post(typed.get_absolute_url(), {**HOLDER, "plate": "TYPED-1"})
        return [*_answer(response), 'name="plate" value="TYPED-1"' in response.text]

    with held(lambda: desk.issue(frozen, plate="FROZEN-1").number, 'INSERT INTO "policies_cover"') as stalled:
        seen = {"its own insurer": _within(10, partial(_sale, own, "OWN-1"))}
        if seen["its own insurer"] != "hung":
            seen["its own page"] = _within(10, on_the_page)
            seen["another insurer"] = _within(10, partial(_sale, other, "OTHER-1"))
            seen["the same van"] = _within(10, partial(_sale, other, "FROZEN-1"))
            for name, address in (("health", "/healthz"), ("roadside", certificate.verification_url)):
                seen[name] = _within(10, lambda address=address: Client().get(address).status_code)
    return seen | {"afterwards": stalled.result()[:6], "faults": register.faults()}


def test_a_frozen_act_holds_up_only_what_it_touches_and_not_for_long(site):
    busy = [503, "5"]
    assert inside(site, beside_a_frozen_act, 1) == {
        "its own insurer": busy,
        "its own page": [*busy, True],
        "another insurer": [201, None] if site.environment["DATABASE_URL"] else busy,
        "the same van": busy,
        "health": 200,
        "roadside": 200,
        "afterwards": "ALFA-P",
        "faults": [],
    }


def test_without_the_time_limit_a_frozen_act_hangs_its_insurer(site):
    assert inside(site, beside_a_frozen_act, 600)["its own insurer"] == "hung"


def after_a_stall():
    desk, own = register.office(), System(register.user("manager"))
    quote = desk.file("gq-2020", VAN)
    settings.LONGEST_STALL = 3
    with held(lambda: desk.issue(quote, plate="FROZEN-1").number, 'INSERT INTO "policies_cover"') as stalled:
        time.sleep(3)
        settings.LONGEST_STALL = 60
        sold = _sale(own, "FROZEN-1")
    covers = Cover.objects.filter(plate="FROZEN1").count()
    return {"sold": sold, "stalled": stalled.result()[:6], "covers": covers, "faults": register.faults()}


@needs_postgres
def test_the_database_ends_an_act_that_stays_frozen(site):
    assert inside(site, after_a_stall) == {"sold": [201, None], "stalled": "failed", "covers": 1, "faults": []}


def _an_insurers_day(system, seed, acts):
    """Few plates and holders, so that the clients keep meeting."""
    chance, statuses, mine = random.Random(seed), Counter(), []

    def call(path, body):
        response = system.call("POST", path, body)
        statuses[response.status_code] += 1
        return response.json() if response.status_code < 300 else None

    for _ in range(acts):
        plate, holder, today = f"SOAK-{chance.randrange(40)}", f"H-{chance.randrange(6)}", register.TODAY
        policy = f"policies/{chance.choice(mine)}" if mine and chance.random() < 0.6 else None
        if policy is None:
            insured = {"holder_name": "Test Holder", "holder_id": holder, "plate": plate}
            quote = call("quotes", chance.choice([VAN_REQUEST, LORRY_REQUEST]) | insured)
            mine += [each["number"] for each in [quote and call("policies", {"quote": quote["number"]})] if each]
            continue
        call(
            *chance.choice(
                [
                    (f"{policy}/charges/1/payment", {}),
                    (
                        "claims",
                        {
                            "policy": policy.split("/")[1],
                            "occurred_on": today,
                            "description": plate,
                            "cause": "at_fault",
                        },
                    ),
                    (f"{policy}/endorsements", {"kind": "object", "starts": today, "plate": plate}),
                    (f"{policy}/endorsements", {"kind": "owner", "starts": today, **HOLDER, "holder_id": holder}),
                    (f"{policy}/cancellation", {"ground": "risk_ceased", "starts": today}),
                ]
            )
        )
    return statuses


def _the_authoritys_day():
    inspector = register.user("inspector")
    raise_tariff("gq-2020", 10, "2026-06-01")
    call_command("summarise", "--rebuild", stdout=io.StringIO())
    call_command("renew_due", stdout=io.StringIO())
    with pytest.raises(NotAllowed):
        for _ in range(2):
            merge_records(*Identity.objects.filter(is_party=True).order_by("pk")[:2], inspector, "One person")
    return Counter()


def crowd(clients, acts):
    register.set_today(register.TODAY)
    make_user("inspector", "inspector")
    systems = list(_systems(4))
    _an_insurers_day(systems[0], "warm", 4)
    # Sixteen processes on two cores are slower than any real site. A deadlock would still end as a 503, in a second.
    wait_at_most(120)
    settings.API_CALLS_A_MINUTE = 100_000
    days = [partial(_an_insurers_day, systems[seed % 4], seed, acts) for seed in range(clients - 1)]
    results = [each.result() for each in list(map(Forked, [*days, _the_authoritys_day]))]
    statuses = sum((each for each in results if isinstance(each, Counter)), Counter())
    call_command("backup", settings.HOME / "after.tar.gz", stdout=io.StringIO())
    return {
        "failed": [each for each in results if isinstance(each, str)],
        "statuses": sorted(statuses),
        "issued": Policy.objects.filter(insurer__code__startswith="SOAK").count(),
        "doubly covered": _doubly_covered(),
        "deadlocks": _deadlocks(),
        "faults": register.faults(),
    }


def _doubly_covered():
    days = Counter(Cover.objects.in_force(register.TODAY).values_list("decree", "plate"))
    return [plate for (_decree, plate), count in days.items() if count > 1]


def _deadlocks():
    if connection.vendor == "sqlite":
        return 0
    with connection.cursor() as cursor:
        cursor.execute("SELECT deadlocks FROM pg_stat_database WHERE datname = current_database()")
        return cursor.fetchone()[0]


def _assert_sound(outcome, at_least):
    assert outcome.pop("issued") >= at_least
    assert set(outcome.pop("statuses")) <= {200, 201, 409}
    assert outcome == {"failed": [], "doubly covered": [], "deadlocks": 0, "faults": []}


def test_sixteen_mixed_clients_end_with_no_deadlock_and_a_sound_register(site):
    _assert_sound(inside(site, crowd, CLIENTS, ACTS_EACH), at_least=20)


@needs_postgres
def test_it_works_behind_pgbouncer_in_transaction_mode(site):
    with pooled(site.environment["DATABASE_URL"], connections=3) as url:
        site.environment["DATABASE_URL"] = url
        site.manage("setup")
        _assert_sound(inside(site, crowd, 6, 8), at_least=8)

"""A register that release 0.1.0 itself filled with mistakes, restored into this one."""

import json
from decimal import Decimal

import pytest
from django.conf import settings
from django.core.management import call_command
from django.db import connection

from accounts.models import AuditEntry
from common import guards
from policies.models import Cover, Fact, Flag
from policies.upgrade import register as upgrading
from supervision.models import MarketTotal
from supervision.summary.folding import catch_up, rebuild
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System
from tests.operations import register
from tests.operations.inside import inside
from tests.operations.release import restored
from tests.operations.test_releases import broken
from tests.policies.stories.helpers import booked, claim, on, owed, price, refused, undo

from .make_register import FOLDER, TODAY

pytestmark = pytest.mark.slow
RECORD = json.loads((FOLDER / "register.json").read_text("utf-8"))
NAMES = {number: name for name, number in RECORD["named"].items()}


def system():
    register.set_today(TODAY)
    settings.API_CALLS_A_MINUTE = 10**6
    own = System()
    own.headers = {"Authorization": f"Bearer {RECORD['secret']}"}
    return own


def market():
    names = ("decree", "whole_month", "day", "category", "terms", "written", "covers", "rate", "claims", "incurred")
    return {row for row in MarketTotal.objects.values_list(*names) if any(row[4:])}


def look_and_then_act():
    api = system()
    flags = Flag.objects.filter(kind__in=("misbooked", "double_cover", "earlier_contract"))
    seen = {
        "faults": register.faults(),
        "head": AuditEntry.objects.values_list("sequence", "digest")[0],
        "answers": {path: api.get(path) for path in RECORD["answers"]},
        "flags": [(flag.kind, NAMES[flag.policy.number], str(flag.amount)) for flag in flags],
    }
    seen["acts"] = act(api, {name: {"number": number} for name, number in RECORD["named"].items()})
    catch_up()
    folded = market()
    rebuild()
    return seen | {"faults afterwards": register.faults(), "summary follows": folded == market()}


def act(api, policies):
    wrong = ("group of 200", "group of 50", "served", "earlier", "fee", "revised")
    lorry = {"date": "2005-03-01", "plate": "L-1OO", "holder_id": "12345678"}
    corrected = api.post(on(policies["group of 50"], "endorsements"), kind="correction", holder_name="Right Name")
    for name in (name for name in policies if name.startswith("random")):
        api.call("POST", on(policies[name], "movements/2/reversal"), {"reason": "A slip"})
    found = {
        "untouched by another act": booked(corrected),
        "victim": bool(claim(api, policies["served"], "2025-06-06")),
        "settled": [booked(api.post(on(policies[name], "settlement"), reason="Reported"), "total") for name in wrong],
        "bounced": owed(api.post(on(policies["paid"], "charges/1/payment/reversal"), reason="It bounced")),
        "renewed": api.post(on(policies["undone"], "renewal"), ending="2026-12-31")["until"],
        "loaded": [
            price(api, LORRY_REQUEST, **lorry),
            price(api, LORRY_REQUEST, **lorry | {"plate": "D100", "holder_id": "777"}),
        ],
        "second car": api.insure(VAN_REQUEST, plate="EN TRÁMITE", chassis="CH-333")["object"],
        "twin ended": api.post(on(policies["9074729"], "cancellation"), ground="request", starts=TODAY)["cancelled"],
        "trip undone": undo(api, policies["trips"], 2)["covers"][1]["standing"],
        "claim voided": api.post(f"claims/{api.get(on(policies['loaded']))['claims'][0]}/void", reason="No")["paid"],
    }
    return json.loads(json.dumps(found, default=lambda amount: f"{amount.normalize():f}"))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    return restored(FOLDER / "register.tar.gz", tmp_path_factory.mktemp("upgraded"))


@pytest.fixture(scope="module")
def seen(site, tmp_path_factory):
    return inside(site.copy(tmp_path_factory.mktemp("used"), SITE_URL="http://testserver"), look_and_then_act)


def test_every_number_amount_document_and_log_entry_is_unchanged(seen):
    assert (seen["faults"], seen["head"]) == ([], RECORD["head"])
    undone, sold = (f"/policies/{RECORD['named'][name]}" for name in ("undone", "random 11"))
    assert sorted(broken(RECORD["answers"], seen["answers"])) == [
        f"{undone}/cancelled: was True, is False",
        f"{undone}/renewable: was False, is True",
        # It was cancelled before its sale took effect.
        f"{sold}/holder_name: was 'Buyer', is 'Name 3'",
    ]


def test_wrong_money_is_reported_and_left_as_it_was_booked(seen, site):
    named = {(kind, name): amount for kind, name, amount in seen["flags"] if not name.startswith("random")}
    assert {key: Decimal(amount) for key, amount in named.items() if key[0] != "double_cover"} == {
        ("misbooked", "group of 200"): Decimal("3375.01") - 780,
        ("misbooked", "group of 50"): Decimal("-907.51") - 390,
        ("misbooked", "served"): -800_000,
        ("misbooked", "earlier"): -8_850_107,
        ("misbooked", "fee"): Decimal("0.37"),
        ("misbooked", "revised"): 37_516,
        ("earlier_contract", "earlier"): pytest.approx(Decimal(9_000_000), abs=1),
        ("earlier_contract", "fair earlier"): pytest.approx(Decimal(100_000), abs=1),
    }
    assert [name for kind, name in named if kind == "double_cover"] == ["9074729"]
    assert "Wrong bookings of an earlier release to settle" in site.manage("setup").stdout


def test_an_upgraded_register_takes_every_new_act(seen):
    assert seen["acts"] == {
        "untouched by another act": "-907.51",
        "victim": True,
        "settled": ["780", "390", "800000", "0", "125580", "125580"],
        "bounced": "125580",
        "renewed": "2027-12-31",
        "loaded": ["19.8", "19.8"],
        "second car": "CH-333",
        "twin ended": True,
        "trip undone": "cancelled",
        "claim voided": "0.00",
    }
    assert (seen["faults afterwards"], seen["summary follows"]) == ([], True)


def stop_half_way_and_go_on():
    """Takes the upgrade's own rows out again, and runs it in small batches of which the second fails."""
    api, before = system(), list(Fact.objects.order_by("policy", "place").values_list("policy", "kind", "changes"))
    guards.lift()
    with connection.cursor() as cursor:
        for table in ("flag", "payment", "fact", "identifier"):
            cursor.execute(f"DELETE FROM policies_{table}")
    Cover.objects.update(holder=None, owner=None, insured_object=None)
    guards.install()
    upgrading.BATCH, read, batches = 7, upgrading.dossiers_of, []

    def fail_the_second_time(policies):
        batches.append(policies)
        assert len(batches) != 2
        return read(policies)

    upgrading.dossiers_of = fail_the_second_time
    with pytest.raises(AssertionError):
        call_command("setup")
    message = refused(api, "policies", quote=api.post("quotes", **VAN_REQUEST, plate="Z-1", **HOLDER)["number"])
    call_command("setup")
    after = list(Fact.objects.order_by("policy", "place").values_list("policy", "kind", "changes"))
    return {
        "meanwhile": message,
        "largest": max(map(len, batches)),
        "same": before == after,
        "faults": register.faults(),
    }


def test_an_upgrade_goes_a_batch_at_a_time_and_goes_on_after_it_is_stopped(site, tmp_path):
    found = inside(site.copy(tmp_path, SITE_URL="http://testserver"), stop_half_way_and_go_on)
    assert "upgrade is not finished" in found.pop("meanwhile")
    assert 1 < found.pop("largest") <= 7
    assert found == {"same": True, "faults": []}

from datetime import date
from decimal import Decimal
from importlib import import_module

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from policies.history import line_totals
from policies.models import Declaration, LineTotal
from tests.office import LORRY, Office

CAR = {"category": "motor_private"}
EARLIER = (
    b"holder_id,plate,category,date,premium,claim_date,claim_amount\nH,G0,motor_private,2009-01-01,80,2009-02-01,8\n"
)


def totals(day):
    return {(key.cause, key.paid): total for key, total in line_totals.kept(starts=day).items()}


def declare(manager, inspector, status):
    Office(manager).send("/policies/declared/new/", decree="pa-2006", file=SimpleUploadedFile("old.csv", EARLIER))
    Office(inspector).act(Declaration.objects.first(), "decide", status=status, comment="Checked")


def test_a_claim_moves_between_totals_as_it_is_proven_paid_and_denied(alfa, beta):
    lorry = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    other = beta.insure("ve-2003", LORRY, "2004-03-01", plate="L2")
    premiums = {("", False): (2 * lorry.movements.get().premium, 2)}
    claim, excluded = alfa.claim(lorry, "2004-06-01"), beta.claim(other, "2004-07-01")
    alfa.on_claim(claim, "reserve", damage="property", amount="500.25")
    beta.on_claim(excluded, "reserve", damage="property", amount="100")
    assert totals("2004-03-01") == premiums | {("at_fault", False): (Decimal("600.25"), 2)}
    alfa.change_claim(claim, cause="third_party", evidence="Report 12")
    alfa.pay_claim(claim, "200")
    beta.change_claim(excluded, denial="occupants")
    assert totals("2004-03-01") == premiums | {("third_party", True): (Decimal("500.25"), 1)}
    alfa.on_claim(claim, "close")
    assert totals("2004-03-01") == premiums | {("third_party", True): (200, 1)}


def test_a_declared_history_enters_a_pool_only_when_approved(manager, inspector, beta):
    declare(manager, inspector, "rejected")
    assert totals("2009-01-01") == {}
    declare(manager, inspector, "approved")
    assert totals("2009-01-01") == {("", False): (80, 1), ("at_fault", True): (8, 1)}
    history = beta.file("pa-2006", CAR, "2010-01-01", holder_id="School").request["history"]
    assert [(period["premium"], period["claims"][0]["amount"]) for period in history] == [("80", "8")]


def test_a_pooled_quote_reads_no_movement_or_claim(alfa, beta):
    alfa.paid_claim(alfa.insure("pa-2006", CAR, "2010-01-01", plate="G-1"), "2010-06-01", "10")
    with CaptureQueriesContext(connection) as queries:
        quote = beta.file("pa-2006", CAR, "2011-01-01", holder_id="School")
    assert quote.request["history"][0]["premium"] == "76.14"
    assert not [query for query in queries if "policies_movement" in query["sql"] or "policies_claim" in query["sql"]]


@pytest.mark.parametrize(
    "count_again",
    [
        lambda: import_module("policies.migrations.0002_line_totals").add_up(apps, None),
        lambda: call_command("summarise", "--rebuild"),
    ],
    ids=["migration", "command"],
)
def test_totals_counted_again_are_those_kept_act_by_act(alfa, manager, inspector, count_again, renew):
    declare(manager, inspector, "rejected")
    declare(manager, inspector, "approved")
    car = alfa.insure("pa-2006", CAR, "2010-01-01", plate="G-1")
    alfa.paid_claim(car, "2010-06-01", "510.14")
    alfa.on_claim(alfa.claim(car, "2010-07-01"), "reserve", damage="property", amount="7")
    renew(alfa, car)
    lorry = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    alfa.change_claim(alfa.claim(lorry, "2004-06-01"), denial="occupants")
    kept = line_totals.kept()
    assert {key.starts for key in kept} == {date(2004, 3, 1), *(date(year, 1, 1) for year in (2009, 2010, 2011))}
    LineTotal.objects.all().delete()
    count_again()
    assert line_totals.kept() == kept

import io
from datetime import date

import pytest
from openpyxl import load_workbook

from accounts.models import AuditEntry
from policies.identity.merging import merge_records, split_record
from tests.api.system import VAN_REQUEST, System
from tests.conftest import make_user
from tests.fleets.conftest import FleetOffice, many_vans
from tests.office import LORRY, VAN, Office, words
from tests.policies.laws.recipes import CAR, COEFFICIENT, Years, publish, recipe
from tests.policies.laws.test_whose_history import driving
from tests.policies.test_history import declare

ANA = {"holder_name": "Ana Test", "holder_id": "X-4711", "holder_address": "1 Ana Street"}
BEA = {"holder_name": "Bea Test", "holder_id": "Y-9020", "holder_address": "2 Bea Street"}


@pytest.fixture(autouse=True)
def _a_fixed_day(set_today):
    set_today("2026-06-15")


def ask(user, place="gq", number="x 4711", **more):
    data = {"jurisdiction": place, "number": number, "reason": "Request 7", **more}
    return Office(user).client.post("/personal-data/", data)


def export(user, *asked, **more):
    """Each sheet's rows, as texts."""
    workbook = load_workbook(io.BytesIO(ask(user, *asked, download="1", **more).getvalue()))
    return {
        sheet.title: [" | ".join(str(cell) for cell in row if cell) for row in list(sheet.values)[1:]]
        for sheet in workbook
    }


def test_the_export_has_every_part_that_a_person_plays_and_nothing_of_others(alfa, other_clerk, inspector):
    beta = Office(other_clerk)
    own = alfa.insure("gq-2020", VAN, plate="A-1", **ANA)
    alfa.pay(own.charges.get(), "2026-06-15")
    claim = alfa.claim(own, "2026-06-15", description="=A wall")
    system = System(make_user("other-manager", "manager", other_clerk.insurer))
    owned = system.insure(VAN_REQUEST, plate="B-1", **BEA, owner_name="Ana Test", owner_id="X4711")
    hit = beta.claim(beta.insure("gq-2020", VAN, plate="B-2", **BEA), "2026-06-15")
    beta.on_claim(hit, "third-party", name="A. Test", identity="X.4711", contact="555 0100")
    beta.on_claim(hit, "third-party", name="ANA TEST", contact="555 0101")
    beta.on_claim(hit, "third-party", name="Ana Test", identity="Z-1000", contact="A namesake")
    beta.settle(hit, "321", third_party=hit.third_parties.first().pk, damage="property")
    unissued = FleetOffice(other_clerk)
    for row, is_filed in (("KN-1", True), ("KN-2", False)):
        fleet = unissued.upload(many_vans(2).replace("H-0", "X4711").replace("KN-0", row + "0"))
        unissued.confirm(fleet)
        if is_filed:
            unissued.file_rows(fleet)

    found = export(inspector, name="Ana Test")
    as_holder, as_owner = found["Policies"]
    assert all(text in as_holder for text in (own.number, "Policyholder", "1 Ana Street", "A-1", "Petrol"))
    assert owned["number"] in as_owner and "Owner" in as_owner
    assert "125580" in found["Payments"][0] and len(found["Amounts billed"]) == 1
    assert len(found["Documents"]) == own.documents.count()
    assert all(text in found["Claims"][0] for text in (claim.number, "A wall", "At fault"))
    assert [("555 0100" in row, "321" in row) for row in found["As a claimant"]] == [(1, 0), (1, 1), (0, 0)]
    assert any("KN-10" in row for row in found["Quotes"]) and "KN-20" in found["Fleet files"][0]
    assert not any(text in str(found) for text in ("Bea", "9020", "namesake", "H-1"))
    assert set(export(inspector, "es")) == {"About", "Look-ups and searches"}


def test_declared_history_and_look_ups_are_in_it(manager, other_clerk, inspector):
    declare(manager, b"holder_id,plate,category,date,claim_date\nX4711,A-1,cargo,2004-01-01,2004-02-01\n")
    for holder in ("X-4711", "Y-9020"):
        Office(other_clerk).file("ve-2003", LORRY, "2005-03-01", holder_id=holder, plate="L1")
    found = export(inspector, "ve")
    assert "2004-02-01 · At fault" in found["Declared history"][0]
    assert [row.split(" | ")[1] for row in found["Look-ups and searches"]] == [
        "Claims history looked up",
        "Search for a person",
        "A person's data exported",
    ]
    assert "Beta Test Insurance" in found["Look-ups and searches"][0] and "other-clerk" not in str(found)


def test_a_named_driver_gets_their_covers_quotes_and_accidents_and_no_other_drivers(alfa, operator, set_today):
    publish(recipe(COEFFICIENT), recipe("Each named driver"))
    years = Years(alfa, set_today)
    policy = years.insure(risk=driving("X-4711", "Y-9020"))
    for day, driver in (("2030-02-01", "X-4711"), ("2030-03-01", "Y-9020")):
        years.claim(policy, day, driver=driver)
    unissued = alfa.file(policy.decree.code, CAR | driving("X4711"))
    found = export(operator, policy.jurisdiction.code)
    assert [("Named driver" in row, "X-4711" in row) for row in found["Policies"]] == [(True, True)]
    assert len(found["Claims"]) == 1 and "2030-02-01" in found["Claims"][0]
    assert unissued.number in found["Quotes"][-1]
    assert "9020" not in str(found) and "Payments" not in found


def test_a_sale_and_a_mistyped_number_hand_over_nothing_of_the_other_holder(alfa, inspector, set_today):
    sold = alfa.insure("gq-2020", VAN, plate="A-1", **ANA)
    mistyped = alfa.insure("gq-2020", VAN, plate="B-1", **BEA | {"holder_id": "X-4711"})
    alfa.endorse(mistyped, "correction", **BEA, plate="B-1", reason="A slip")
    set_today("2026-08-01")
    alfa.endorse(sold, "owner", **BEA, starts=date(2026, 8, 1))
    alfa.claim(sold, "2026-08-01", description="After the sale")
    found = export(inspector)
    assert "corrected" in found["Policies"][1] and len(found["Acts on their policies"]) == 1
    assert not any(text in str(found) for text in ("Bea", "9020", "After the sale", "B-1"))
    assert "After the sale" in export(inspector, "gq", "Y9020")["Claims"][0]


def test_merged_records_are_one_person_and_records_set_apart_are_asked_about(alfa, inspector):
    first = alfa.insure("gq-2020", VAN, plate="A-1", **ANA)
    second = alfa.insure("gq-2020", VAN, plate="A-2", **ANA | {"holder_id": "PASSPORT-55"})
    namesake = alfa.insure("gq-2020", VAN, plate="B-1", **BEA | {"holder_id": "X-4711"})
    record = merge_records(*(each.covers.get().holder for each in (first, second)), inspector, "One person")
    split_record(record, [namesake.pk], inspector, "Two people")
    assert "Which is this person's?" in words(ask(inspector, download="1"))
    found = export(inspector, record=record.pk)
    assert [row.split(" | ")[0] for row in found["Policies"]] == [first.number, second.number]
    assert "Bea" not in str(found)


def test_an_export_needs_a_reason_and_the_jurisdiction_and_is_logged(alfa, inspector):
    alfa.insure("gq-2020", VAN, plate="A-1", **ANA)
    abroad = make_user("abroad", "inspector", jurisdictions=["es"])
    for refused in (ask(abroad, download="1"), ask(inspector, reason=" "), ask(inspector, number="--")):
        assert refused.context["form"].errors and "Ana" not in words(refused)
    assert "Ana Test" in words(ask(inspector))
    export(inspector)
    entries = AuditEntry.objects.filter(action__startswith="person_").order_by("sequence")
    assert list(entries.values_list("action", "actor", "subject", "reason", "jurisdiction__code")) == [
        (action, "inspector", "x 4711", "Request 7", "gq") for action in ("person_searched", "person_exported")
    ]


def test_staffs_searches_are_logged_once_and_shown_only_to_their_supervisors(alfa, manager, editor, approver):
    alfa.insure("gq-2020", VAN, plate="A-1", **ANA)
    alfa.file("ve-2003", LORRY, "2005-03-01", holder_id="Y-9020", plate="L1")
    alfa.read("/policies/", q="Ana Test")
    searcher = Office(make_user("searcher", "inspector", jurisdictions=["gq", "ve"]))
    searcher.read("/policies/")
    for page in (1, 2):
        searcher.read("/policies/", q="Ana Test", page=page)
        assert "looked up" in searcher.read("/log/", q="Y9020", page=page)
    searcher.read("/policies/records/", q="X4711")
    searches = AuditEntry.objects.filter(action="person_searched")
    assert sorted(searches.values_list("actor", "subject", "jurisdiction__code")) == [
        ("searcher", text, place) for text in ("Ana Test", "X4711", "Y9020") for place in ("gq", "ve")
    ]
    assert "searcher" in Office(approver).read("/log/", q="Ana Test")
    for outsider in (editor, manager, make_user("abroad", "inspector", jurisdictions=["es"])):
        assert "Ana Test" not in Office(outsider).read("/log/")

"""Today is 15 June 2026. tests/audit and tests/operations/test_guards.py change rows behind the product's back."""

import io
from decimal import Decimal

import pytest
from django.core.management import call_command

from accounts.models import AuditEntry, NumberFormat
from policies.identity.numbers import nearly_alike
from policies.models import Likeness, Policy
from tests.api.system import HOLDER, LORRY_REQUEST, VAN_REQUEST, System, refusal
from tests.conftest import make_user
from tests.installation import pdf_text
from tests.office import VAN, Office, Refused
from tests.policies.test_history import declare

from .helpers import SHIP, claim, covers, on, price, refused

LOADED = Decimal("19.8")


def loaded_lorry(system, year=2004, **details):
    policy = system.insure(LORRY_REQUEST | {"date": f"{year}-03-01"}, **{"plate": "L-100"} | details)
    claim(system, policy, f"{year}-05-05", paid="100")
    return policy


def lorry_price(system, **details):
    return price(system, LORRY_REQUEST, **{"date": "2005-03-01", "plate": "L-100"} | details)


def second_cover(system, request, **details):
    return refused(system, "policies", quote=system.post("quotes", **request, **HOLDER | details)["number"])


def cover_of(policy):
    return Policy.objects.get(number=policy["number"]).latest_cover()


@pytest.mark.parametrize(
    ("first", "second", "premium"),
    [
        ("V-12.345.678", "12345678", LOADED),
        ("12345678", "C.I. v-012345678", LOADED),
        ("0123", "123", LOADED),
        ("J-0123", "J123", LOADED),
        ("１２３４", "1234", LOADED),
        ("V-12.345.678", "E-12.345.678", 18),
        ("1230", "123", 18),
    ],
)
def test_a_holder_is_one_however_the_number_is_written(api, other_api, first, second, premium):
    loaded_lorry(api, holder_id=first)
    assert lorry_price(other_api, holder_id=second) == premium


def test_a_declared_history_is_found_and_not_declared_twice_however_it_is_written(manager, authority, other_api):
    rows = "holder_id,plate,category,date,claim_date\n{},{},cargo,2004-03-01,2004-05-05\n"
    authority.act(declare(manager, rows.format("V-0123", "L-1OO").encode()), "decide", status="approved")
    assert lorry_price(other_api, holder_id="123") == LOADED
    with pytest.raises(Refused, match="already in the register"):
        declare(manager, rows.format("123", "L100").encode())


def test_a_ship_is_one_with_or_without_its_prefix(api, other_api):
    claim(api, api.insure(SHIP | {"date": "2026-01-01"}, ship_number="IMO 9074729"), "2026-02-02")
    for number in ("9074729", "IMO No. 9074729", "N.º OMI 9074729"):
        assert "already insured" in second_cover(other_api, SHIP, ship_number=number)
    assert price(other_api, SHIP, date="2027-01-01", holder_id="H-1", ship_number="9074729") == 920_000


@pytest.mark.parametrize("typed", ["AB-1OO-C", "АВ-100-С", "ΑΒ-I00-C", "áb 100 c"])
def test_a_plate_in_letters_that_look_alike_is_one_car_in_cover_search_and_verification(api, other_api, typed):
    van = api.insure(VAN_REQUEST, plate="AB-100-C")
    assert "already insured" in second_cover(other_api, VAN_REQUEST, plate=typed, chassis="CH-999")
    assert [each["number"] for each in api.get(f"policies?q={typed}")["items"]] == [van["number"]]
    assert System().get(f"verify?number={van['number']}&plate={typed}")["standing"] == "valid"


def test_plates_that_look_alike_are_two_cars_if_their_chassis_differ_and_the_same_plate_never_is(api, other_api):
    api.insure(VAN_REQUEST, plate="AB-100", chassis="CH-111")
    assert other_api.insure(VAN_REQUEST, plate="AB-1OO", chassis="CH-222")["standing"] == "valid"
    assert "already insured" in second_cover(other_api, VAN_REQUEST, plate="AB-100", chassis="CH-333")


def test_a_plate_that_a_vehicle_gave_up_is_free_for_another(api, other_api):
    api.insure(VAN_REQUEST | {"date": "2025-01-01"}, plate="OLD-1", chassis="CH-111")
    api.insure(VAN_REQUEST | {"date": "2026-01-01"}, plate="NEW-2", chassis="CH-111")
    assert other_api.insure(VAN_REQUEST, plate="OLD-1")["standing"] == "valid"


@pytest.mark.parametrize("words", ["NO CONSTA", "Sin bastidor", "ilegível"])
def test_words_for_no_chassis_number_do_not_make_two_vehicles_one(api, other_api, words):
    api.insure(VAN_REQUEST, plate="AB-1", chassis=words)
    assert other_api.insure(VAN_REQUEST, plate="CD-2", chassis=words)["standing"] == "valid"


@pytest.mark.parametrize("words", ["EN TRÁMITE", "S/N", "en tramite", "Sin matrícula", "000"])
def test_words_for_no_plate_block_nobody_and_the_plate_is_added_later(api, other_api, words):
    first = api.insure(VAN_REQUEST, plate=words, chassis="CH-111")
    assert (first["object"], first["flags"]) == ("CH-111", [])
    assert other_api.insure(VAN_REQUEST, plate=words, chassis="CH-222")["standing"] == "valid"
    plated = api.post(on(first, "endorsements"), kind="correction", plate="AB-123")
    assert (covers(plated, "plate", "chassis")[0][2:], plated["flags"]) == (("AB-123", "CH-111"), [])
    assert "already insured" in second_cover(other_api, VAN_REQUEST, plate="AB-123")
    for _policy in range(2):
        assert api.insure(VAN_REQUEST, plate=words)["flags"] == ["doubtful_identifier"]


def test_a_chassis_number_of_one_character_is_confirmed_on_the_page_and_flagged_until_corrected(alfa, api):
    quote = alfa.file("gq-2020", VAN)
    with pytest.raises(Refused, match=r"“7” is too short.*I have checked these numbers"):
        alfa.issue(quote, chassis="7")
    policy = alfa.issue(quote, chassis="7", checked="on")
    assert policy.flags == api.insure(VAN_REQUEST, chassis="8")["flags"] == ["doubtful_identifier"]
    with pytest.raises(Refused, match="too short"):
        alfa.endorse(policy, "correction", chassis="9")
    alfa.endorse(policy, "correction", chassis="VF1AB000123456789")
    assert policy.flags == ["identity_corrected"]


@pytest.mark.parametrize(
    ("number", "flags"), [("IMO 9074728", ["doubtful_identifier"]), ("9074729", []), ("CV-12", [])]
)
def test_a_wrong_check_digit_is_flagged_and_a_number_of_another_kind_is_not(api, number, flags):
    assert api.insure(SHIP, ship_number=number)["flags"] == flags


def test_the_owner_is_a_party_apart_from_the_holder_and_both_have_contact_details(api):
    parties = {"holder_email": "h@example.org", "holder_phone": "555 01", "owner_name": "Test Bank", "owner_id": "K-9"}
    van = api.insure(VAN_REQUEST, plate="AB-123", **parties)
    assert van["covers"][0]["insured"] == HOLDER | parties | {"plate": "AB-123"}
    assert None is not cover_of(van).owner_id != cover_of(van).holder_id
    printed = pdf_text(api.get(van["documents"][0]["pdf"]))
    assert "Propietario Test Bank" in printed and "example.org" not in printed
    assert "Test Bank" not in str(System().get(f"verify/{van['documents'][0]['verification_code']}"))
    passed = api.post(on(van, "endorsements"), kind="owner", starts="2026-07-01", owner_name="Other", owner_id="K-8")
    assert covers(passed, "holder_id", "owner_id")[1][2:] == ("H-1", "K-8")
    sold = api.post(on(van, "endorsements"), kind="owner", starts="2026-08-01", holder_name="Buyer", holder_id="B-2")
    assert sold["covers"][-1]["insured"] == {"holder_name": "Buyer", "holder_id": "B-2", "plate": "AB-123"}
    assert refusal(api.call("POST", "quotes", VAN_REQUEST | {"holder_email": "none"})) == (
        422,
        "invalid",
        "holder_email",
    )
    assert "needs an answer" in second_cover(api, VAN_REQUEST, plate="Z-1", owner_name="No Number")


@pytest.mark.parametrize(("typed", "has_object"), [("123", False), ("ab1oo", True)])
def test_a_returning_customer_is_filled_in_from_the_insurers_own_records_only(alfa, beta, typed, has_object):
    details = {"holder_name": "Known Person", "holder_id": "0123", "holder_email": "known@example.org"}
    alfa.insure("gq-2020", VAN, plate="AB-100", **details)
    own, other = (
        office.client.get(office.file("gq-2020", VAN).get_absolute_url(), {"customer": typed})
        for office in (alfa, beta)
    )
    assert own.context["form"].initial == details | ({"plate": "AB-100"} if has_object else {})
    assert "Known Person" not in other.text and "None of your policies" in other.text


def test_a_buyer_who_is_a_customer_is_filled_in_too(alfa):
    alfa.insure("gq-2020", VAN, plate="Z-1", holder_name="Known Person", holder_id="K-7")
    policy = alfa.insure("gq-2020", VAN, plate="AB-100")
    assert (
        'value="Known Person"'
        in alfa.client.post(f"{policy.get_absolute_url()}endorse/owner/", {"change-holder_id": "k7"}).text
    )


def test_the_authority_merges_likely_duplicates_and_splits_them_again(api, other_api, authority):
    first = loaded_lorry(api, holder_id="12345678")
    second = other_api.insure(LORRY_REQUEST | {"date": "2006-03-01"}, plate="L-100", holder_id="12345687")
    assert lorry_price(other_api, holder_id="12345687") == 18
    assert all(each["number"] in authority.read("/policies/records/") for each in (first, second))
    assert first["number"] not in Office(make_user("abroad", "inspector", jurisdictions=["cv"])).read(
        "/policies/records/"
    )
    pair = Likeness.objects.get()
    authority.send(f"/policies/records/{pair.one_id}/{pair.other_id}/", reason="The same identity card")
    assert lorry_price(other_api, holder_id="12345687") == LOADED
    assert "No two records look alike" in authority.read("/policies/records/")
    record, own = cover_of(second).holder, cover_of(second).policy_id
    with pytest.raises(Refused, match="and not all"):
        authority.send(record.get_absolute_url(), policies=[own, cover_of(first).policy_id], reason="Two people")
    authority.send(record.get_absolute_url(), policies=[own], reason="Two people")
    assert lorry_price(other_api, holder_id="12345687") == 18
    assert "No two records look alike" in authority.read("/policies/records/")
    logged = AuditEntry.objects.filter(action__startswith="records_").order_by("pk")
    assert [(entry.reason, entry.details["policies"]) for entry in logged] == [
        ("The same identity card", [second["number"]]),
        ("Two people", [second["number"]]),
    ]


def test_two_spellings_that_the_authority_splits_stay_two(api, other_api, authority):
    loaded_lorry(api, holder_id="0123")
    other = other_api.insure(LORRY_REQUEST | {"date": "2006-03-01"}, plate="Z-1", holder_id="123")
    authority.send(cover_of(other).holder.get_absolute_url(), policies=[cover_of(other).policy_id], reason="Two people")
    assert [lorry_price(other_api, holder_id=number) for number in ("0123", "123")] == [LOADED, 18]


def test_objects_insured_in_turn_are_offered_and_two_running_covers_are_not_merged(api, authority):
    old, new, beside = (
        api.insure(VAN_REQUEST | {"date": day}, plate=plate)
        for day, plate in (("2025-01-01", "AB-789"), ("2026-01-01", "AB-798"), ("2026-01-01", "XB-798"))
    )
    output = io.StringIO()
    call_command("find_duplicates", stdout=output)
    assert "Likely duplicates: 1." in output.getvalue()
    records = [cover_of(each).insured_object_id for each in (old, new, beside)]
    with pytest.raises(Refused, match="on the same days"):
        authority.send(f"/policies/records/{records[1]}/{records[2]}/", reason="One van")
    authority.send(f"/policies/records/{records[0]}/{records[1]}/", reason="One van")
    assert "already insured" in second_cover(api, VAN_REQUEST, plate="AB-789")


def test_staff_change_a_format_and_the_register_is_read_again(api, other_api, editor):
    loaded_lorry(api, holder_id="PAS-777")
    assert lorry_price(other_api, holder_id="777") == 18
    url = f"/admin/accounts/numberformat/{NumberFormat.objects.get(jurisdiction__code='ve', kind='party').pk}/change/"
    with pytest.raises(Refused, match="no scheme of that name"):
        Office(editor).send(url, prefixes="V, PAS", shortest=1, scheme="os.path")
    Office(editor).send(url, prefixes="V, PAS", shortest=1, ignore_leading_zeros="on")
    assert lorry_price(other_api, holder_id="777") == LOADED


@pytest.mark.parametrize(
    ("other", "near"),
    [("12355", True), ("12435", True), ("1245", True), ("123456", True), ("12543", False), ("123", False)],
)
def test_numbers_are_near_if_one_slip_parts_them(other, near):
    assert nearly_alike("12345", other) == nearly_alike(other, "12345") == near

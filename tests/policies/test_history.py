import json
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accounts.models import AuditEntry
from policies.models import Declaration, DeclaredPeriod
from tests.office import CARGO_SHIP, LORRY, SEAT_600, Office, Refused


def lorry_price(office, day, **who):
    return office.file("ve-2003", LORRY, day, **{"holder_id": "H-1", "plate": "L1", **who}).minimum


@pytest.fixture
def lorry(alfa):
    """Insured for the year from March 2004, with one paid claim: 18 UT becomes 19.8."""
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1", chassis="CH1")
    alfa.paid_claim(policy, "2004-04-01", "777")
    return policy


def test_history_follows_the_holder_and_the_object_by_any_of_its_numbers(lorry, beta):
    assert lorry_price(beta, "2005-03-01") == Decimal("19.8")
    assert lorry_price(beta, "2005-03-01", plate="NEW", chassis="ch-1") == Decimal("19.8")
    assert lorry_price(beta, "2005-03-01", plate="OTHER") == 18
    assert lorry_price(beta, "2005-03-01", holder_id="H-2") == 18


def test_a_clerk_cannot_type_a_better_history_nor_issue_without_the_real_one(lorry, beta):
    with pytest.raises(Refused, match="from the register"):
        beta.file("ve-2003", LORRY | {"history-years": "1"}, "2005-03-01", holder_id="H-1", plate="L1")
    anonymous = beta.file("ve-2003", LORRY, "2005-03-01")
    with pytest.raises(Refused, match="now gives another price"):
        beta.issue(anonymous, plate="L1")


def test_a_new_insurer_learns_the_count_and_no_more_and_the_look_up_is_logged(lorry, beta):
    quote = beta.file("ve-2003", LORRY, "2005-03-01", holder_id="H-1", plate="L1")
    assert quote.request["history"] == [{"claims": [{"cause": "at_fault", "paid": True}]}]
    stored = json.dumps([quote.request, quote.history_notes]) + beta.read(quote)
    assert not any(secret in stored for secret in ("777", "ALFA", "Alfa"))
    lorry_price(beta, "2005-03-01")
    entry = AuditEntry.objects.get(action="history_looked_up", actor="other-clerk")
    assert (entry.subject, entry.insurer) == ("H1 L1", quote.insurer)


def test_a_gap_in_cover_neither_clears_a_claim_nor_earns_or_breaks_a_bonus(lorry, alfa, beta):
    assert lorry_price(beta, "2007-06-01") == Decimal("19.8")
    alfa.insure("es-1964", SEAT_600, "1966-01-01", plate="M1")
    second = beta.insure("es-1964", SEAT_600, "1970-01-01", plate="M1")
    assert second.movements.get().premium == 2765
    assert beta.renew(second).premium == Decimal("2488.50")


def test_after_a_sale_the_buyer_starts_clean_and_the_seller_keeps_the_claim(lorry, alfa, beta):
    sale = alfa.endorse(lorry, "owner", starts="2004-08-01", holder_name="Buyer", holder_id="B-2")
    assert sale.premium == 0
    assert lorry_price(beta, "2005-03-01") == Decimal("19.8")
    assert alfa.renew(lorry).quote.minimum == 18


def test_history_stays_with_a_holder_who_changes_the_vehicle_on_the_policy(lorry, alfa):
    alfa.endorse(lorry, "object", LORRY, starts="2004-08-01", plate="L2")
    assert alfa.renew(lorry).quote.minimum == Decimal("19.8")


def test_short_terms_earn_a_bonus_only_when_they_add_up_to_a_year_and_their_claims_count(alfa):
    def price(day):
        return alfa.file("es-1964", SEAT_600, day, holder_id="H-1", plate="M1").minimum

    alfa.insure("es-1964", SEAT_600, "1966-01-01", plate="M1")
    alfa.insure("es-1964", SEAT_600 | {"until": "1967-06-30"}, "1967-01-01", plate="M1")
    assert price("1967-07-01") == 2765
    alfa.insure("es-1964", SEAT_600 | {"until": "1967-12-31"}, "1967-07-01", plate="M1")
    assert price("1968-01-01") == Decimal("2488.50")
    alfa.claim(alfa.insure("es-1964", SEAT_600 | {"until": "1968-01-31"}, "1968-01-01", plate="M1"), "1968-01-20")
    assert price("1968-02-01") == 2765


def test_a_few_clean_days_do_not_wash_out_last_years_claim(lorry, alfa, beta, set_today):
    set_today("2005-03-10")
    alfa.renew(lorry)
    alfa.cancel(lorry, "risk_ceased", "2005-03-10")
    assert lorry_price(beta, "2005-03-10") == Decimal("19.8")


def test_a_claim_paid_after_its_period_was_renewed_loads_no_later_period(alfa):
    policy = alfa.insure("ve-2003", LORRY, "2004-03-01", plate="L1")
    claim = alfa.claim(policy, "2005-02-20")
    assert "not counted, as nothing was paid" in alfa.read(f"{policy.get_absolute_url()}renew/")
    renewal = alfa.renew(policy)
    alfa.pay_claim(claim, "100", day="2005-04-01")
    assert [renewal.quote.minimum, *(alfa.renew(policy).quote.minimum for _year in range(2))] == [18, 18, 18]


@pytest.mark.parametrize(
    ("facts", "premium"),
    [
        ({"evidence": "Police report", "theft_reported": "on"}, 800_000),
        ({"evidence": "Police report", "theft_reported": "on", "recovered_on": "2021-03-09"}, 800_000),
        ({"evidence": "Police report", "theft_reported": "on", "recovered_on": "2021-03-01"}, 920_000),
        ({"evidence": "The owner's word"}, 920_000),
        ({"theft_reported": "on"}, 920_000),
    ],
)
def test_theft_is_exempt_only_if_proven_reported_and_before_recovery(alfa, facts, premium):
    policy = alfa.insure("cv-maritime", CARGO_SHIP, "2021-01-01", ship_number="S1")
    alfa.claim(policy, "2021-03-03", cause="theft", **facts)
    assert alfa.renew(policy).premium == premium


CLEAN = "holder_id,plate,category,date,claim_date,claim_amount,paid\n" + "".join(
    f"H-1,L 1,cargo,2003-03-01,{day},1250.5,{paid}\n"
    for day, paid in (("2003-04-15", "yes"), ("2003-05-20", "yes"), ("2003-06-25", "no"))
)
AS_SAVED = (
    "Historial\r\n\r\nholder_id;Matrícula;Categoría;date;claim_date;claim_amount;paid\r\n"
    "H-1;L 1;Carga;01/03/2003;15/04/2003;1.250,50;Sí\r\nH-1;L 1;Carga;01/03/2003;20/05/2003;1.250,50;Sí\r\n"
    "H-1;L 1;Carga;01/03/2003;25/06/2003;1.250,50;No\r\n"
)


def declare(manager, content):
    Office(manager).send("/policies/declared/new/", decree="ve-2003", file=SimpleUploadedFile("old.csv", content))
    return Declaration.objects.first()


@pytest.mark.parametrize("content", [CLEAN.encode(), AS_SAVED.encode("cp1252")])
def test_declared_history_counts_once_the_authority_approves_it(manager, inspector, beta, content):
    declaration = declare(manager, content)
    assert [Decimal(claim["amount"]) for claim in declaration.periods.get().claims] == [Decimal("1250.5")] * 3
    assert lorry_price(beta, "2004-03-01") == 18
    assert "15 Apr 2003, At fault" in Office(inspector).read(declaration)
    Office(inspector).act(declaration, "decide", status="approved")
    quote = beta.file("ve-2003", LORRY, "2004-03-01", holder_id="H-1", plate="L1")
    assert quote.minimum == Decimal("21.6")
    assert "Declared, and approved by the authority" in beta.read(quote)


def test_a_declared_file_with_errors_names_each_and_saves_nothing(manager):
    rows = "H-2,L2,crago,2003-03-01,,,\nH-3,L3,cargo,2003-03-01,2005-01-01,,\nH-4,,cargo,2003-03-01,,,\n"
    with pytest.raises(Refused, match=r"Row 5, column C: .*crago.* Row 6, column E: .* Row 7, column B: "):
        declare(manager, (CLEAN + rows).encode())
    assert not DeclaredPeriod.objects.exists()


def test_days_that_are_already_known_cannot_be_declared(manager, lorry):
    declare(manager, CLEAN.encode())
    for content in (CLEAN, "holder_id,chassis,category,date\nH-9,CH1,cargo,2004-06-01\n"):
        with pytest.raises(Refused, match="Row 2: These days are already in the register"):
            declare(manager, content.encode())


def test_years_that_have_not_begun_earn_no_bonus(alfa):
    policy = alfa.insure("es-1964", SEAT_600, "2026-06-01", plate="M-1")
    assert alfa.renew(policy).premium == 2765
    with pytest.raises(Refused, match="can be renewed from 1 Jun 2027"):
        alfa.renew(policy)
    assert alfa.file("es-1964", SEAT_600, "2028-06-01", holder_id="H-1", plate="M-1").premium == 2765

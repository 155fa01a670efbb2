"""Many policies are paid, renewed or printed from a list."""

import csv
import io
import zipfile
from datetime import date
from decimal import Decimal

from accounts.models import Jurisdiction
from common.locks import Busy
from policies.bulk import paying
from policies.models import Payment, Policy, StoredPdf, Term
from tests.office import SEAT_600, VAN, raise_tariff, words

PAY, RENEW, PRINT = (f"/policies/selected/{act}/" for act in ("pay", "renew", "print"))
GROUP_LIFE = {"category": "group_life", "people": "100", "sum_insured": "10000", "occupation": "ordinary"}


def vans(office, *plates, day="2025-07-01"):
    return [office.insure("gq-2020", VAN, day, plate=plate, holder_id=f"H-{plate}") for plate in plates]


def select(office, url, policies=(), **data):
    return office.client.post(url, {"policy": [each.number for each in policies], **data}, follow=True)


def confirm(office, url, page, **data):
    data = {"shown": page.context["shown"], "paid_on": "2026-06-15", **data}
    return words(office.client.post(url, data, follow=True))


def downloaded(office, url, **query):
    content = office.client.get(url, {"export": "csv", **query}).getvalue().decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(content)))


def test_payments_are_shown_then_booked_once_and_a_refusal_stops_no_other(alfa, beta):
    first, second, paid = vans(alfa, "A-1", "A-2", "A-3")
    car = alfa.insure("es-1964", SEAT_600, plate="M-1")
    (theirs,) = vans(beta, "B-1")
    alfa.pay(paid.charges.get(), "2026-06-15")
    page = select(alfa, PAY, [first, second, paid, car, theirs])
    assert page.context["outcome"].totals == [("ESP", car.charges.get().total), ("XAF", 251160)]
    assert f"{paid} · A-3: The holder owes nothing" in words(page) and theirs.number not in words(page)
    assert "still to come" in confirm(alfa, PAY, page, paid_on="2026-06-16")
    assert "out of date" in confirm(beta, PAY, page)
    assert Payment.objects.count() == 1
    alfa.act(first, f"pay/{first.charges.get().pk}", paid_on="2026-06-15", amount="1000")
    assert f"{first} · A-1: What is owed has changed" in confirm(alfa, PAY, page, method="Cash")
    assert confirm(alfa, PAY, page).count("already paid") == 2
    assert [each.charges.get().unpaid for each in (first, second, car, theirs)] == [124580, None, None, 125580]
    assert second.payments.get().method == "Cash"
    confirm(alfa, PAY, select(alfa, PAY, [first]))
    assert [each.total for each in first.payments.all()] == [1000, 124580]


def test_arrears_pay_the_ticked_instalment_and_a_policy_what_is_due(alfa, beta):
    policy = alfa.insure("pa-2006", GROUP_LIFE, "2026-04-01", description="Staff")
    may = policy.charges.all()[1]
    assert f'name="charge" value="{may.pk}"' in alfa.client.get("/policies/arrears/").content.decode()
    assert "Tick at least one" in words(select(beta, PAY, list="arrears", charge=[may.pk, "x"]))
    confirm(alfa, PAY, select(alfa, PAY, list="arrears", charge=may.pk))
    page = select(alfa, PAY, [policy])
    assert [line.day.month for line in page.context["outcome"].lines] == [4, 6]
    for _click in range(2):
        confirm(alfa, PAY, page)
    assert sorted(each.charge.due_on.month for each in policy.payments.all()) == [4, 5, 6]
    assert "Instalment 4 of 12 Not yet due" in words(select(alfa, PAY, [policy]))


def test_payments_that_a_busy_register_left_are_named(alfa, monkeypatch):
    page, record = select(alfa, PAY, vans(alfa, "A-1", "A-2", "A-3")), paying.record_payment

    def busy_after_one(*arguments):
        if Payment.objects.exists():
            raise Busy
        return record(*arguments)

    monkeypatch.setattr(paying, "record_payment", busy_after_one)
    assert (confirm(alfa, PAY, page).count("too busy"), Payment.objects.count()) == (2, 1)


def test_renewals_keep_the_agreed_premium_and_happen_once(alfa, beta):
    lowest, cancelled, moved = vans(alfa, "A-1", "A-2", "A-3")
    agreed = alfa.issue(alfa.file("gq-2020", VAN, "2025-07-01", premium="150000"), plate="A-4")
    alfa.cancel(cancelled, "risk_ceased", "2026-06-20")
    (theirs,) = vans(beta, "A-3", day="2026-07-01")
    page = select(alfa, RENEW, [lowest, cancelled, moved, agreed, theirs])
    assert "275,580 XAF Total" in words(page) and theirs.number not in words(page)
    assert [each.policy for each in page.context["outcome"].left_out] == [cancelled, moved]
    assert Term.objects.count() == 5
    assert "275,580 XAF Total" in confirm(alfa, RENEW, page)
    assert confirm(alfa, RENEW, page).count("already renewed") == 2
    assert [each.movements.last().premium for each in (lowest, agreed)] == [125580, 150000]
    assert Term.objects.count() == 7


def test_a_stale_page_renews_nothing_at_another_price_or_for_other_days(alfa, set_today):
    set_today("2041-12-01")
    (dearer,) = vans(alfa, "A-1", day="2041-01-01")
    lapsed = alfa.insure("es-1964", SEAT_600, "2040-11-20", plate="M-1")
    same = alfa.insure("es-1964", SEAT_600, "2041-01-01", plate="M-2")
    page = select(alfa, RENEW, [dearer, lapsed, same])
    raise_tariff("gq-2020", 10, "2041-12-15")
    set_today("2041-12-02")
    assert confirm(alfa, RENEW, page).count("changed since they were shown") == 2
    assert [each.terms.count() for each in (dearer, lapsed, same)] == [1, 1, 2]


def test_printing_gives_the_stored_certificates_and_names_those_with_none(alfa, beta):
    (policy,) = vans(alfa, "A-1")
    (expired,) = vans(alfa, "A-2", day="2025-01-01")
    alfa.endorse(policy, "object", VAN, starts="2026-06-10", plate="A-9")
    page = select(alfa, PRINT, [policy, expired, *vans(beta, "B-1")])
    assert f"{expired} · A-2: It has no current certificate" in words(page)
    archive = zipfile.ZipFile(io.BytesIO(select(alfa, PRINT, policy=page.context["others"]).getvalue()))
    current = policy.documents.filter(kind="certificate").last()
    assert archive.namelist() == [f"{current}.pdf"]
    assert archive.read(f"{current}.pdf") == alfa.pdf(current) and StoredPdf.objects.get().key


def test_a_whole_search_is_selected_up_to_the_limit(alfa, monkeypatch):
    policies = vans(alfa, "A-1", "A-2") + vans(alfa, "A-3", day="2026-06-01")
    monkeypatch.setattr("policies.views.selectable.MOST_SELECTED", 2)
    for chosen in ({"all": "1"}, {"policies": policies}):
        assert "up to 2 rows" in words(select(alfa, PAY, **chosen))
    for url, name, count in ((RENEW, "renewals", 2), (f"{PAY}?q=a1", "policies", 1)):
        assert len(select(alfa, url, list=name, all="1").context["outcome"].lines) == count
    assert "Correct the search" in words(select(alfa, f"{PAY}?until=never", list="arrears", all="1"))


def test_the_authority_is_offered_no_selection(alfa, authority):
    vans(alfa, "A-1")
    for url in ("/policies/", "/policies/arrears/"):
        assert [b"selection" in each.client.get(url).content for each in (alfa, authority)] == [True, False]


def test_renewals_are_searched_and_downloaded_with_their_price_up_to_a_limit(alfa, monkeypatch):
    vans(alfa, "A-1")
    alfa.issue(alfa.file("gq-2020", VAN, "2025-07-01", premium="150000"), plate="A-2")
    assert Policy.objects.get(object_label="A-1").number not in alfa.read("/renewals/", q="a2")
    (row,) = downloaded(alfa, "/renewals/", q="a2")
    assert (Decimal(row["New premium"]), row["Currency"], row["Insured object"]) == (150000, "XAF", "A-2")
    assert (row["Last day"], row["First day of the new term"]) == ("2026-06-30", "2026-07-01")
    monkeypatch.setattr("policies.views.renewal_list.MOST_PRICED", 1)
    assert alfa.client.get("/renewals/", {"export": "xlsx"}).status_code == 400


def test_the_day_of_payment_offered_is_today_where_the_selected_policies_are(alfa, monkeypatch):
    (van,) = vans(alfa, "A-1")
    monkeypatch.setattr(Jurisdiction, "today", lambda place: date(2026, 6, 15 if place == van.jurisdiction else 14))
    assert select(alfa, PAY, [van]).context["form"]["paid_on"].value() == date(2026, 6, 15)

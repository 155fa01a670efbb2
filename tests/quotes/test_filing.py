import io
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from openpyxl import load_workbook

from accounts.models import AuditEntry
from quotes.filing import KeyReused, Proposal, file_quote
from quotes.models import LoadingFiling, Quote, Tender
from tests.conftest import make_user
from tests.office import SEAT_600, VAN, Office, Refused, raise_tariff

OLD_HULL = {"category": "hull", "sum_insured": "1000", "age_years": "30", "material": "steel"}


@pytest.fixture
def authority(inspector):
    return Office(inspector)


@pytest.mark.parametrize(
    ("premium", "verdict", "difference"),
    [
        ("2764.99", "below_minimum", "-0.01"),
        ("2765", "compliant", "0"),
        ("3508", "compliant", "0"),
        ("3600", "above_maximum", "92"),
    ],
)
def test_the_verdict_looks_at_the_compulsory_premium_alone(alfa, premium, verdict, difference):
    quote = alfa.file("es-1964", SEAT_600, premium=premium, extra_cover="900", fees="50")
    assert (quote.verdict, quote.difference) == (verdict, Decimal(difference))
    assert "Orden de 24 de diciembre de 1964" in quote.source
    assert hasattr(quote, "review") == (verdict != "compliant")


def test_a_quote_outside_the_tariff_is_filed_with_a_pdf_and_cannot_be_issued(alfa):
    quote = alfa.file("gq-2020", VAN, premium="113580")
    assert "Below the minimum by 12,000 XAF" in alfa.read(quote)
    assert all(
        part in alfa.printed(f"/quotes/{quote}.pdf")
        for part in (quote.number, "113.580 XAF", "125.580", "Anexo, categoría 2")
    )
    with pytest.raises(Refused):
        alfa.issue(quote, plate="X1")


def test_a_refused_risk_is_not_filed(alfa):
    with pytest.raises(Refused, match="has to fill in that cell"):
        alfa.file("pa-2006", {"category": "glass", "sum_insured": "100"})
    assert not Quote.objects.exists()


def test_a_filed_quote_stays_as_it_was_when_the_tariff_changes(alfa):
    quote = alfa.file("gq-2020", VAN, "2040-06-01")
    raise_tariff("gq-2020", 10, "2040-01-01")
    assert "125,580 XAF Minimum premium" in alfa.read(quote)
    assert alfa.file("gq-2020", VAN, "2040-06-01").minimum == 138_138


def test_one_key_files_once(alfa):
    form = VAN | {"filing-key": "abc"}
    assert alfa.file("gq-2020", form) == alfa.file("gq-2020", form) != alfa.file("gq-2020", form, premium="200000")
    request = {"tariff": "ve-2003", "category": "motorcycle"}
    assert file_quote(Proposal(request, key="k"), alfa.user) == file_quote(Proposal(request, key="k"), alfa.user)
    with pytest.raises(KeyReused):
        file_quote(Proposal(request, Decimal(3), key="k"), alfa.user)
    assert AuditEntry.objects.filter(action="quote_filed").count() == 3


def test_the_list_is_searched_sorted_and_exported_with_numbers_as_numbers_and_text_as_text(alfa, beta):
    beta.file("gq-2020", VAN)
    for premium, reference in (("90000", "=1+1"), ("1000000", "fleet a"), ("200000", "fleet b")):
        alfa.file("gq-2020", VAN, premium=premium, reference=reference)
    assert "ALFA-Q2026-000001" not in alfa.read("/quotes/", q="FLEET")
    assert "Nothing matches" in alfa.read("/quotes/", verdict="above_maximum")
    assert "ALFA-Q2026-000001" in alfa.read("/quotes/", page="99", sort="nonsense")
    heading, *rows = load_workbook(
        io.BytesIO(alfa.client.get("/quotes/", {"export": "xlsx", "sort": "premium"}).getvalue())
    ).active
    column = [cell.value for cell in heading].index
    assert [row[column("Premium")].value for row in rows] == [90_000, 200_000, 1_000_000]
    assert rows[0][column("Reference")].data_type == "s"
    assert b"'=1+1" in alfa.client.get("/quotes/", {"export": "csv"}).getvalue()


def test_objection_answer_and_decision_tell_both_sides(
    alfa, authority, manager, mailoutbox, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        quote = alfa.file("gq-2020", VAN, premium="1")
        assert quote.number in authority.read("/reviews/", status="open")
        with pytest.raises(Refused, match="valid choice"):
            authority.send(f"/reviews/{quote}/inspect/", step="upheld", text="Too early")
        authority.send(f"/reviews/{quote}/inspect/", step="objected", text="Why <b>so</b> low?")
        alfa.send(
            f"/reviews/{quote}/answer/", text="A typing error", attachment=SimpleUploadedFile("proof.pdf", b"%PDF-1")
        )
        authority.send(f"/reviews/{quote}/inspect/", step="upheld", text="File it again")
    assert (
        sorted(mail.to[0].split("@")[0] for mail in mailoutbox) == ["clerk"] * 2 + ["inspector"] * 2 + ["manager"] * 2
    )
    assert f"has decided on quote {quote}" in alfa.read("/notifications/")
    assert all(
        part in alfa.read(quote)
        for part in ("Why <b>so</b> low?", "A typing error", "File it again", "Breach confirmed")
    )
    attachment = authority.client.get(f"/reviews/{quote}/attachments/{quote.review.thread.all()[1].pk}/")
    assert attachment["Content-Disposition"] == 'attachment; filename="proof.pdf"'
    with pytest.raises(Refused, match="moved on"):
        alfa.send(f"/reviews/{quote}/answer/", text="One more thing")


def test_a_referral_ends_in_an_authorised_premium_that_is_issued(alfa, authority):
    quote = alfa.file("pa-2006", OLD_HULL)
    with pytest.raises(Refused):
        alfa.issue(quote, ship_number="S1")
    with pytest.raises(Refused, match="Enter the premium"):
        authority.send(f"/reviews/{quote}/inspect/", step="authorised", text="Surveyed")
    authority.send(f"/reviews/{quote}/inspect/", step="authorised", premium="432.10", text="Surveyed")
    policy = alfa.issue(quote, ship_number="S1")
    assert "432.10 PAB" in alfa.printed(policy.documents.get(kind="certificate"))
    assert quote.number in alfa.printed(f"/quotes/{quote}.pdf")


def test_offers_are_sealed_and_the_chosen_insurer_issues(alfa, beta, authority, manager, other_insurer, set_today):
    quote = alfa.file("pa-2006", {"category": "special_risk"}, "2026-08-01", reference="secret")
    authority.send(f"/reviews/{quote}/call/", description="The airport's liability", closes="2026-06-30")
    tender, first, second = (
        Tender.objects.get(),
        Office(manager),
        Office(make_user("other-manager", "manager", other_insurer)),
    )
    first.act(tender, "offer", premium="9100")
    second.act(tender, "offer", premium="9900")
    second.act(tender, "offer", premium="8200")
    assert not any(secret in second.read(tender) for secret in ("9,100", "Alfa", "ALFA"))
    assert "8,200 PAB · Beta Test Insurance" in authority.read(tender)
    set_today("2026-07-01")
    with pytest.raises(Refused, match="closed"):
        first.act(tender, "offer", premium="1")
    authority.act(tender, "choose", offer=tender.offers.latest("pk").pk, text="The lowest")
    assert not any(secret in first.read(tender) + first.read(quote) for secret in ("8,200", "Beta", "BETA"))
    assert tender.awarded_quote.reference == ""
    assert beta.issue(tender.awarded_quote, description="Airport").movements.get().premium == 8200


def approved_loading(manager, authority, percent, day):
    Office(manager).send("/loadings/new/", decree="es-1964", percent=percent, valid_from="1965-04-01")
    authority.send(f"/loadings/{LoadingFiling.objects.first().pk}/decide/", status="approved", valid_from=day)


@pytest.mark.parametrize(
    ("percent", "price"), [("15", "2765"), ("25", "3133.67"), ("32.99", "3507.31"), ("33", "3508")]
)
def test_an_approved_loading_prices_and_checks_that_insurers_quotes_from_its_day(
    alfa, beta, manager, authority, percent, price
):
    approved_loading(manager, authority, percent, "1966-01-01")
    assert alfa.file("es-1964", SEAT_600, "1966-01-01").premium == Decimal(price)
    assert alfa.file("es-1964", SEAT_600, "1966-01-01", premium="3000").verdict != "compliant"
    assert alfa.file("es-1964", SEAT_600, "1965-12-31", premium="3000").verdict == "compliant"
    assert beta.file("es-1964", SEAT_600, "1966-01-01", premium="3000").verdict == "compliant"


def test_a_loading_counts_only_inside_the_lawful_range_and_once_approved(alfa, manager):
    with pytest.raises(Refused, match=r"from 15% to 33% \(Art. 2\)"):
        Office(manager).send("/loadings/new/", decree="es-1964", percent="33.01", valid_from="1966-01-01")
    Office(manager).send("/loadings/new/", decree="es-1964", percent="25", valid_from="1966-01-01")
    assert "Awaiting approval" in alfa.read("/loadings/")
    assert alfa.file("es-1964", SEAT_600).premium == 2765


def test_in_a_long_list_a_fragment_is_looked_for_among_the_latest_and_the_page_says_so(alfa, monkeypatch):
    monkeypatch.setattr("common.lists.MOST_SCANNED", 2)
    oldest, middle, _latest = (alfa.file("gq-2020", VAN, reference=f"north {number}") for number in range(3))
    found = alfa.read("/quotes/", q="orth")
    assert (oldest.number in found, middle.number in found, "among the latest 2" in found) == (False, True, True)
    assert oldest.number in alfa.read("/quotes/", q="north 0")

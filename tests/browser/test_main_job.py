import io

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import journeys

# Tariff, category, answers, the object, the premium on the page, and what the certificate has to say.
JOURNEYS = [
    ("gq-2020", "2", {"fuel": "petrol", "power_cv": "12"}, {"plate": "LT-100-X"}, "125.580 XAF", ["Prima 125.580 XAF"]),
    (
        "es-1964",
        "3",
        {"engine_cc": "125", "province": "madrid", "sidecar": True},
        {"plate": "M-12345"},
        "ESP",
        ["ESP"],
    ),
    (
        "cv-maritime",
        "ship",
        {"covers": ["passengers"], "age_years": "10", "passengers": "50", "length_m": "30,5"},
        {"ship_number": "IMO 1234567", "description": "Demo Ferry"},
        "CVE",
        ["CVE"],
    ),
    (
        "ve-2003",
        "cargo",
        {"capacity_t": "14,2", "hazardous": True},
        {"plate": "A12BC3D"},
        "40,50 UT",
        ["1.620 VES", "40,50 UT", "1 UT = 40 VES"],
    ),
    (
        "pa-2006",
        "fidelity",
        {"sum_insured": "1.234.567,5"},
        {"description": "Cashiers"},
        "4.074,07 PAB",
        ["4.074,07 PAB"],
    ),
]


@pytest.mark.parametrize(("tariff", "category", "answers", "details", "premium", "printed"), JOURNEYS)
def test_a_clerk_goes_from_signing_in_to_the_certificate(visit, tariff, category, answers, details, premium, printed):
    page = visit("clerk", "es")
    journeys.quote(page, tariff, category, answers)
    expect(page.locator("#premium")).to_contain_text(premium)
    journeys.file_quote(page)
    journeys.issue(page, **details)
    assert len(PdfReader(io.BytesIO(journeys.download(page, "#certificate"))).pages) == 1
    text = journeys.certificate_text(page)
    for words in ["Demo Holder", "Aseguradora Demo", *details.values(), *printed[-1:]]:
        assert words in text

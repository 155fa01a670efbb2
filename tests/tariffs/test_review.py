from decimal import Decimal

import pytest
from django.urls import reverse

from tariffs import models
from tariffs.authoring.cells import enter_figures
from tariffs.catalogue import spec_of
from tariffs.publishing import gazette
from tariffs.wording.prose.formulas import Vocabulary
from tests.installation import pdf_text

from .conftest import SHIPPED, first_version, table_of
from .pages import at, opened


def test_the_diff_gives_cells_with_their_percentage_and_rules_in_words(draft, desk, editor):
    enter_figures(table_of(draft, "groups"), {("1", "premium"): (Decimal("5.5"), Decimal("4.4"))}, editor)
    models.Step.objects.filter(version=draft, code="high_claims").update(when="paid_claims >= 4")
    models.Step.objects.filter(version=draft, code="annual_only").delete()
    models.Step.objects.filter(version=draft, code="cargo_tonnes").update(position=1)
    text = opened(desk, at("version_compare", draft)).text
    assert "Private, up to 800 kg; Figure: Premium 5.50 4.4 −20.00%" in text
    assert "“Claims paid in the last period” is over 5." in text
    assert "“Claims paid in the last period” is at least 4." in text
    assert "Leave the last day empty.” Removed" in text and "Order" in text


def test_any_two_versions_can_be_compared(draft, desk):
    assert "There is no difference" in opened(desk, at("version_compare", draft)).text
    other = opened(desk, f"{at('version_compare', draft)}?with={first_version('cv-maritime').pk}")
    assert "Currency or index unit CVE UT" in other.text


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("(1 + 2) * 3 - (4 - 5)", "(1 + 2) × 3 − (4 − 5)"),
        ("ceil(tonnes - 12)", "(“Capacity in tonnes” − 12) rounded up"),
        ('category in ("motorcycle") and (days < 3 or not annual)', "“Category” is one of “Motorcycles” and (“Days"),
        ('table("groups", column = "premium")', "in tax units” [Figure: Premium]"),
        ("1 +", "1 +"),
    ],
)
def test_a_formula_reads_in_words(db, formula, words):
    assert words in Vocabulary(spec_of(first_version("ve-2003"))).words(formula)


@pytest.mark.parametrize("code", SHIPPED)
def test_the_public_page_gives_every_step_with_its_article(db, client, code):
    page = opened(client, reverse("tariff", args=[code]))
    assert all(step.source in page.text for step in spec_of(first_version(code)).steps)
    assert "table(" not in page.text and reverse("gazette", args=[code, 1]) in page.html


def test_the_gazette_has_the_tables_the_rules_and_the_errata(db, client):
    text = pdf_text(client.get(reverse("gazette", args=["gq-2020", 1])).content)
    assert "23.747 284.963" in text
    assert "Multiply the premium by “Months of cover”" in text
    errata = text[text.rindex("Errata") :]
    assert "The decree prints 159.028, corrected to 259.028" in errata
    assert "The decree prints “7 to 14”, read as “7 to 10”" in errata


def test_a_drafts_gazette_is_for_staff_and_says_that_it_has_no_effect(draft, desk, client):
    models.RateTable.objects.filter(version=draft, code="groups").update(label={"en": "<img src=x>"})
    text = pdf_text(desk.get(at("version_gazette", draft)).content)
    assert "Not published. This text has no legal" in text and "<img src=x>" in text
    assert client.get(reverse("gazette", args=["ve-2003", 2])).status_code == 404


def test_a_tariff_too_large_for_paper_is_refused_at_once(draft, desk, monkeypatch):
    monkeypatch.setattr(gazette, "MOST_CELLS_PRINTED", 10)
    assert "at most 10 cells" in opened(desk, at("version_gazette", draft)).text

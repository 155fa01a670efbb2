import re
from decimal import Decimal

import pytest
from django.urls import reverse
from django.utils import translation

from tariffs import models
from tariffs.authoring.cells import enter_figures
from tariffs.authoring.diff import compare
from tariffs.catalogue import spec_of
from tariffs.engine import Spec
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
    assert "Leave the last day empty.” Removed" in text
    assert re.search(r"Comes after “[^”]+” \(number \d+\) first \(number 1\)", text)


def small_tariff(amount='table("prima_anual")', request=None, code="base"):
    power = {"code": "kw", "kind": "whole", "label": {"es": "Potencia"}, "unit": "kW"}
    taxi = {"code": "taxi", "kind": "yes_no", "label": {"es": "Taxi"}}
    axis = {"name": "kw", "kind": "bands", "keys": [{"key": "<=70"}, {"key": "71..120"}]}
    request = request or {"category": "car", "date": "2030-01-02", "risk": {"kw": "100", "taxi": True}}
    return Spec(
        regime="floor",
        currency="XTS",
        categories=[{"code": "car", "label": {"es": "Automóvil"}}],
        factors=[power, taxi],
        tables=[{"code": name, "label": {"es": "Prima anual"}, "axes": [axis]} for name in ("prima_anual", "twin")],
        steps=[
            {"code": code, "kind": "base", "amount": amount, "label": {"es": "Base"}},
            {"code": "extra", "kind": "surcharge", "amount": "12.5", "when": "taxi", "label": {"es": "Recargo"}},
        ],
        examples=[{"code": "example_1", "label": {"es": "Un taxi"}, "request": request}],
    )


def changes(before, after):
    with translation.override("es"):
        return "\n".join(" ".join([row.title, *line]) for row in compare(before, after).rows for line in row.lines)


def test_a_new_tariff_is_put_to_its_approver_in_words():
    text = changes(Spec(regime="floor", currency="XTS"), small_tariff())
    assert "Categoría: Automóvil\nPrimer día: 2 ene 2030\nPotencia: 100 kW\nTaxi: Sí" in text
    assert "Solo cuando la respuesta a «Taxi» es sí." in text
    assert "71 a 120" in text and "Cifra o fórmula  12,5" in text
    assert [code for code in ("{", "table(", "prima_anual", "example_1", "..", "12.5", "kw") if code in text] == []


def test_a_change_that_words_would_hide_is_shown_as_it_is_written():
    assert 'table("prima_anual") table("twin")' in changes(small_tariff(), small_tariff('table("twin")'))
    assert "Código  basic" in changes(small_tariff(), small_tariff(code="basic"))


def test_a_request_that_cannot_be_rated_is_still_shown_whole():
    request = {"category": ["bus"], "date": "soon", "risk": {"kw": "many", "x": None}, "history": [{"premium": "1.5"}]}
    shown = "Categoría: bus\nPrimer día: soon\nPotencia: many\nx: —\nHistorial de siniestros: (Prima: 1,5)"
    assert shown in changes(small_tariff(), small_tariff(request=request))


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
        ("annual or not annual", "a whole year” is yes or the answer to “Cover for a whole year” is no"),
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

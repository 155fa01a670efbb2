from datetime import date
from decimal import Decimal

import pytest

from supervision import adequacy
from supervision.repricing import repriced
from tariffs.catalogue import Catalogue, rate_on, tariff_of
from tariffs.engine import compile_tariff, rate
from tariffs.models import TariffVersion
from tests.office import Office, Refused, raise_tariff
from tests.supervision.market import tables

PAGE = "/adequacy/cv-maritime/"
DRAFTS = TariffVersion.objects.filter(status="draft")


def test_the_change_that_would_reach_the_target_by_category_and_factor(ships, authority, monkeypatch):
    # To the end of May. Earned: 800,000 × 335/365 + 64,466 × 151/181 + 269,590 = 1,057,618.
    seen = tables(authority, PAGE, target="20")
    [category, total] = seen["By category"].items()
    assert category[0].endswith("Thin data")
    assert category[1] == total[1] == ["1.3", "1057618", "1", "79.7", "300000", "28.4", "41.8"]
    [tonnage] = [rows for title, rows in seen.items() if "tonnage" in title.lower()]
    assert tonnage == {
        "up to 1,500 Thin data": ["0.8", "672878", "1", "118.9", "300000", "44.6", "122.9"],
        "over 1,500 up to 3,000 Thin data": ["0.4", "384740", "0", "0.0", "0", "0.0", "None"],
    }
    monkeypatch.setattr(adequacy, "ENOUGH_CLAIMS", 1)
    assert "Total" in tables(authority, PAGE)["By category"]


def test_one_click_makes_the_draft_and_opens_its_impact(ships, editor):
    office, url = Office(editor), f"{PAGE}?target=20"
    as_shown = {field.html_name: field.value() for field in office.client.get(url).context["draft"]}
    impact = office.send(url, **as_shown)
    assert office.send(url, **as_shown) == impact
    draft = DRAFTS.get()
    assert (draft.valid_from, draft.based_on.number) == (date(2026, 8, 1), 1)
    assert rate_on(draft, ships.cancelled.terms.get().quote.request).result.minimum == 1134400  # 800,000 × 1.418
    assert "41.8" in office.read(impact)
    assert "cv-maritime, version 2 Draft" in office.read("/")


def test_a_draft_needs_an_editor_a_change_and_a_later_day(ships, editor, authority, alfa):
    sound = {"draft-valid_from": "2026-09-01", "draft-change-ship": "5"}
    assert authority.client.post(PAGE, sound).status_code == alfa.client.get(PAGE).status_code == 403
    for name, value, why in (
        ("change-ship", "0", "at least one"),
        ("change-ship", "-100", "-99 or more"),
        ("valid_from", "2016-01-01", "a day after"),
    ):
        with pytest.raises(Refused, match=why):
            Office(editor).send(PAGE, **sound | {f"draft-{name}": value})
    assert not DRAFTS.exists()


def test_it_warns_that_the_tariff_has_changed_since(ships, authority):
    raise_tariff("cv-maritime", Decimal(10), "2026-06-01")
    assert "The tariff changes on 1 Jun 2026" in authority.read(PAGE)


@pytest.mark.parametrize("code", ["cv-maritime", "es-1964", "gq-2020", "pa-2006", "ve-2003"])
def test_a_change_reaches_its_own_category_and_no_other(db, code):
    version = Catalogue().timeline(code).versions[0]
    spec = tariff_of(version).spec
    priced = [example for example in spec.examples if not example.reason and example.code != "small_machine"]
    for chosen in {example.request["category"] for example in priced if "also" not in example.request}:
        # Twice, as in two years running.
        once = repriced(spec, {chosen: Decimal(100)}, "adequacy", "Art. 1")
        tariff = compile_tariff(repriced(once, {chosen: Decimal(50)}, "adequacy", "Art. 1"))
        for example in priced:
            if "also" not in example.request:
                times = 3 if example.request["category"] == chosen else 1
                minimum = rate(tariff, example.request, version.valid_from).minimum
                assert abs(minimum - example.minimum * times) <= Decimal("0.02")

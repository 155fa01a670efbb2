"""What anyone can read of a tariff."""

import re

import pytest

from tariffs.catalogue import Catalogue, spec_of
from tests.office import raise_tariff, words

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("code", ["gq-2020", "es-1964", "cv-maritime", "ve-2003", "pa-2006"])
def test_a_tariffs_page_marks_every_misprint_and_shows_every_reading(client, code):
    spec = spec_of(Catalogue().timeline(code).versions[0])
    response = client.get(f"/tariffs/{code}/")
    marked = re.findall(r'<td class="(corrected|doubtful|missing)"', response.content.decode())
    assert sorted(marked) == sorted(c.status for table in spec.tables for c in table.cells if c.status != "ok")
    text = words(response)
    assert all(" ".join(reading.text["en"].split()) in text for reading in spec.readings)
    assert all(table.source in text for table in spec.tables)


def test_the_tables_are_those_of_the_day_asked_for(client):
    raise_tariff("ve-2003", 100, "2010-01-01")
    before, after = (words(client.get("/tariffs/ve-2003/", {"date": day})) for day in ("2009-12-31", "2010-01-01"))
    assert ("729" in before, "1.458" in before) == (True, False)
    assert ("729" in after, "1.458" in after) == (False, True)
    assert "in force only from" in words(client.get("/tariffs/ve-2003/", {"date": "1990-01-01"}))


@pytest.mark.parametrize("language", ["en", "es", "pt", "fr"])
def test_figures_are_written_as_the_jurisdiction_writes_them(client, language):
    assert "125.580" in words(client.get("/tariffs/gq-2020/", headers={"Accept-Language": language}))


def test_an_unknown_tariff_is_not_found_and_a_bad_day_is_said_to_be(client):
    assert client.get("/tariffs/xx-0000/").status_code == 404
    assert "valid date" in words(client.get("/tariffs/gq-2020/", {"date": "soon"}))


def folds(client, **query):
    page = client.get("/tariffs/gq-2020/", query).content.decode()
    return {code: bool(is_open) for code, is_open in re.findall(r'<details id="([\w-]+)"( open)?>', page)}


def test_prices_come_before_the_look_up_tables_and_only_the_first_is_open(client):
    found = folds(client)
    assert list(found).index("category_10") < list(found).index("petrol_rows")
    assert [code for code, is_open in found.items() if is_open] == ["category_1"] == list(found)[:1]


def test_a_link_opens_one_table_or_everything(client):
    assert [code for code, is_open in folds(client, open="category_9").items() if is_open] == ["category_9"]
    assert set(folds(client, open="all").values()) == {True}

import io
import json
from decimal import Decimal

import pytest
from django.core.management import call_command

from tariffs.catalogue import Catalogue
from tariffs.engine.jsontext import LONGEST_REQUEST
from tariffs.wording.answers import answer

pytestmark = pytest.mark.django_db
GOOD = '{"tariff": "ve-2003", "category": "cargo", "date": "2024-03-01", "risk": {"capacity_t": %s}}'


def quote(data, **options):
    out = io.StringIO()
    call_command("quote", stdin=io.BufferedReader(io.BytesIO(data)), stdout=out, **options)
    return [json.loads(line) for line in out.getvalue().splitlines()]


def request(capacity="14.2"):
    return (GOOD % capacity).encode()


def test_each_line_gets_its_answer_in_order():
    first, second = quote(request() + b"\r\n" + request(1))
    assert (first["status"], first["currency"], first["tariff"], first["version"]) == ("ok", "UT", "ve-2003", 1)
    assert (first["minimum"], first["maximum"], first["levies"], second["minimum"]) == ("20.25", "20.25", "0", "7.5")
    assert sum(Decimal(line["amount"]) for line in first["lines"]) == Decimal("20.25")


def test_a_json_number_never_passes_through_a_float():
    assert quote(request("12.00000000000000000001"))[0]["minimum"] == "18.75"


BAD_LINES = {
    "not JSON": (b"hello", "request"),
    "empty": (b"", "request"),
    "not an object": (b"[1]", "request"),
    "unknown tariff": (b'{"tariff": "xx-1900"}', "tariff"),
    "no tariff": (b"{}", "tariff"),
    "tariff not text": (b'{"tariff": ["ve-2003"]}', "tariff"),
    "no such day": (b'{"tariff": "ve-2003", "date": "2024-02-30"}', "date"),
    "NaN": (request("NaN"), "capacity_t"),
    "infinity": (request("-Infinity"), "capacity_t"),
    "huge": (request("1e999999"), "capacity_t"),
    "beyond any decimal": (request("1e" + "9" * 30), "capacity_t"),
    "tiny": (request("1e-999999"), "capacity_t"),
    "many digits": (request("9" * 10_000), "capacity_t"),
    "lone surrogate": (request('"\\ud800"'), "capacity_t"),
    "too long": (request(" " * 3 * LONGEST_REQUEST + "1"), "request"),
    "too deep": (b"[" * 100_000, "request"),
    "invalid bytes": (b"\x80\xff\x00\xc3", "request"),
}


@pytest.mark.parametrize(("line", "field"), BAD_LINES.values(), ids=BAD_LINES)
def test_a_bad_line_is_refused_and_the_next_is_answered(line, field):
    refused, answered = quote(line + b"\n" + request() + b"\n")
    assert (refused["status"], refused["reason"], refused["field"]) == ("refused", "invalid", field)
    assert 0 < len(refused["message"]) < 300
    assert answered["minimum"] == "20.25"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_input_may_start_with_a_byte_order_mark(encoding):
    assert quote((GOOD % 1).encode(encoding))[0]["minimum"] == "7.5"


def test_no_input_gives_no_answer():
    assert quote(b"") == []


def test_labels_follow_the_language_asked_for():
    assert quote(request(), language="pt")[0]["lines"][1]["label"] == "Prémio do grupo"


def test_not_in_force_comes_before_any_other_refusal():
    lines = b'{"tariff": "gq-2020", "date": "2020-12-31"}\n{"tariff": "gq-2020", "date": "2021-01-01"}'
    assert [each["reason"] for each in quote(lines)] == ["not_in_force", "invalid"]


def test_the_date_is_today_where_the_tariff_applies():
    before = Catalogue().timeline("ve-2003").today()
    day = quote(b'{"tariff": "ve-2003", "category": "machine"}')[0]["date"]
    assert before.isoformat() <= day <= Catalogue().timeline("ve-2003").today().isoformat()


def test_a_cached_version_is_rated_and_worded_without_a_query(django_assert_num_queries):
    Catalogue().rate(json.loads(request(1)))
    with django_assert_num_queries(1):
        catalogue = Catalogue()
    with django_assert_num_queries(0):
        assert answer(catalogue.rate({"tariff": "ve-2003", "category": "machine"}))["minimum"] == "5"

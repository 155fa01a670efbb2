import json
import random
from decimal import Decimal

import jsonschema_rs
import pytest

from tests.api.system import LORRY_REQUEST, VAN_REQUEST, refusal
from tests.engine.shipped import CODES, random_request
from tests.office import raise_tariff

SHORTCUT = "api.shortcut.shortcut"


@pytest.fixture(params=["by the shortcut", "the long way"])
def rate(request, anyone, settings):
    ordinary = [name for name in settings.MIDDLEWARE if name != SHORTCUT]
    settings.MIDDLEWARE = [SHORTCUT, *ordinary] if request.param == "by the shortcut" else ordinary
    return lambda body, **headers: anyone.call("POST", "rate", body, **headers)


def lorry(capacity):
    return json.dumps(LORRY_REQUEST).replace('"10"', capacity)


def test_one_request_gets_one_answer_and_a_list_gets_a_list_in_order(rate):
    one = rate(VAN_REQUEST).json()
    assert (one["status"], one["minimum"], one["maximum"]) == ("ok", "125580", None)
    response = rate([{"tariff": "none"}, VAN_REQUEST, 7, []])
    assert response.status_code == 200
    assert [each.get("field") for each in response.json()] == ["tariff", None, "request", "request"]
    assert response.json()[1] == one
    assert rate([]).json() == []


def test_a_number_never_passes_through_a_float(rate):
    # As a float this is 12, which is in the band below.
    assert Decimal(rate(lorry("12.00000000000000001")).json()["minimum"]) == Decimal("18.75")
    assert Decimal(rate(lorry("12")).json()["minimum"]) == 18


@pytest.mark.parametrize(
    "capacity", ["NaN", "-Infinity", "1e999999999", "1e-999999999", "1e99999999999999999999", "9" * 5000, '"\\ud800"']
)
def test_what_is_no_ordinary_number_is_refused_as_an_answer(rate, capacity):
    response = rate(lorry(capacity))
    assert (response.status_code, response.json()["reason"], response.json()["field"]) == (200, "invalid", "capacity_t")


UNREADABLE = {
    "empty": ("", (400, "malformed", "request")),
    "cut short": ('{"tariff": ', (400, "malformed", "request")),
    "not UTF-8": ('{"tariff": "ñ"}'.encode("latin-1"), (400, "malformed", "request")),
    "a key twice": ('{"date": 1, "date": 2}', (400, "malformed", "date")),
    "deep": ("[" * 100_000 + "]" * 100_000, (400, "malformed", "request")),
    "long": (" " * 1_000_001, (413, "too_large", "request")),
    "many": ([{}] * 1001, (413, "too_large", "request")),
}


@pytest.mark.parametrize("case", UNREADABLE)
def test_a_body_that_cannot_be_read_is_an_error(rate, case):
    body, expected = UNREADABLE[case]
    assert refusal(rate(body)) == expected


def test_a_byte_order_mark_is_passed_over(rate):
    assert rate("\ufeff" + json.dumps(VAN_REQUEST)).json()["status"] == "ok"


def test_labels_follow_accept_language(rate):
    labels = {}
    for accepted, language in {"es-GQ,en;q=0.5": "es", "de, pt-CV;q=0.8": "pt", "de": "en", ";;": "en"}.items():
        response = rate(VAN_REQUEST, **{"Accept-Language": accepted})
        assert response["Content-Language"] == language
        labels[language] = response.json()["answers"][0]["label"]
    assert labels == {"es": "Combustible", "pt": "Combustível", "en": "Fuel"}


def test_a_host_that_is_not_ours_is_refused(rate):
    assert rate(VAN_REQUEST, Host="elsewhere.example").status_code == 400


def test_each_request_of_a_list_counts_against_the_limit(rate, anyone, settings):
    settings.API_CALLS_A_MINUTE = 10
    assert rate([VAN_REQUEST] * 6).status_code == 200
    assert refusal(too_many := rate([VAN_REQUEST] * 6)) == (429, "rate_limited", None)
    assert too_many["Retry-After"] == "60"
    assert [rate(VAN_REQUEST).status_code for _call in range(4)] == [200, 200, 200, 429]
    assert anyone.call("GET", "tariffs").status_code == 429


def test_wrong_addresses_methods_and_framing_are_answered_in_json(anyone):
    assert refusal(anyone.call("POST", "rate/", VAN_REQUEST)) == (404, "not_found", None)
    assert refusal(response := anyone.call("GET", "rate")) == (405, "method_not_allowed", None)
    assert response["Allow"] == "POST"
    assert refusal(anyone.call("POST", "rate", **{"Transfer-Encoding": "chunked"}))[:2] == (411, "length_required")
    assert refusal(anyone.call("GET", "tariffs/gq-2020/categories/none/schema"))[0] == 404
    assert refusal(anyone.call("GET", "tariffs?date=soon")) == (422, "invalid", "date")


def test_a_tariff_shows_the_version_of_the_day(anyone):
    raise_tariff("gq-2020", 10, "2090-01-01")
    assert [each["code"] for each in anyone.get("tariffs")] == sorted(CODES)
    now, later, before = (
        anyone.get(f"tariffs/gq-2020{query}") for query in ("", "?date=2090-01-01", "?date=1990-01-01")
    )
    assert [(each["version"], each["in_force"]) for each in (now, later, before)] == [(1, True), (2, True), (1, False)]
    assert [each["valid_until"] for each in now["versions"]] == ["2089-12-31", None]
    assert later["categories"][0]["risk_schema"].endswith("/schema?date=2090-01-01")


@pytest.mark.parametrize("code", CODES)
def test_a_category_schema_accepts_every_risk_that_can_be_rated(anyone, code):
    schemas = {each["code"]: anyone.get(each["risk_schema"]) for each in anyone.get(f"tariffs/{code}")["categories"]}
    assert all(map(jsonschema_rs.meta.is_valid, schemas.values()))
    chance = random.Random(code)
    requests = [request for request in (random_request(code, chance) for _ in range(200)) if not request["also"]]
    answers = anyone.call("POST", "rate", requests).json()
    rated = [request for request, answer in zip(requests, answers, strict=True) if answer["status"] == "ok"]
    assert len(rated) > 20
    for request in rated:
        jsonschema_rs.validate(schemas[request["category"]], request["risk"])


@pytest.mark.parametrize(
    "change",
    [{"fuel": "coal"}, {"fuel": None}, {"power_cv": 0}, {"power_cv": "many"}, {"wings": 2}, {"trailer": "yes"}],
)
def test_a_category_schema_refuses_what_the_engine_refuses(anyone, change):
    risk = VAN_REQUEST["risk"] | change
    assert anyone.post("rate", **VAN_REQUEST | {"risk": risk})["reason"] == "invalid"
    assert not jsonschema_rs.is_valid(anyone.get("tariffs/gq-2020/categories/2/schema"), risk)

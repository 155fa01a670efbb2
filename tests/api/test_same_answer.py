"""The form, the API, the command and a fleet file give one answer to one risk."""

import csv
import io
import json
import random

import pytest
from django.core.management import call_command

from quotes.forms.risk import form_data
from tests.conftest import signed_in
from tests.engine.shipped import CODES, random_request

RISKS = 24


def by_command(requests):
    output, lines = io.StringIO(), "".join(json.dumps(request) + "\n" for request in requests)
    call_command("quote", stdin=io.BufferedReader(io.BytesIO(lines.encode())), stdout=output)
    return list(map(json.loads, output.getvalue().splitlines()))


def by_form(client, request):
    data = form_data(request)
    data["show-premium"] = "1"
    return client.get(f"/tariffs/{request['tariff']}/quote/?{data.urlencode()}").context["answer"]


def as_cell(value):
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "; ".join(value) if isinstance(value, list) else value


def by_fleet_file(code, requests, path):
    rows = [{key: each.get(key) for key in ("category", "also", "date", "until")} | each["risk"] for each in requests]
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows for key in row)))
        writer.writeheader()
        writer.writerows({key: as_cell(value) for key, value in row.items()} for row in rows)
    output = io.StringIO()
    # Random risks are seldom plausible ones.
    confirmed = [f"--confirm={column}" for column in writer.fieldnames[4:]]
    call_command(
        "check_quotes", path, "--tariff", code, "--decimal-mark", ".", *confirmed, stdout=output, stderr=io.StringIO()
    )
    return list(csv.DictReader(io.StringIO(output.getvalue())))


def figures(answer):
    return tuple(answer.get(key) or "" for key in ("reason", "minimum", "maximum", "levies"))


@pytest.mark.parametrize("code", CODES)
def test_every_way_in_gives_the_same_answer(anyone, editor, tmp_path, code):
    # This reader's numbers follow the language, as the API's do.
    client = signed_in(editor)
    chance = random.Random(code)
    with_history = [random_request(code, chance) for _risk in range(RISKS)]
    assert anyone.call("POST", "rate", with_history).json() == by_command(with_history)

    requests = [{key: value for key, value in each.items() if key != "history"} for each in with_history]
    answers = anyone.call("POST", "rate", requests).json()
    assert sum(answer["status"] == "ok" for answer in answers) >= RISKS // 4
    assert by_command(requests) == answers
    assert list(map(figures, by_fleet_file(code, requests, tmp_path / "fleet.csv"))) == list(map(figures, answers))
    for request, answer in zip(requests, answers, strict=True):
        shown = by_form(client, request)
        assert (figures(shown), shown.get("lines")) == (figures(answer), answer.get("lines")), request

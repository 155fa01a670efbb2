import csv
import io
import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.test.html import parse_html
from django_tasks_db.models import DBTaskResult

from fleets import acts, checking, filing
from fleets.models import FleetFile
from tests.office import Office

VANS = """plate,holder,category,date,fuel,power_cv,seats,trailer,premium
KN-301-A,Cargas Peña,2,2026-04-17,petrol,12,,no,125580
KN-302-A,"Frío Ñandú, S.A.",10,2026-11-23,diesel,25,,yes,200000
KN-303-A,Cargas Peña,1,2026-02-05,petrol,0,,no,90000
KN-304-A,Taxis Río,4a,2026-07-30,petrol,7,7,,230000
KN-305-A,Taxis Río,4a,2026-07-30,diesel,9,unas cinco,,300000
KN-306-A,Cargas Peña,1,2026-03-04,petrol,7,,no,
"""
VANS_RESULTS = [
    ("compliant", "125580"),
    ("below_minimum", "200925"),
    ("refused", ""),
    ("compliant", "225225"),
    ("refused", ""),
    ("rated", "90084"),
]


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def verdicts(results):
    return [(row["verdict"], row["minimum"]) for row in results]


def many_vans(count, premium=125580):
    rows = (f"KN-{number}-B,H-{number},2,2026-04-17,petrol,12,{premium}\n" for number in range(count))
    return "plate,holder_id,category,date,fuel,power_cv,premium\n" + "".join(rows)


@pytest.fixture
def check(db, tmp_path):
    """check(content, tariff, *options) gives the rows that the command prints."""

    def run(content, tariff="gq-2020", *options):
        path, output = tmp_path / "fleet", io.StringIO()
        path.write_bytes(as_bytes(content))
        call_command("check_quotes", path, "--tariff", tariff, *options, stdout=output, stderr=io.StringIO())
        return list(csv.DictReader(io.StringIO(output.getvalue())))

    return run


def _elements(element):
    yield element
    for child in element.children:
        if not isinstance(child, str):
            yield from _elements(child)


def form_values(response):
    """What a browser would send from the page as it stands."""
    values = {}
    for element in _elements(parse_html(response.content.decode())):
        attributes = dict(element.attributes)
        if element.name == "select":
            options = [dict(each.attributes) for each in _elements(element) if each.name == "option"]
            values[attributes["name"]] = next((o for o in options if "selected" in o), options[0])["value"] or ""
        elif element.name == "input" and attributes["type"] != "checkbox":
            values[attributes["name"]] = attributes.get("value") or ""
        elif element.name == "input" and "checked" in attributes:
            values.setdefault(attributes["name"], []).append(attributes["value"])
    return values


class FleetOffice(Office):
    def upload(self, content, tariff="gq-2020", name="fleet.csv"):
        url = self.send("/fleets/upload/", tariff=tariff, file=SimpleUploadedFile(name, as_bytes(content)))
        return FleetFile.objects.get(batch=url.split("/")[2])

    def confirm(self, fleet, page=None, **choices):
        """Each keyword is a field's name with `_` for its first `-`. It gives the page if that comes back."""
        url = f"{fleet.get_absolute_url()}columns/"
        changes = {re.sub("^(column|set)_", r"\1-", name): value for name, value in choices.items()}
        response = self.client.post(url, form_values(page or self.client.get(url)) | changes)
        fleet.refresh_from_db()
        return response if response.status_code == 200 else None

    def checked(self, content, tariff="gq-2020", **choices):
        fleet = self.upload(content, tariff)
        assert self.confirm(fleet, **choices) is None
        return fleet

    def download(self, url):
        response = self.client.get(url)
        assert response.status_code == 200
        return b"".join(response.streaming_content)

    def results(self, fleet):
        text = self.download(f"{fleet.get_absolute_url()}results.csv").decode("utf-8-sig")
        return list(csv.DictReader(io.StringIO(text)))

    def file_rows(self, fleet, **data):
        self.act(fleet, "file", **data)


@pytest.fixture
def office(clerk):
    return FleetOffice(clerk)


@pytest.fixture
def small_chunks(monkeypatch):
    monkeypatch.setattr(checking, "CHUNK", 2)
    monkeypatch.setattr(filing, "CHUNK", 2)


@pytest.fixture
def work(monkeypatch):
    """Sends every file to the background. work() runs what is queued, as a worker would."""
    for limit in ("BYTES_AT_ONCE", "ROWS_CHECKED_AT_ONCE", "ROWS_FILED_AT_ONCE"):
        monkeypatch.setattr(acts, limit, 0)

    def run():
        for queued in DBTaskResult.objects.ready().order_by("enqueued_at"):
            queued.claim("test")
            queued.task.call(*queued.args_kwargs["args"])

    return run

"""A moment is shown in its jurisdiction's time, even to a reader who works in several time zones."""

from datetime import UTC, datetime

import pytest
from django.utils import timezone

from accounts.models import AuditEntry, Jurisdiction
from quotes.presenting import printed_quote
from tests.installation import pdf_text
from tests.office import SEAT_600, VAN, Office

AHEAD = "15 Jun 2026, 00:16 WAT"
BEHIND = "14 Jun 2026, 22:16 (Cape Verde)"


class BetweenTwoMidnights(datetime):
    """The models' defaults hold on to `timezone.now`, so the clock is stopped beneath it."""

    @classmethod
    def now(cls, tz=None):
        return datetime(2026, 6, 14, 23, 16, tzinfo=UTC)


@pytest.fixture
def quotes(clerk, monkeypatch, settings):
    """Filed at the same moment, in a zone ahead of UTC and in one behind it."""
    settings.SESSION_COOKIE_AGE = 10**9
    monkeypatch.setattr(timezone, "datetime", BetweenTwoMidnights)
    Jurisdiction.objects.filter(code="es").update(time_zone="Atlantic/Cape_Verde")
    office = Office(clerk)
    return office.file("gq-2020", VAN), office.file("es-1964", SEAT_600)


def test_each_row_of_a_list_and_of_its_download_is_in_its_own_zone(quotes, inspector):
    reader = Office(inspector)
    for url in ("/quotes/", "/log/"):
        page = reader.read(url)
        assert AHEAD in page and BEHIND in page and "UTC" not in page
        download = reader.client.get(url, {"export": "csv"}).getvalue().decode()
        ahead, behind = (next(row for row in download.splitlines() if quote.number in row) for quote in quotes)
        assert "2026-06-15T00:16" in ahead and "2026-06-14T22:16" in behind


def test_a_filter_by_day_finds_the_rows_that_show_that_day(quotes, inspector):
    reader = Office(inspector)
    for url in ("/quotes/", "/log/"):
        for day, found in (("2026-06-15", [True, False]), ("2026-06-14", [False, True])):
            page = reader.read(url, since=day, until=day)
            assert [quote.number in page for quote in quotes] == found


def test_a_records_page_and_its_entry_in_the_log_are_in_its_zone(quotes, inspector):
    reader = Office(inspector)
    for quote, moment in zip(quotes, (AHEAD, BEHIND), strict=True):
        entry = AuditEntry.objects.get(subject=quote.number)
        assert moment in reader.read(quote)
        assert moment in reader.read(f"/log/{entry.sequence}/")


def test_a_printed_quote_is_in_its_zone_with_no_page_around_it(quotes, clerk):
    assert "00:16 WAT" in pdf_text(printed_quote(quotes[0], clerk))


def test_what_belongs_to_no_jurisdiction_is_in_the_zone_that_heads_the_site(quotes, manager):
    Jurisdiction.objects.filter(code="gq").update(heads_site=True)
    reader = Office(manager)
    assert AHEAD in reader.read("/team/")
    assert timezone.get_current_timezone_name() == "UTC"

from datetime import UTC, datetime

from django.utils import timezone

from tests.office import VAN

from .test_personal_data import ANA, export


class JustAfterLocalMidnight(datetime):
    """The models' defaults hold on to `timezone.now`, so the clock is stopped beneath it."""

    @classmethod
    def now(cls, tz=None):
        return datetime(2026, 6, 14, 23, 16, tzinfo=UTC)


def test_when_is_the_local_day_of_recording_on_every_sheet(alfa, inspector, monkeypatch, settings):
    settings.SESSION_COOKIE_AGE = 10**9
    monkeypatch.setattr(timezone, "datetime", JustAfterLocalMidnight)
    alfa.insure("gq-2020", VAN, "2026-06-01", plate="A-1", **ANA)
    found = export(inspector)
    assert all("2026-06-15" in row for row in found["Documents"])
    for sheet in ("Acts on their policies", "Flagged acts"):
        assert any("2026-06-01 00:00:00 | 2026-06-15" in row for row in found[sheet]), found[sheet]
    assert all("00:16 WAT" in row for row in found["Look-ups and searches"])

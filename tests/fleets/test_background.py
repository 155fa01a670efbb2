import subprocess
from datetime import timedelta

import pytest
from django.core.management import call_command
from django.utils import timezone

from fleets import checking, filing
from fleets.models import FleetFile
from fleets.progress import Superseded, advance
from quotes.models import Quote
from spreadsheets import Limits
from tests.installation import ROOT, Installation
from tests.migrated import migrated

from .conftest import VANS, VANS_RESULTS, verdicts
from .test_filing import TWINS


def queued_check(office, work, content):
    fleet = office.upload(content)
    assert "Being read" in office.read(fleet)
    work()
    office.confirm(fleet)
    return fleet


def fail_at_second_chunk(monkeypatch, module, error, times=1):
    """As its progress is recorded, which is in the act that stores it."""
    failures = [error] * times

    def failing(fleet, **changes):
        if fleet.done and "done" in changes and failures:
            raise failures.pop()
        advance(fleet, **changes)

    monkeypatch.setattr(module, "advance", failing)


def test_a_long_file_shows_its_progress_and_tells_its_user(office, work):
    fleet = queued_check(office, work, VANS)
    page = office.client.get(fleet.get_absolute_url()).content.decode()
    assert '<progress id="bar" max="6" value="0">' in page
    assert '<noscript><meta http-equiv="refresh"' in page
    work()
    assert office.client.get(fleet.get_absolute_url(), headers={"HX-Request": "true"})["HX-Refresh"] == "true"
    assert verdicts(office.results(fleet)) == VANS_RESULTS
    assert "The fleet file fleet.csv is checked." in office.read("/notifications/")


def test_a_file_past_the_row_limit_is_refused(office, work, monkeypatch):
    monkeypatch.setattr("spreadsheets.opening.open_file.__defaults__", (Limits(max_rows=5),))
    fleet = office.upload(VANS)
    work()
    assert "There are more than 5 rows of data." in office.read(fleet)


def test_an_interrupted_check_and_filing_go_on_where_they_stopped(office, work, small_chunks, monkeypatch):
    fleet = queued_check(office, work, TWINS + TWINS.partition("\n")[2] * 2)
    for module in (checking, filing):
        fail_at_second_chunk(monkeypatch, module, SystemExit)
        with pytest.raises(SystemExit):
            work()
        assert "Rows done: 2 of 6" in office.read(fleet)
        call_command("resume_fleets")
        work()
        office.file_rows(fleet)
    assert Quote.objects.count() == fleet.filed_count == 6


def test_a_worker_that_was_taken_for_dead_writes_nothing(office, work):
    fleet = queued_check(office, work, VANS)
    call_command("resume_fleets")
    with pytest.raises(Superseded):
        checking.check_rows(fleet)
    assert not fleet.rows.exists()
    work()
    assert verdicts(office.results(fleet)) == VANS_RESULTS


def test_the_user_can_resume_after_a_fault_or_a_silence(office, work, small_chunks, monkeypatch):
    fleet = queued_check(office, work, VANS)
    assert "Go on from where it stopped" not in office.read(fleet)
    FleetFile.objects.update(advanced_at=timezone.now() - timedelta(minutes=2))
    assert "Go on from where it stopped" in office.read(fleet)
    fail_at_second_chunk(monkeypatch, checking, RuntimeError)
    with pytest.raises(RuntimeError):
        work()
    assert "What was done is kept." in office.read(fleet)
    office.act(fleet, "resume")
    work()
    assert verdicts(office.results(fleet)) == VANS_RESULTS


def test_a_filing_stops_when_its_user_is_closed(office, work, clerk):
    fleet = queued_check(office, work, VANS)
    work()
    office.file_rows(fleet)
    type(clerk).objects.update(is_active=False)
    work()
    fleet.refresh_from_db()
    assert (fleet.stage, Quote.objects.count()) == ("checked", 0)


ROWS = 30_000
QUEUE = """
from django.core.files.base import ContentFile
from fleets.acts import check_fleet, upload_fleet
from fleets.reading import Matching
from fleets.tasks import run_now
from tariffs.models import Decree
from tests.conftest import make_insurer, make_user
from tests.fleets.conftest import many_vans
clerk, content = make_user("clerk", "clerk", make_insurer("ALFA", "Alfa")), many_vans(%d).encode()
fleet = upload_fleet(ContentFile(content, "vans.csv"), Decree.objects.get(code="gq-2020"), clerk)
run_now(fleet)
check_fleet(fleet, Matching(**fleet.matching), clerk)
"""
KILL_AFTER_A_CHUNK = """
import os, signal, time
print(flush=True)
fleet, deadline = FleetFile.objects.get(), time.monotonic() + 120
while not fleet.done and time.monotonic() < deadline:
    time.sleep(0.01)
    fleet.refresh_from_db(fields=["done"])
os.kill(%d, signal.SIGKILL)
"""
STATE = "fleet = FleetFile.objects.get(); print(fleet.stage, fleet.done, fleet.rows.count(), fleet.rows.first().pk)"


@pytest.mark.slow
def test_a_check_whose_worker_is_killed_resumes(tmp_path):
    site = migrated(Installation(tmp_path))

    def shell(code):
        return site.manage("shell", "--verbosity=0", "--command", code).stdout.split()

    site.manage("setup")
    shell(QUEUE % ROWS)
    # The worker waits for a line, so that the watcher is ready before the first chunk.
    waiting = "input(); from django.core.management import call_command; call_command('db_worker', '--no-reload')"
    options = {"cwd": ROOT, "env": site.environment, "text": True}
    with subprocess.Popen([*site.program, "shell", "-v0", "-c", waiting], stdin=subprocess.PIPE, **options) as worker:
        try:
            watch = KILL_AFTER_A_CHUNK % worker.pid
            subprocess.run([*site.program, "shell", "-v0", "-c", watch], stdout=worker.stdin, check=True, **options)
        finally:
            worker.kill()
    stage, done, stored, first = shell(STATE)
    assert (stage, done) == ("checking", stored)
    assert 0 < int(done) < ROWS
    site.manage("resume_fleets")
    site.manage("db_worker", "--batch", "--no-reload", "--no-startup-delay")
    assert shell(STATE) == ["checked", str(ROWS), str(ROWS), first]

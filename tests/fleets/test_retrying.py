"""A fleet's work outlives a passing fault, gives up on a lasting one, and takes no lock that it does not need."""

import pytest
from django.core.management import call_command
from django.db import OperationalError
from django_tasks_db.models import DBTaskResult

from common import acts
from common.locks import OFFICE, Busy, insurer_lock
from fleets import checking, filing, retrying, tasks
from fleets.models import FleetFile, FleetPack, FleetRow
from quotes.models import Quote
from tests.office import raise_tariff

from .conftest import VANS, VANS_RESULTS, many_vans, verdicts
from .test_background import fail_at_second_chunk, queued_check


@pytest.fixture(autouse=True)
def short_pauses(monkeypatch):
    monkeypatch.setattr(retrying, "PAUSES", (0,) * 5)


def die_and_restart(work):
    with pytest.raises(SystemExit):
        work()
    call_command("resume_fleets")


@pytest.mark.parametrize("error", [Busy, OperationalError])
def test_a_check_and_a_filing_survive_a_passing_database_error(office, work, small_chunks, monkeypatch, error):
    fleet = queued_check(office, work, many_vans(6))
    for module in (checking, filing):
        fail_at_second_chunk(monkeypatch, module, error, times=4)
        work()
        office.file_rows(fleet)
    assert (Quote.objects.count(), fleet.filed_count, fleet.problem) == (6, 6, "")
    assert "The filing of the fleet file fleet.csv has ended." in office.read("/notifications/")


def test_an_error_that_lasts_leaves_the_file_to_be_resumed(office, work, small_chunks, monkeypatch):
    fleet = queued_check(office, work, VANS)
    fail_at_second_chunk(monkeypatch, checking, OperationalError, times=18)
    for _outage in range(3):
        with pytest.raises(OperationalError):
            work()
        call_command("resume_fleets")
    work()
    assert verdicts(office.results(fleet)) == VANS_RESULTS


def test_the_worker_takes_over_a_short_file_that_finds_the_database_busy(office, small_chunks, monkeypatch):
    fail_at_second_chunk(monkeypatch, checking, Busy)
    fleet = office.checked(VANS)
    assert "Rows done: 2 of 6" in office.read(fleet)
    queued = DBTaskResult.objects.get(task_path="fleets.tasks.work_on_fleet")
    queued.task.call(*queued.args_kwargs["args"])
    assert verdicts(office.results(fleet)) == VANS_RESULTS


def test_a_file_that_kills_its_worker_three_times_is_failed_and_the_next_goes_on(office, work, monkeypatch):
    killer, other = office.upload(many_vans(2)), office.upload(VANS, name="other.csv")

    def read_file(fleet):
        if fleet == killer:
            raise SystemExit
        checking.read_file(fleet)

    monkeypatch.setitem(tasks._WORK, "reading", read_file)
    for _death in range(3):
        die_and_restart(work)
    work()
    assert "broke off three times" in office.read(killer)
    assert "The fleet file fleet.csv could not be read." in office.read("/notifications/")
    other.refresh_from_db()
    assert other.stage == "matching"


def test_deaths_at_different_places_do_not_add_up(office, work, small_chunks, monkeypatch):
    fleet = queued_check(office, work, many_vans(12))
    real = checking.filed_before

    def one_chunk_a_life(fleet, rows):
        if fleet.done > began_at:
            raise SystemExit
        return real(fleet, rows)

    with monkeypatch.context() as patch:
        patch.setattr(checking, "filed_before", one_chunk_a_life)
        for began_at in (0, 2, 4, 6):  # noqa: B007 - read above
            die_and_restart(work)
    work()
    assert len(office.results(fleet)) == 12


def test_a_filing_that_is_given_up_keeps_its_quotes_and_can_be_begun_again(office, work, small_chunks, monkeypatch):
    fleet = queued_check(office, work, many_vans(6))
    work()
    office.file_rows(fleet)
    fail_at_second_chunk(monkeypatch, filing, SystemExit, times=3)
    for _death in range(3):
        die_and_restart(work)
    work()
    page = office.read(fleet)
    assert "The filing broke off three times" in page
    assert "File 4 compliant rows" in page
    office.file_rows(fleet)
    work()
    assert Quote.objects.count() == 6


def test_a_price_that_rises_just_before_the_lock_is_taken_files_nothing_below_it(office, work, set_today, monkeypatch):
    set_today("2026-01-10")
    fleet = queued_check(office, work, VANS)
    work()
    real = filing._recheck

    def overtaken(*arguments):
        found = real(*arguments)
        monkeypatch.setattr(filing, "_recheck", real)
        raise_tariff("gq-2020", 1, "2026-02-01")
        return found

    monkeypatch.setattr(filing, "_recheck", overtaken)
    office.file_rows(fleet)
    work()
    assert [(quote.insured["plate"], quote.verdict) for quote in Quote.objects.all()] == [("KN-304-A", "compliant")]


def test_only_filing_takes_the_insurer_s_lock_and_nothing_takes_the_office_s(office, clerk, monkeypatch):
    taken, real = set(), acts.take

    def take(locks, *arguments, **options):
        taken.update(locks)
        return real(locks, *arguments, **options)

    monkeypatch.setattr(acts, "take", take)
    office.send(f"{office.checked(VANS).get_absolute_url()}delete/")
    assert not (FleetFile.objects.exists() or FleetPack.objects.exists() or FleetRow.stored.exists())
    fleet = office.checked(VANS)
    assert taken and not taken & {OFFICE, insurer_lock(clerk.insurer_id)}
    office.file_rows(fleet)
    assert taken & {OFFICE, insurer_lock(clerk.insurer_id)} == {insurer_lock(clerk.insurer_id)}

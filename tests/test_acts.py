"""Acts, batches and compiled queries, on whichever database the tests use."""

import threading
from contextlib import closing
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from accounts.models import AuditEntry, Holiday, Jurisdiction
from audit import log
from common import acts, locks
from common.acts import NotAllowed, act, rehearsal
from common.batches import add, batch, once_a_batch, store_changes
from common.compiled import compiled
from common.locks import OFFICE, REGISTER, Busy, decree_lock, insurer_lock
from common.models import Counter, take_numbers
from tests.operations.conftest import needs_postgres

pytestmark = pytest.mark.django_db


def holiday(day, name="A day off"):
    return Holiday(jurisdiction=Jurisdiction.objects.first(), day=f"2030-01-{day:02d}", name=name)


def test_what_an_inner_act_logged_goes_when_it_is_taken_back():
    with act():
        log.record(log.Action.SETTING_CHANGED, None, "kept")
        with rehearsal():
            log.record(log.Action.SETTING_CHANGED, None, "rehearsed")
        with pytest.raises(NotAllowed), act():
            log.record(log.Action.SETTING_CHANGED, None, "refused")
            raise NotAllowed("No.")
    assert list(AuditEntry.objects.filter(action="setting_changed").values_list("subject", flat=True)) == ["kept"]


def test_a_lock_is_taken_once_and_again_if_the_inner_act_that_took_it_was_taken_back(monkeypatch):
    taken = []
    monkeypatch.setattr(acts, "take", lambda wanted, patience, is_first: taken.extend(sorted(wanted)) or patience)
    with act(insurer_lock(1)):
        with rehearsal(insurer_lock(1), decree_lock(2)):
            acts.hold(decree_lock(2).shared)
        acts.hold(decree_lock(2).shared)
    with act():
        pass
    own = [REGISTER.shared, insurer_lock(1), decree_lock(2), decree_lock(2).shared]
    assert taken == [*own, OFFICE, REGISTER.shared]


@needs_postgres
@pytest.mark.parametrize(("longest_wait", "patient_threads"), [(0.05, 2), (600, 0)])
def test_a_wait_for_a_lock_ends_as_busy(settings, monkeypatch, longest_wait, patient_threads):
    settings.LONGEST_WAIT = longest_wait
    monkeypatch.setattr(locks, "_patient_threads", threading.Semaphore(patient_threads))
    monkeypatch.setattr(locks, "_BRIEF_WAIT", 600.05 - longest_wait)
    with closing(connection.copy()) as other, other.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [insurer_lock(1).key])
        with pytest.raises(Busy), act(insurer_lock(1)):
            holiday(1).save()
        with act(insurer_lock(2)):
            holiday(2).save()
    assert [each.day.day for each in Holiday.objects.all()] == [2]


@pytest.mark.parametrize("count", [1, 31])
def test_a_batch_stores_what_saving_would_and_no_query_misses_a_row(count):
    name = "Ñ \\ \t 'x' %s \"y\"\n"
    with act(), batch():
        added = [add(holiday(day, name)) for day in range(1, count + 1)]
        assert Holiday.objects.filter(name=name).count() == count
        other = Holiday.objects.create(jurisdiction=added[0].jurisdiction, day="2031-01-01", name="Saved")
        last = add(Holiday(jurisdiction=other.jurisdiction, day="2032-01-01", name="Last"))
        added[0].name = last.name = "Renamed"
        for each in (added[0], last):
            store_changes(each, ["name"])
    stored = list(Holiday.objects.order_by("pk").values_list("pk", "name"))
    assert stored == [(each.pk, each.name) for each in (*added, other, last)]


def test_a_batch_keeps_what_came_before_a_savepoint_and_drops_what_came_within_it():
    with act(), batch():
        add(holiday(1))
        numbers = take_numbers("X") + take_numbers("X")
        with pytest.raises(NotAllowed), transaction.atomic():
            add(holiday(2))
            take_numbers("X", 5)
            raise NotAllowed("No.")
        numbers += take_numbers("X") + take_numbers("X")
    assert [each.day.day for each in Holiday.objects.all()] == [1]
    assert (numbers, Counter.objects.get(series="X").last) == ([f"X-00000{n}" for n in (1, 2, 3, 4)], 4)


def test_a_batch_alone_remembers():
    count = once_a_batch(Holiday.objects.count)
    with act(), batch():
        assert count() == 0
        add(holiday(1))
        assert count() == 0
    assert count() == 1


@pytest.mark.parametrize("subjects", [[], ["a"], ["a", "b'; --"], list("abcdefgh")])
def test_a_compiled_query_gives_what_the_orm_gives(subjects, insurer):
    def build(subjects, insurer_id, since):
        entries = AuditEntry.objects.filter(subject__in=subjects, insurer=insurer_id, at__gte=since)
        return entries.select_related("insurer")

    with act():
        entries = [log.entry(log.Action.SETTING_CHANGED, None, name, n=1) for name in ("a", "b'; --", "c", "z")]
        for entry in entries:
            entry.insurer = insurer
        log.append(entries)
    run, now = compiled(build), timezone.now()
    for arguments in ((insurer.pk, now - timedelta(1)), (insurer.pk + 1, now - timedelta(1)), (insurer.pk, now)):
        with CaptureQueriesContext(connection) as queries:
            found = [(each.pk, each.at, each.details, each.insurer.name) for each in run(subjects, *arguments)]
        assert found == [(each.pk, each.at, each.details, each.insurer.name) for each in build(subjects, *arguments)]
        assert len(queries) <= 1
    assert len(run(subjects, insurer.pk, now - timedelta(1))) == min(len(subjects), 2)

"""The worker's periodic jobs, beside its tasks."""

import itertools
import signal
import sqlite3
import threading

import pytest
from django.core.management import call_command
from django.db import connection
from django.utils.module_loading import import_string
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from accounts import mail
from common.periodic import periodic_work
from tests.mail_server import mail_server
from tests.on_disk import needs_sqlite, on_disk

PATIENCE = 30
runs = itertools.count(1)
ran_thrice = threading.Event()
awaited = []


def failing_job():
    if next(runs) >= 3:
        ran_thrice.set()
    raise RuntimeError


def slow_job():
    ran_thrice.wait(PATIENCE)


@task()
def long_task():
    """It holds the worker until the mail that it queues has arrived, and a job has run again and again."""
    ran_thrice.clear()
    mail.queue("reader@example.org", "Hello", "Text")
    return [event.wait(PATIENCE) for event in awaited]


@task()
def quick_task():
    return "done"


@pytest.fixture
def run_one_task(monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)
    return lambda: call_command("db_worker", "--max-tasks=1", "--no-startup-delay", verbosity=0)


def test_every_listed_job_runs_on_a_new_installation(db, settings):
    for name, seconds in settings.PERIODIC_WORK.items():
        assert seconds > 0
        import_string(name)()


def test_a_job_outlasts_its_errors_and_waits_for_no_other(settings, caplog):
    settings.PERIODIC_WORK = {f"{__name__}.slow_job": 60, f"{__name__}.failing_job": 0.01}
    threads = threading.active_count()
    ran_thrice.clear()
    with periodic_work():
        assert ran_thrice.wait(PATIENCE)
    assert "failing_job failed" in caplog.text
    assert threading.active_count() == threads


@needs_sqlite
def test_mail_and_jobs_go_on_during_a_long_task(db, settings, tmp_path, run_one_task):
    settings.PERIODIC_WORK = {"accounts.outbox.send_waiting": 0.05, f"{__name__}.failing_job": 0.05}
    with on_disk(tmp_path), mail_server(settings) as server:
        awaited[:] = [server.has_mail, ran_thrice]
        queued = long_task.enqueue()
        run_one_task()
        assert DBTaskResult.objects.get(pk=queued.id).return_value == [True, True]


@needs_sqlite
def test_the_worker_outlasts_a_long_writer(db, settings, tmp_path, run_one_task):
    settings.PERIODIC_WORK = {}
    with on_disk(tmp_path) as path:
        queued = quick_task.enqueue()
        connection.connection.execute("PRAGMA busy_timeout=10")
        connection.close_at = None
        writer = sqlite3.connect(path, isolation_level=None)
        writer.execute("BEGIN IMMEDIATE")
        beginnings = itertools.count(1)

        def let_go_after_two_refusals(execute, sql, *rest):
            if sql.startswith("BEGIN") and next(beginnings) == 3:
                writer.close()
            return execute(sql, *rest)

        with connection.execute_wrapper(let_go_after_two_refusals):
            run_one_task()
        assert DBTaskResult.objects.get(pk=queued.id).return_value == "done"

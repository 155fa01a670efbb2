"""Forked processes that race or die at a chosen statement, and the removal of the guards that they test."""

import multiprocessing
import os
import signal
import time
from contextlib import contextmanager

from django.conf import settings
from django.db import connection, connections
from django.db.models import QuerySet

from common import acts, models

_fork = multiprocessing.get_context("fork")
_BOOKKEEPING = ("common_callcount", "django_session", "api_apikey")
# How long a race's first process waits for the others. Behind a lock they cannot finish, so it waits it all.
_patience = 1.5


def wait_at_most(seconds):
    settings.LONGEST_WAIT = seconds
    if connection.vendor == "sqlite":
        connection.settings_dict["OPTIONS"]["timeout"] = seconds
    connection.close()


def _count_by_reading(series, count):
    counter = models.Counter.objects.filter(series=series)
    last = (counter.values_list("last", flat=True).first() or 0) + count
    models.Counter(series, last).save()
    return last


def remove_locks():
    """In this process and its forks only."""
    global _patience
    _patience = 60
    acts.take = lambda _locks, patience, is_first: patience
    models.count_on = _count_by_reading
    QuerySet.select_for_update = lambda rows, **_options: rows
    connection.settings_dict["OPTIONS"].pop("transaction_mode", None)


def remove_transactions():
    set_autocommit = connection.set_autocommit
    connection.set_autocommit = lambda *_arguments, **_options: set_autocommit(True)
    connection.savepoint = lambda: None


def _is_write(sql):
    return sql.startswith(("INSERT", "UPDATE", "DELETE")) and not any(table in sql for table in _BOOKKEEPING)


class Forked:
    def __init__(self, call, wrapper=lambda execute, *statement: execute(*statement)):
        def run():
            try:
                with connection.execute_wrapper(wrapper):
                    sender.send(call())
            except Exception as error:
                sender.send(f"failed: {type(error).__name__}: {error}")

        connections.close_all()
        self.receiver, sender = _fork.Pipe(duplex=False)
        self.process = _fork.Process(target=run, daemon=True)
        self.process.start()
        sender.close()

    def result(self):
        try:
            return self.receiver.recv()
        except EOFError:
            return "killed"
        finally:
            self.process.join()


@contextmanager
def held(call, before=None):
    """Runs `call` up to its first write, or to the statement that holds `before`, and lets it go on afterwards."""
    arrived, released = _fork.Event(), _fork.Event()

    def hold(execute, sql, *rest):
        if not arrived.is_set() and (before in sql if before else _is_write(sql)):
            arrived.set()
            released.wait()
        return execute(sql, *rest)

    forked = Forked(call, hold)
    while not arrived.wait(0.05):
        assert forked.process.is_alive(), f"It never came to the statement: {forked.result()}"
    try:
        yield forked
    finally:
        released.set()


def race(first, *others, before=None):
    """The worst order: the others all start after `first` has read and before it writes. Gives every result."""
    with held(first, before) as leader:
        rest, deadline = [Forked(call) for call in others], time.monotonic() + _patience
        for each in rest:
            each.process.join(max(deadline - time.monotonic(), 0))
    return [each.result() for each in (leader, *rest)]


def killed_after(writes, call):
    """Runs `call`, and kills it outright after that many writes. Gives "killed", or its result if it had fewer."""

    def count(execute, sql, *rest):
        nonlocal writes
        result = execute(sql, *rest)
        writes -= _is_write(sql)
        if writes == 0:
            os.kill(os.getpid(), signal.SIGKILL)
        return result

    return Forked(call, count).result()

from argparse import ArgumentParser
from typing import Any

from django.db import OperationalError
from django_tasks_db.management.commands import db_worker

from accounts import outbox
from accounts.startup import require_fit_for_production
from common.locks import is_busy
from common.periodic import periodic_work


class Command(db_worker.Command):
    help = "Run the queued tasks and, unless --batch or --reload is given, the periodic jobs beside them."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.set_defaults(queue_name="*", reload=False)

    def handle(self, *args: Any, **options: Any) -> None:
        require_fit_for_production()
        if options["batch"] or options["reload"]:
            self._run_tasks(options)
            return
        if options["queue_name"] == "*":
            # A periodic job sends the mail.
            options["exclude_queues"] = ",".join(filter(None, [options["exclude_queues"], outbox.QUEUE]))
        with periodic_work():
            self._run_tasks(options)

    def _run_tasks(self, options: dict[str, Any]) -> None:
        """On SQLite even a look at the queue takes the write lock, and a long writer must not end the worker."""
        while True:
            try:
                return super().handle(**options)
            except OperationalError as error:
                if not is_busy(error):
                    raise

from typing import Any

from django_tasks_db.management.commands import db_worker

from accounts.startup import require_fit_for_production


class Command(db_worker.Command):
    def handle(self, *args: Any, **options: Any) -> None:
        require_fit_for_production()
        super().handle(*args, **options)

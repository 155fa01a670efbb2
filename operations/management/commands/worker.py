from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from accounts.startup import require_fit_for_production


class Command(BaseCommand):
    help = "Do the background work, beginning with any that was interrupted. `start` runs one of these."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        require_fit_for_production()
        call_command("resume_fleets")
        call_command("db_worker", "--no-reload", "--no-startup-delay", "--queue-name=*", "--interval=0.5")

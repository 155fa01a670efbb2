from typing import Any

from django.core.management import call_command, get_commands
from django.core.management.base import BaseCommand


class Command(BaseCommand):
    help = "Do the background work, beginning with any that was interrupted. `start` runs one of these."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        if "resume_fleets" in get_commands():
            call_command("resume_fleets")
        call_command("db_worker", "--no-reload", "--no-startup-delay", "--queue-name=*", "--interval=0.5")

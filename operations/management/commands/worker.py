from typing import Any

from django.core.management import call_command
from django.core.management.base import BaseCommand

from accounts.startup import require_fit_for_production
from enforcement.look_up_log import log_those_set_aside
from enforcement.registers.acts import resume_checks
from policies.bulk.fleets import resume_issues


class Command(BaseCommand):
    help = "Do the background work, beginning with any that was interrupted. `start` runs one of these."
    requires_system_checks = ()

    def handle(self, *args: Any, **options: Any) -> None:
        require_fit_for_production()
        call_command("resume_fleets")
        resume_checks()
        resume_issues()
        log_those_set_aside()
        call_command("resume_interventions")
        call_command("db_worker", "--no-reload", "--no-startup-delay", "--queue-name=*", "--interval=0.5")

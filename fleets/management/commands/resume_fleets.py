from typing import Any

from django.core.management.base import BaseCommand

from fleets.tasks import resume_fleets


class Command(BaseCommand):
    help = "Queue again the fleet files that were being read, checked or filed. Each goes on from where it stopped."

    def handle(self, *args: Any, **options: Any) -> None:
        if count := resume_fleets():
            self.stdout.write(f"Fleet files queued again: {count}.")

from typing import Any

from django.core.management.base import BaseCommand

from interventions.refunds.searching import resume_searches
from interventions.transfers.running import resume_transfers


class Command(BaseCommand):
    help = "Queue again the unfinished transfers, and searches for overcharges. Each goes on from where it stopped."

    def handle(self, *args: Any, **options: Any) -> None:
        if count := resume_transfers() + resume_searches():
            self.stdout.write(f"Transfers and searches queued again: {count}.")

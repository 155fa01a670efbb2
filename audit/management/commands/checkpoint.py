from typing import Any

from django.core.management.base import BaseCommand, CommandError

from audit.checkpoints import Published, make_checkpoint
from common.acts import NotAllowed


class Command(BaseCommand):
    help = "Sign and publish the log's head now, and print the checkpoint, to keep for verify_register --checkpoint."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            self.stdout.write(Published.of(make_checkpoint()).as_line())
        except NotAllowed as refusal:
            raise CommandError(str(refusal)) from None

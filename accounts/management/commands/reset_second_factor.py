from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts.models import User
from accounts.second_factor import remove_second_factor
from common.acts import NotAllowed


class Command(BaseCommand):
    help = "Remove a user's second factor, as when the only operator has lost both phone and recovery codes."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--reason", required=True, help="for the audit log")

    def handle(self, *args: Any, username: str, reason: str, **options: Any) -> None:
        try:
            remove_second_factor(User.objects.get(username=username), None, reason)
        except User.DoesNotExist as error:
            raise CommandError(f"There is no user {username!r}.") from error
        except NotAllowed as refusal:
            raise CommandError(str(refusal)) from refusal
        self.stdout.write(f"The second factor of {username} was removed.")

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError, CommandParser

from accounts.models import Invitation
from accounts.people import invite
from accounts.rights import Rights
from common.acts import NotAllowed


class Command(BaseCommand):
    help = "Invite an operator, and print the link with which they choose a username and a password."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("email")
        parser.add_argument("--language", choices=dict(settings.LANGUAGES), default="es", help="of their e-mails")

    def handle(self, *args: Any, email: str, language: str, **options: Any) -> None:
        try:
            Invitation._meta.get_field("email").clean(email, None)
            self.stdout.write(invite(email, language, Rights("", is_superuser=True), None))
        except ValidationError as error:
            raise CommandError(f"{email}: {error.messages[0]}") from error
        except NotAllowed as refusal:
            raise CommandError(str(refusal)) from refusal

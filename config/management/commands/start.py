import errno
import os
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.urls import get_script_prefix
from django.utils.translation import gettext as _

from accounts.startup import require_fit_for_production
from operations.processes import serve, try_address

MOST_WORKERS_UNASKED = 4


class Command(BaseCommand):
    help = "Set up, add the demo unless this is production, and run the site on $PORT with its background worker."

    def add_arguments(self, parser: CommandParser) -> None:
        workers = os.environ.get("WEB_CONCURRENCY") or min(os.cpu_count() or 1, MOST_WORKERS_UNASKED)
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument("--workers", type=int, default=workers, help="web processes (default: %(default)s)")
        demo = parser.add_mutually_exclusive_group()
        demo.add_argument("--policies", type=int, metavar="N", help="how many policies the demo has")
        demo.add_argument("--no-demo", action="store_true", help="add no demo accounts or data")

    def handle(self, *args: Any, host: str, workers: int, policies: int | None, no_demo: bool, **options: Any) -> None:
        port = int(os.environ.get("PORT", 8000))
        production = settings.PRODUCTION
        if workers < 1:
            raise CommandError(_("--workers is at least 1."))
        if not 0 < port < 2**16:
            raise CommandError(_("PORT is a number from 1 to 65535."))
        if production and policies is not None:
            raise CommandError(_("--policies is for the demo, and production has no demo."))
        try:
            try_address(host, port)
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                refusal = _("Port %(port)s is in use. Stop what uses it, or set PORT to another.")
            else:
                refusal = _("Tarifario cannot listen on %(host)s, port %(port)s: %(cause)s.")
            raise CommandError(refusal % {"host": host, "port": port, "cause": error.strerror}) from None
        call_command("setup")
        require_fit_for_production()
        if not (production or no_demo):
            call_command("demo", *([] if policies is None else [f"--policies={policies}"]))
        connection.close()
        self.stdout.flush()
        if not serve(host, port, workers, self._announce):
            raise CommandError(_("The web server stopped. Its own message is above."))

    def _announce(self) -> None:
        address = f"{settings.SITE_URL}{get_script_prefix()}"
        self.stdout.write(_("Tarifario is at %(address)s (Ctrl-C stops it).") % {"address": address})
        self.stdout.flush()

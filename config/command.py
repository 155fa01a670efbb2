"""The entry point behind `manage.py` and the `tarifario` command."""

import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

from common.interpreter import collect_less_often, with_stack_room
from tarifario import __version__

from .translations import compile_translations


@with_stack_room
def main() -> None:
    if sys.argv[1:] in (["--version"], ["version"]):
        print(f"Tarifario {__version__}")
        return
    collect_less_often()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    # Before Django reads them. In a checkout that cannot be written, `setup` is the one to complain.
    with suppress(OSError):
        compile_translations(Path(__file__).resolve().parent.parent / "locale")
    from django.conf import settings
    from django.core.exceptions import ImproperlyConfigured
    from django.core.management import execute_from_command_line
    from django.db import OperationalError, ProgrammingError

    try:
        # Django would put a fault in the settings aside, and answer that it knows no such command.
        _ = settings.INSTALLED_APPS
        try:
            execute_from_command_line(sys.argv)
        finally:
            # A short output meets a closed pipe only here.
            if sys.stdout:
                sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough, as `head` does. Python would flush again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(128 + signal.SIGPIPE)
    except (ImproperlyConfigured, OperationalError, ProgrammingError) as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(str(error) if isinstance(error, ImproperlyConfigured) else _database_fault(error))


def _database_fault(error: Exception) -> str:
    from django.utils.translation import gettext

    cause = str(error).partition("\n")[0]
    # PostgreSQL's codes for an undefined table and column.
    if getattr(error.__cause__, "sqlstate", "") in ("42P01", "42703") or cause.startswith("no such "):
        advice = gettext("The database is not set up for this release (%(cause)s). Run: %(command)s")
        return advice % {"cause": cause, "command": f"{Path(sys.argv[0]).name} setup"}
    return gettext("The database could not be used: %(cause)s") % {"cause": cause}

"""What a production server refuses to start with. The settings use this too, so it imports no model."""

import logging
import sys
from typing import NoReturn

from django.apps import apps
from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.db import DatabaseError, connection
from django.utils.translation import gettext as _

# On any other status, gunicorn would start the worker again for ever.
CANNOT_BOOT = 3


def refuse_to_start(reason: str) -> NoReturn:
    """In English, for the settings: nothing can be translated until they are read."""
    _stop(f"Tarifario will not start. {reason}")


def _refuse(reason: str) -> NoReturn:
    _stop(_("Tarifario will not start. %(reason)s") % {"reason": reason})


def _stop(message: str) -> NoReturn:
    print(message, file=sys.stderr, flush=True)
    raise SystemExit(CANNOT_BOOT)


def require_fit_for_production() -> None:
    if not settings.PRODUCTION:
        return
    try:
        demo = list(apps.get_model("accounts.User").objects.filter(is_demo=True, is_active=True))
    except DatabaseError as error:
        reason = _("The database cannot be read (%(error)s). Check DATABASE_URL, then run `tarifario setup`.")
        _refuse(reason % {"error": type(error).__name__})
    if demo:
        reason = _(
            "These demo accounts are active: %(names)s. Run `tarifario retire_demo`, or use a new "
            "TARIFARIO_HOME and database."
        )
        _refuse(reason % {"names": ", ".join(sorted(user.username for user in demo))})
    if not settings.SITE_URL.startswith("https://"):
        _refuse(_("Set SITE_URL to the site's https:// address. Certificates and e-mails link to it."))
    if settings.EMAIL_BACKEND.endswith("console.EmailBackend"):
        logging.getLogger(__name__).warning("EMAIL_URL is not set: e-mails go to standard output and reach nobody.")


def startup_check(_get_response: object) -> NoReturn:
    """Listed as middleware, which every WSGI server builds once before it serves."""
    if settings.PRODUCTION:
        require_fit_for_production()
        # A server that forks after loading must not share this connection.
        if not connection.in_atomic_block:
            connection.close()
    raise MiddlewareNotUsed

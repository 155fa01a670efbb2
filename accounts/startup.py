"""What a production server refuses to start with. The settings use this too, so it imports no model."""

import logging
import sys
from typing import NoReturn

from django.apps import apps
from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.db import DatabaseError, connection

# On any other status, gunicorn would start the worker again for ever.
CANNOT_BOOT = 3


def refuse_to_start(reason: str) -> NoReturn:
    print(f"Tarifario will not start. {reason}", file=sys.stderr, flush=True)
    raise SystemExit(CANNOT_BOOT)


def require_fit_for_production() -> None:
    if not settings.PRODUCTION:
        return
    try:
        demo = list(apps.get_model("accounts.User").objects.filter(is_demo=True, is_active=True))
    except DatabaseError as error:
        refuse_to_start(
            f"The database cannot be read ({type(error).__name__}). Check DATABASE_URL, then run `tarifario setup`."
        )
    if demo:
        refuse_to_start(
            f"These demo accounts are active: {', '.join(sorted(user.username for user in demo))}. "
            "Run `tarifario retire_demo`, or use a new TARIFARIO_HOME and database."
        )
    if not settings.SITE_URL.startswith("https://"):
        refuse_to_start("Set SITE_URL to the site's https:// address. Certificates and e-mails link to it.")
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

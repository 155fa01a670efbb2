"""What leaves the process: logs and e-mail."""

from .base import env
from .security import DEBUG, PRODUCTION

_mail_url = env.str("EMAIL_URL", "") or "consolemail://"
_mail = env.email_url_config(_mail_url)
# django-environ takes smtps for STARTTLS. That stays so on the two ports where a server speaks nothing else.
if _mail_url.lower().startswith("smtps:") and _mail["EMAIL_PORT"] not in (25, 587):
    _mail |= {"EMAIL_USE_SSL": True, "EMAIL_USE_TLS": False}
EMAIL_BACKEND = _mail["EMAIL_BACKEND"]
EMAIL_HOST = _mail["EMAIL_HOST"] or "localhost"
EMAIL_HOST_USER = _mail["EMAIL_HOST_USER"] or ""
EMAIL_HOST_PASSWORD = _mail["EMAIL_HOST_PASSWORD"] or ""
EMAIL_USE_TLS = _mail.get("EMAIL_USE_TLS", False)
EMAIL_USE_SSL = _mail.get("EMAIL_USE_SSL", False)
EMAIL_PORT = _mail["EMAIL_PORT"] or (465 if EMAIL_USE_SSL else 587 if EMAIL_USE_TLS else 25)
EMAIL_FILE_PATH = _mail["EMAIL_FILE_PATH"]
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", "tarifario@localhost")

_level = env.str("LOG_LEVEL", "INFO" if PRODUCTION else "WARNING").upper()
_silent = {"handlers": [], "level": "CRITICAL", "propagate": False}
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"lines": {} if DEBUG else {"()": "config.logs.JsonLines"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "lines"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "config": {"level": _level},
        "django": {"handlers": [], "level": "WARNING"},
        # The request's own line already gives every refusal.
        "django.request": {"level": "ERROR"},
        "axes": {"level": "ERROR"},
        "gunicorn.error": {"handlers": ["console"], "level": "INFO", "propagate": False},
        # These would write whole addresses, with their plates, codes and tokens.
        "gunicorn.access": _silent,
        "django.server": _silent,
    },
}

"""Logs as JSON lines that hold no personal data: a route and not an address, a fault's place and not its values."""

import json
import logging
import re
import time
import traceback
import uuid
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.http import HttpRequest, HttpResponse
from django.template import TemplateDoesNotExist

_request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
_PROXYS_ID = re.compile(r"[0-9a-fA-F-]{16,36}")
_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
# Loggers whose words are known to hold only identifiers. Any other may quote what someone sent.
_OWN = {
    "config",
    "common",
    "accounts",
    "tariffs",
    "quotes",
    "policies",
    "fleets",
    "interventions",
    "enforcement",
    "api",
    "supervision",
}
_TRUSTED = _OWN | {"django_tasks", "django_tasks_db"}
_ABOUT_THE_CODE = (ImportError, NameError, ImproperlyConfigured, TemplateDoesNotExist)
WITHHELD = "(withheld)"
logger = logging.getLogger("config.requests")


def _message(record: logging.LogRecord) -> str:
    trusted = record.name.partition(".")[0] in _TRUSTED or (record.name, record.levelname) == ("gunicorn.error", "INFO")

    def shown(value: object) -> object:
        if isinstance(value, BaseException):
            return type(value).__name__
        return value if trusted or isinstance(value, int | float) else WITHHELD

    if record.args and isinstance(record.args, tuple):
        try:
            return str(record.msg) % tuple(map(shown, record.args))
        except TypeError:
            return str(record.msg)
    return str(shown(record.msg if isinstance(record.msg, BaseException) else record.getMessage()))


def _faults(error: BaseException | None) -> list[dict[str, Any]]:
    """An exception and its causes, each by its kind and its place."""
    faults: list[dict[str, Any]] = []
    while error is not None and len(faults) < 10:
        frames = traceback.walk_tb(error.__traceback__)
        codes = (getattr(error, name, None) for name in ("errno", "sqlstate", "sqlite_errorname"))
        fault = {
            "type": f"{type(error).__module__}.{type(error).__qualname__}",
            "code": next(filter(None, codes), None),
            "message": str(error) if isinstance(error, _ABOUT_THE_CODE) else None,
            "stack": [f"{frame.f_code.co_filename}:{line} {frame.f_code.co_name}" for frame, line in frames],
        }
        faults.append({name: value for name, value in fault.items() if value})
        error = error.__cause__ or error.__context__
    return faults


class JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": _message(record),
            "request_id": _request_id.get() or getattr(getattr(record, "request", None), "id", None),
            **getattr(record, "facts", {"source": f"{record.module}:{record.lineno}"}),
            "exception": _faults(record.exc_info[1]) if record.exc_info else None,
        }
        return json.dumps({name: value for name, value in line.items() if value is not None}, default=str)


def _log(request: HttpRequest, status: int, seconds: float) -> None:
    match = request.resolver_match
    if status < 400 and not match and request.method in ("GET", "HEAD"):
        return  # static files and the health check
    facts = {
        "method": request.method if request.method in _METHODS else "OTHER",
        # What succeeds ahead of the routes has a fixed path.
        "route": f"/{match.route}" if match else request.path if status < 300 else None,
        "status": status,
        "ms": round(seconds * 1000),
        # Only a user whom the request already loaded: logging runs no query.
        "user_id": getattr(getattr(request, "_cached_user", None), "pk", None),
    }
    level = logging.ERROR if status >= 500 else logging.WARNING if status >= 400 else logging.INFO
    logger.log(level, "request", extra={"facts": facts})


def request_log(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.META.get("HTTP_X_REQUEST_ID", "") if settings.TRUSTED_PROXIES else ""
        request_id = given if _PROXYS_ID.fullmatch(given) else uuid.uuid4().hex[:16]
        request.id = request_id  # type: ignore[attr-defined]
        token = _request_id.set(request_id)
        started = time.monotonic()
        try:
            response = get_response(request)
            response["X-Request-ID"] = request_id
            _log(request, response.status_code, time.monotonic() - started)
            return response
        finally:
            _request_id.reset(token)

    return middleware

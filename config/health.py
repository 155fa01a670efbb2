"""/healthz, for monitors and load balancers. They call by address over plain HTTP, so it comes before those checks."""

import logging
from collections.abc import Callable

from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from accounts.models import Jurisdiction
from operations.storage_check import storage_fault

PATHS = ("/healthz", "/healthz/")
logger = logging.getLogger(__name__)


def _is_healthy() -> bool:
    try:
        Jurisdiction.objects.exists()
    except Error:
        logger.exception("The database cannot be read.")
        return False
    if storage_fault():
        logger.error("The file storage cannot be loaded. `tarifario check` says why.")
        return False
    return True


def _health() -> JsonResponse:
    headers = {"Cache-Control": "no-store"}
    if _is_healthy():
        return JsonResponse({"status": "ok"}, headers=headers)
    return JsonResponse({"status": "unavailable"}, status=503, headers=headers)


def health_check(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    return lambda request: _health() if request.path_info in PATHS else get_response(request)

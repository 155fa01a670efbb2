"""/healthz, for monitors and load balancers. They call by address over plain HTTP, so it comes before those checks."""

import logging
from collections.abc import Callable

from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from accounts.models import Jurisdiction

PATHS = ("/healthz", "/healthz/")


def _health() -> JsonResponse:
    headers = {"Cache-Control": "no-store"}
    try:
        Jurisdiction.objects.exists()
    except Error:
        logging.getLogger(__name__).exception("The database cannot be read.")
        return JsonResponse({"status": "unavailable"}, status=503, headers=headers)
    return JsonResponse({"status": "ok"}, headers=headers)


def health_check(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    return lambda request: _health() if request.path_info in PATHS else get_response(request)

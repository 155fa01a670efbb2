"""Turns ninja's routes into the site's views, so that even a wrong method or address is answered in JSON."""

from collections.abc import Callable
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern
from django.utils.translation import gettext as _
from django.views.decorators.csrf import csrf_exempt

from accounts.access import public

from .errors import ApiError, error_response


def served(route: Any) -> URLPattern:
    operations: Callable[..., HttpResponse] = route.callback

    @csrf_exempt
    def view(request: HttpRequest, **parts: Any) -> HttpResponse:
        if "HTTP_TRANSFER_ENCODING" in request.META and not request.META.get("CONTENT_LENGTH"):
            # Django would read such a body as empty.
            return ApiError("length_required", _("Send the body with its length."), "Content-Length").response()
        response = operations(request, **parts)
        if response.status_code == 405:
            allowed = response["Allow"]
            message = _("This address takes only %(methods)s.") % {"methods": allowed}
            response = ApiError("method_not_allowed", message).response()
            response["Allow"] = allowed
        if request.method == "GET":
            response["Cache-Control"] = "no-store"
        return response

    return URLPattern(route.pattern, view, name=route.name)


@public
@csrf_exempt
def not_found(request: HttpRequest, rest: str) -> HttpResponse:
    return error_response(request, Http404())

"""Answers POST /api/v1/rate ahead of the middleware for browsers.

It uses no static file, session, CSRF token or message, and passing those and the routes costs more than rating does.
Whatever is unusual about a call sends it the long way, to the same view.
"""

from collections.abc import Callable
from functools import lru_cache

from django.http import HttpRequest, HttpResponse
from django.utils import translation

from .errors import error_response
from .routes.rating import rate

View = Callable[[HttpRequest], HttpResponse]
VIEWS: dict[str, View] = {"/api/v1/rate": rate}


@lru_cache(maxsize=200)
def _language(accepted: str) -> str:
    request = HttpRequest()
    request.META["HTTP_ACCEPT_LANGUAGE"] = accepted
    return translation.get_language_from_request(request)


def shortcut(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        view = VIEWS.get(request.path_info)
        is_unusual = "HTTP_TRANSFER_ENCODING" in request.META or request.META.get("QUERY_STRING")
        if view is None or request.method != "POST" or is_unusual:
            return get_response(request)
        request.get_host()  # Refuses a host that is not ours.
        language = _language(request.META.get("HTTP_ACCEPT_LANGUAGE", ""))
        translation.activate(language)
        try:
            response = view(request)
        except Exception as error:
            response = error_response(request, error)
        response["Content-Language"] = language
        response["Content-Length"] = len(response.content)
        return response

    return middleware

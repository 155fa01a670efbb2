"""Gives each page the name and the default language of the authority that heads the site."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.functional import SimpleLazyObject
from django.utils.translation.trans_real import parse_accept_lang_header

from accounts.authority import site_head
from common.locales import LOCALES, base_language


def masthead(_request: HttpRequest) -> dict[str, Any]:
    return {"site_head": SimpleLazyObject(site_head)}


def _asks_for_a_language(request: HttpRequest) -> bool:
    asked = [code for code, _weight in parse_accept_lang_header(request.META.get("HTTP_ACCEPT_LANGUAGE", ""))]
    asked.append(request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME, ""))
    return any(base_language(code) in LOCALES for code in asked)


def default_language(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """It asks on the reader's behalf, so that error pages follow too. Programs keep the language that they had."""

    def middleware(request: HttpRequest) -> HttpResponse:
        is_a_call = request.path.startswith("/api/v1/")
        if not (is_a_call or _asks_for_a_language(request)) and (head := site_head()):
            request.META["HTTP_ACCEPT_LANGUAGE"] = head.default_language
        return get_response(request)

    return middleware

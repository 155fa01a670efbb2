"""What a refused or failed request is told: a page in the reader's language, or JSON under /api/."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.core.exceptions import BadRequest, RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext_lazy as _

from common.fonts import MissingLetters, is_on_a_page
from common.language import show_number
from common.locks import Busy, is_busy
from common.pdf import CannotSign

_WORDS = {
    "malformed": (400, _("The request could not be understood"), _("Go back, reload the page and try again.")),
    "forbidden": (
        403,
        _("You may not do this"),
        _("Your role does not allow it. If you need it for your work, ask whoever manages your account."),
    ),
    "stale_form": (
        403,
        _("The form has expired"),
        _("Nothing was saved. Go back, reload the page and send it again. Your browser has to accept cookies."),
    ),
    "not_found": (
        404,
        _("There is nothing at this address"),
        _("Check the address. The record may also belong to another insurer or jurisdiction."),
    ),
    "method_not_allowed": (405, _("This address cannot be used in this way"), _("Use the links and buttons instead.")),
    "cannot_print": (409, _("The document cannot be printed"), ""),
    "too_large": (413, _("Too much was sent"), _("Nothing was saved. Go back and send less at a time.")),
    "rate_limited": (429, _("Too many attempts"), _("Wait a minute and try again.")),
    "busy": (503, _("The register is busy"), _("Nothing was saved. Try again in a few seconds.")),
    "server_error": (
        500,
        _("Something went wrong on our side"),
        _("Check whether your work was saved before you repeat it. If it happens again, report the reference."),
    ),
}


def error_page(
    request: HttpRequest, code: str, advice: object = "", template: str = "error.html", **more: Any
) -> HttpResponse:
    status, title, usual_advice = _WORDS[code]
    request_id = getattr(request, "id", "")
    # Some requests are refused before their language is chosen.
    with translation.override(language := translation.get_language_from_request(request)):
        if request.path_info.startswith("/api/"):
            message = str(advice or title)
            refusal = {"status": "refused", "reason": code, "field": None, "message": message, "source": ""}
            return JsonResponse(refusal, status=status)
        context = {"title": title, "advice": advice or usual_advice, "status": status, "request_id": request_id}
        # The style of its numbers would tell an outsider that the record in the address exists.
        context |= {"without_numbers": True, **more}
        # The database may be what failed, so a failure's page asks nothing about its reader.
        reader = request if status != 500 and hasattr(request, "user") else None
        return HttpResponse(render_to_string(template, context | {"LANGUAGE_CODE": language}, reader), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent | TooManyFilesSent):
        return error_page(request, "too_large")
    return error_page(request, "malformed", str(exception) if isinstance(exception, BadRequest) else "")


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, "forbidden")


def stale_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    return error_page(request, "stale_form")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, "not_found")


def too_many(request: HttpRequest, seconds: int, advice: object = "", template: str = "error.html") -> HttpResponse:
    response = error_page(request, "rate_limited", advice, template)
    response["Retry-After"] = seconds
    return response


def server_error(request: HttpRequest) -> HttpResponse:
    return error_page(request, "server_error")


def _declared_length(request: HttpRequest) -> int:
    try:
        return int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return 0


def refusals(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Refuses a body that is too large before reading it, and puts words to Django's empty 405."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if _declared_length(request) > settings.LARGEST_REQUEST:
            advice = _("Nothing was saved. At most %(size)s MB can be sent at a time.")
            return error_page(request, "too_large", advice % {"size": show_number(settings.LARGEST_REQUEST // 2**20)})
        response = get_response(request)
        if response.status_code == 405 and response.get("Content-Type", "").startswith("text/html"):
            allowed = response.get("Allow", "")
            response = error_page(request, "method_not_allowed")
            response["Allow"] = allowed
        return response

    return middleware


class BusyRegister(MiddlewareMixin):
    """Any page that acts may find its turn too long in coming. What was typed can be sent again with one click."""

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if not is_busy(exception):
            return None
        typed = [(name, value) for name, values in request.POST.lists() for value in values]
        # A file cannot be put back in a form, and a password must not be.
        can_repeat = not (request.FILES or any("password" in name for name, _value in typed))
        response = error_page(request, "busy", template="busy.html", typed=typed if can_repeat else None)
        response["Retry-After"] = Busy.retry_after
        return response


class UnprintableDocuments(MiddlewareMixin):
    """Any page that prints a document may find that a font is missing, or that it cannot be signed."""

    def __call__(self, request: HttpRequest) -> Any:
        token = is_on_a_page.set(not request.path_info.startswith("/api/"))
        try:
            return super().__call__(request)
        finally:
            is_on_a_page.reset(token)

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        is_unprintable = isinstance(exception, MissingLetters | CannotSign)
        return error_page(request, "cannot_print", exception) if is_unprintable else None

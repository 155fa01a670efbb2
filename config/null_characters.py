"""No text can hold a null character. A form says so beside its field, and this answers wherever there is no form."""

from django.db import DataError
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts.error_pages import error_page


def _holds_one(request: HttpRequest) -> bool:
    sent = (text for data in (request.GET, request.POST) for name, values in data.lists() for text in (name, *values))
    return any("\0" in text for text in sent)


def _refusal(request: HttpRequest) -> HttpResponse:
    return error_page(request, "malformed", _("Remove the control characters from this text."))


class NullCharacters(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        return error_page(request, "not_found") if "\0" in request.path else None

    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        """PostgreSQL refuses one with a DataError, and the file system and others with a ValueError."""
        return _refusal(request) if isinstance(exception, DataError | ValueError) and _holds_one(request) else None

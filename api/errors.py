"""Every error has the shape of a rating's refusal: a reason, the field at fault and a message."""

import logging
from typing import Any

from django.core import exceptions
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.http.multipartparser import MultiPartParserError
from django.utils.translation import gettext as _
from ninja.errors import HttpError, ValidationError

from common.acts import NotAllowed
from common.locks import Busy, is_busy
from common.throttle import seconds_to_wait
from policies.timeline.issuing import PriceChanged
from quotes.filing import KeyReused
from tariffs.engine.messages import Refused, echo
from tariffs.wording.words import say

STATUS_OF = {
    "malformed": 400,
    "unauthenticated": 401,
    "suspended": 403,
    "forbidden": 403,
    "closed": 403,
    "not_found": 404,
    "method_not_allowed": 405,
    "not_allowed": 409,
    "price_changed": 409,
    "key_reused": 409,
    "length_required": 411,
    "too_large": 413,
    "invalid": 422,
    "no_rate": 422,
    "not_in_force": 422,
    "rate_limited": 429,
    "server_error": 500,
    "busy": 503,
}


class ApiError(Exception):
    def __init__(self, reason: str, message: object, field: str | None = None, source: str = "") -> None:
        super().__init__(str(message))
        self.reason = reason
        self.field = field
        self.source = source

    def response(self) -> HttpResponse:
        body = {"reason": self.reason, "field": self.field, "message": str(self), "source": self.source}
        response = JsonResponse({"status": "refused", **body}, status=STATUS_OF[self.reason])
        if self.reason == "rate_limited":
            response["Retry-After"] = seconds_to_wait()
        if self.reason == "busy":
            response["Retry-After"] = Busy.retry_after
        if self.reason == "unauthenticated":
            response["WWW-Authenticate"] = "Bearer"
        return response


def too_large() -> ApiError:
    return ApiError("too_large", _("The request is too large."), "request")


def _cause(problem: dict[str, Any], field: str) -> str:
    context = problem.get("ctx", {})
    match problem["type"]:
        case "missing" | "string_too_short":
            return _("“%(name)s” is required.") % {"name": field}
        case "extra_forbidden":
            return _("A request has no key “%(name)s”.") % {"name": field}
        case "value_error":
            return str(context["error"])
        case "enum" | "literal_error":
            return _("Choose one of these: %(choices)s.") % {"choices": context["expected"].replace("' or '", "', '")}
        case "string_too_long":
            return _("Use at most %(limit)s characters.") % {"limit": context["max_length"]}
        case "greater_than_equal":
            return _("Enter %(minimum)s or more.") % {"minimum": context["ge"]}
        case "less_than_equal":
            return _("Enter %(maximum)s or less.") % {"maximum": context["le"]}
        case "bool_type" | "bool_parsing":
            return _("“%(name)s” takes true or false.") % {"name": field}
        case "string_type" | "string_unicode":
            return _("“%(name)s” takes text.") % {"name": field}
        case "model_type" | "model_attributes_type" | "dict_type":
            return _("“%(name)s” takes a JSON object.") % {"name": field}
    return _("“%(name)s” has a value of the wrong kind.") % {"name": field}


def _invalid(problems: list[dict[str, Any]]) -> ApiError:
    # A misspelt key also leaves one missing, and the misspelling is the cause.
    problem = min(problems, key=lambda each: each["type"] != "extra_forbidden")
    where, *path = problem["loc"]
    field = echo(".".join(map(str, path[1:] if where == "body" else path[-1:]))) or "request"
    return ApiError("invalid", _cause(problem, field), field)


def _as_api_error(error: BaseException | None) -> ApiError | None:
    match error:
        case Exception() if is_busy(error):
            return ApiError("busy", Busy())
        case ApiError():
            return error
        case Refused(refusal=refusal):
            return ApiError(refusal.reason, say(refusal.message), refusal.field, refusal.source)
        case KeyReused():
            return ApiError("key_reused", error, "Idempotency-Key")
        case NotAllowed():
            return ApiError("price_changed" if isinstance(error, PriceChanged) else "not_allowed", error, error.field)
        case ValidationError():
            return _invalid(error.errors)
        case Http404():
            return ApiError("not_found", _("There is nothing at this address."))
        case exceptions.RequestDataTooBig() | exceptions.TooManyFieldsSent() | exceptions.TooManyFilesSent():
            return too_large()
        case MultiPartParserError() | exceptions.BadRequest():
            return ApiError("malformed", _("The form's data could not be read."), "request")
        case HttpError():
            # Ninja wraps whatever its parser raises.
            return _as_api_error(error.__cause__)
    return None


def error_response(request: HttpRequest, error: Any) -> HttpResponse:
    known = _as_api_error(error)
    if known is None:
        logging.getLogger("django.request").error("Failed: %s", request.path, exc_info=error)
        known = ApiError("server_error", _("Something went wrong on our side. Send the same call again later."))
    return known.response()

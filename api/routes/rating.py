from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from pydantic_core import to_json

from tariffs.wording.answers import answer

from ..bodies import read_body
from ..errors import ApiError
from ..gate import count_public_calls
from ..published import catalogue
from ..routing import Operations
from ..schemas.rating import Answer

MOST_REQUESTS = 1000
router = Operations(tags=[gettext_noop("Tariffs")])
_REQUEST = {"$ref": "#/components/schemas/RatingRequest"}
_BODY = {"anyOf": [_REQUEST, {"type": "array", "items": _REQUEST, "maxItems": MOST_REQUESTS}]}


@router.answers(
    "POST",
    "rate",
    Answer | list[Answer],
    gettext_noop("Rate one risk, or a list"),
    description=gettext_noop("A refusal is an answer, with status 200. A list is answered in order."),
    openapi_extra={"requestBody": {"required": True, "content": {"application/json": {"schema": _BODY}}}},
)
def rate(request: HttpRequest) -> HttpResponse:
    count_public_calls(request)
    asked = read_body(request)
    if not isinstance(asked, list):
        return HttpResponse(to_json(answer(catalogue().rate(asked))), "application/json")
    if len(asked) > (most := min(MOST_REQUESTS, settings.API_CALLS_A_MINUTE)):
        raise ApiError("too_large", _("A list may hold at most %(limit)s requests.") % {"limit": most}, "request")
    count_public_calls(request, max(len(asked) - 1, 0))
    tariffs = catalogue()
    return HttpResponse(to_json([answer(tariffs.rate(each)) for each in asked]), "application/json")

"""Tells a page how a number would be read, while it is being typed. The page's script holds no rule of its own."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_POST

from accounts.access import public
from common.typed_numbers import understood
from spreadsheets import ValueProblem
from spreadsheets.notation import AmbiguousNumber, NumberStyle


# It changes nothing and reads nothing stored. It is a POST so that no amount reaches a proxy's log.
@public
@csrf_exempt
@require_POST
def number_echo(request: HttpRequest) -> HttpResponse:
    sent = request.POST
    style = NumberStyle(
        mark="," if sent.get("mark") == "," else ".",
        group=sent.get("group", "")[:1],
        higher_group=2 if sent.get("higherGroup") == "2" else 3,
        is_doubtful=sent.get("doubtful") == "yes",
    )
    try:
        return JsonResponse({"echo": understood(sent.get("text", ""), style), "is_question": False})
    except AmbiguousNumber as question:
        return JsonResponse({"echo": str(question), "is_question": True})
    except ValueProblem:
        return JsonResponse({"echo": "", "is_question": False})

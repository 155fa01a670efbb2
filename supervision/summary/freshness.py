"""A report shows what is folded, and says so if that is not everything."""

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from .folding import fold_some, has_more_left_than

_MOST_FOR_SLIGHTLY = 1000


def freshen(request: HttpRequest) -> None:
    """Call it before reading figures for this request. A page gets the warning, and a download asks `lag_note`."""
    if fold_some():
        return
    if has_more_left_than(_MOST_FOR_SLIGHTLY):
        note = _("These figures are incomplete: the register is still being added up. Come back in a few minutes.")
    else:
        note = _("These figures are slightly behind the register: the latest acts are not counted yet.")
    vars(request)["lag_note"] = note
    if request.method == "GET" and "export" not in request.GET:
        messages.warning(request, note)


def lag_note(request: HttpRequest) -> str:
    return str(vars(request).get("lag_note", ""))

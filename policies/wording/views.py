"""The pages on which an authority words its documents."""

from collections.abc import Callable

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import AUTHORITY, Jurisdiction
from common.acts import NotAllowed
from common.forms import show_refusal
from common.lists import FORMATS, spreadsheet_response
from common.locales import own_name
from common.pages import posted
from common.writing import Writing

from .changing import WRITERS, change_wording, missing_phrases, restore_wording
from .forms import UploadForm, WordingForm
from .phrases import document_phrases
from .sheet import wording_rows

_REVISIONS_SHOWN = 50


def _jurisdiction(request: SignedIn, code: str) -> Jurisdiction:
    return get_object_or_404(request.user.workplaces(), code=code)


@allow(*AUTHORITY)
def wordings(request: SignedIn) -> HttpResponse:
    places = list(request.user.workplaces())
    if len(places) == 1:
        return redirect("wording", places[0].code)
    rows = [
        {"jurisdiction": each, "language": own_name(each.language), "missing": len(missing_phrases(each.writing))}
        for each in places
    ]
    return render(request, "wording/list.html", {"title": _("Wording of documents"), "rows": rows})


def _as_opened(request: SignedIn, jurisdiction: Jurisdiction) -> Writing:
    sent = request.POST.get("revision", "")
    if not (sent.isascii() and sent.isdecimal() and len(sent) < 9):
        return jurisdiction.writing
    return jurisdiction.writing_as_of(int(sent))


def _is_saved(request: SignedIn, form: forms.BaseForm, save: Callable[[], int]) -> bool:
    if not form.is_valid():
        return False
    try:
        count = save()
    except NotAllowed as refusal:
        show_refusal(form, refusal)
        return False
    _report(request, count)
    return True


def _report(request: SignedIn, count: int) -> None:
    messages.success(
        request, _("Phrases changed: %(count)s. Documents already issued stay as they are.") % {"count": count}
    )


@allow(*AUTHORITY)
def wording(request: SignedIn, code: str) -> HttpResponseBase:
    jurisdiction = _jurisdiction(request, code)
    writing = jurisdiction.writing
    if request.GET.get("export") in FORMATS:
        return spreadsheet_response(f"{_('Wording of documents')} {code}", wording_rows(writing), request.GET["export"])
    may_write = request.user.has_role(*WRITERS)
    if request.method == "POST" and not may_write:
        raise PermissionDenied
    opened = _as_opened(request, jurisdiction)
    only_missing = "missing" in request.GET
    form = WordingForm(posted(request)[0], missing_phrases(opened) if only_missing else document_phrases(), opened)

    def save() -> int:
        return change_wording(jurisdiction, form.changes(), request.user, form.cleaned_data["reason"])

    if _is_saved(request, form, save):
        return redirect(request.get_full_path())
    revisions = jurisdiction.wording_revisions.filter(language=writing.language).select_related("by").defer("phrases")
    context = {
        "title": _("Wording of documents"),
        "lead": f"{jurisdiction} · {own_name(writing.language)}",
        "jurisdiction": jurisdiction,
        "writing": writing,
        "form": form,
        "may_write": may_write,
        "only_missing": only_missing,
        "missing": missing_phrases(writing),
        "total": len(document_phrases()),
        "revisions": revisions[:_REVISIONS_SHOWN],
    }
    return render(request, "wording/wording.html", context)


@allow(*WRITERS)
def upload_wording(request: SignedIn, code: str) -> HttpResponse:
    jurisdiction = _jurisdiction(request, code)
    form = UploadForm(*posted(request))

    def save() -> int:
        return change_wording(jurisdiction, form.cleaned_data["file"], request.user, form.cleaned_data["reason"])

    if _is_saved(request, form, save):
        return redirect("wording", code)
    context = {
        "title": _("Upload a wording"),
        "lead": f"{jurisdiction} · {own_name(jurisdiction.language)}",
        "form": form,
        "way_back": reverse("wording", args=[code]),
    }
    return render(request, "wording/upload.html", context)


@allow(*WRITERS)
@require_POST
def restore(request: SignedIn, code: str, number: int) -> HttpResponse:
    jurisdiction = _jurisdiction(request, code)
    if number > jurisdiction.wording_revisions.count():
        raise Http404
    try:
        _report(request, restore_wording(jurisdiction, number, request.user))
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
    return redirect("wording", code)

"""The page where a file's columns are confirmed."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import show_refusal
from common.pages import posted

from ..acts import check_fleet, choose_sheet
from ..matching_form import MatchingForm
from ..models import FleetFile, Stage
from ..progress import vocabulary_of
from ..reading import Matching, Survey
from ..results import hidden_rows_notice
from .uploading import fleets_for


@allow(*INSURERS)
def columns(request: SignedIn, batch: str) -> HttpResponse:
    return matching_page(request, get_object_or_404(fleets_for(request.user), batch=batch))


def matching_page(request: SignedIn, fleet: FleetFile) -> HttpResponse:
    if fleet.stage in (Stage.READING, Stage.UNREADABLE) or not fleet.changeable:
        return redirect(fleet)
    survey = Survey(**fleet.survey)
    form = MatchingForm(survey, vocabulary_of(fleet), Matching(**fleet.matching), posted(request)[0])
    if form.is_valid() and not form.has_news and "update" not in request.POST:
        try:
            check_fleet(fleet, form.matching(), request.user)
        except NotAllowed as refusal:
            show_refusal(form, refusal)
        else:
            return redirect(fleet)
    context = {"title": _("Match the columns"), "fleet": fleet, "survey": survey, "form": form}
    context["hidden_rows"] = hidden_rows_notice(survey)
    return render(request, "fleets/columns.html", context)


@allow(*INSURERS)
@require_POST
def sheet(request: SignedIn, batch: str) -> HttpResponse:
    return change_sheet(request, get_object_or_404(fleets_for(request.user), batch=batch))


def change_sheet(request: SignedIn, fleet: FleetFile) -> HttpResponse:
    names = {str(index): name for index, name in enumerate(fleet.survey.get("sheets", ()))}
    if request.POST.get("sheet") not in names:
        raise Http404
    try:
        choose_sheet(fleet, names[request.POST["sheet"]], request.user)
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
    return redirect(fleet)

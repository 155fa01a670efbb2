"""A fleet file's own page: its progress, then its results, and what can be done with them."""

import tempfile
from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed, snapshot
from common.lists import page_number, spreadsheet_response
from common.pages import act_page, posted
from quotes.models import Verdict

from ..acts import delete_fleet, file_fleet, resume_fleet
from ..collecting import collecting_seldom
from ..downloading import download_formats, downloaded_csv, downloaded_rows
from ..listing import listed_rows
from ..models import FleetFile, Stage
from ..reading import Survey
from ..results import ROW_VERDICTS, hidden_rows_notice
from .uploading import fleets_for

PAGE_SIZE = 50


@allow(*INSURERS)
def fleet(request: SignedIn, batch: str) -> HttpResponse:
    found = get_object_or_404(fleets_for(request.user).defer("survey", "matching"), batch=batch)
    context = {"title": found.name, "fleet": found}
    return page_before_results(request, found) or render(
        request, "fleets/results.html", context | _results(request, found)
    )


def page_before_results(request: SignedIn, fleet: FleetFile) -> HttpResponse | None:
    if "HX-Request" in request.headers and not fleet.busy:
        return HttpResponse(headers={"HX-Refresh": "true"})
    if fleet.stage == Stage.MATCHING:
        return redirect(fleet.pages["columns"], fleet.batch)
    if fleet.busy or fleet.stage == Stage.UNREADABLE:
        return render(request, "fleets/progress.html", {"title": fleet.name, "fleet": fleet})
    return None


def _results(request: SignedIn, fleet: FleetFile) -> dict[str, Any]:
    counts = fleet.counts
    page = page_number(request)
    shown = request.GET.get("verdict", "")
    listed = listed_rows(fleet, shown if shown in ROW_VERDICTS else "", (page - 1) * PAGE_SIZE, PAGE_SIZE + 1)
    return {
        "verdicts": [
            (each, counts["verdicts"][code]) for code, each in ROW_VERDICTS.items() if code in counts["verdicts"]
        ],
        "shown": shown,
        "rows": [(row, row.result, ROW_VERDICTS[row.verdict]) for row in listed[:PAGE_SIZE]],
        "has_maximum": any("maximum" in row.findings for row in listed),
        "page": page,
        "more": len(listed) > PAGE_SIZE,
        "compliant": counts["fileable"].get(Verdict.COMPLIANT, 0),
        "rated": counts["fileable"].get(Verdict.RATED, 0),
        "filed_before": counts["filed"] - fleet.filed_count,
        "earlier": fleets_for(request.user).filter(batch__in=counts["batches"]).exclude(pk=fleet.pk),
        "hidden_rows": hidden_rows_notice(Survey(**fleet.survey)),
        "formats": download_formats(fleet),
    }


@allow(*INSURERS)
def download(request: SignedIn, batch: str, extension: str) -> HttpResponseBase:
    # A colleague may file the rows, or check them again, while they are being written out.
    with snapshot(), collecting_seldom():
        found = get_object_or_404(fleets_for(request.user), batch=batch)
        if found.stage != Stage.CHECKED:
            return redirect(found)
        if extension not in download_formats(found):
            raise Http404
        name = _("%(name)s results") % {"name": found.name.rsplit(".", 1)[0]}
        if extension == "csv":
            return _csv_response(name, found)
        return spreadsheet_response(name, downloaded_rows(found, with_dates=True), extension)


def _csv_response(name: str, fleet: FleetFile) -> FileResponse:
    stream = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    stream.writelines(downloaded_csv(fleet))
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=f"{slugify(name)}.csv")


@allow(*INSURERS)
@require_POST
def file(request: SignedIn, batch: str) -> HttpResponse:
    found = get_object_or_404(fleets_for(request.user), batch=batch)
    try:
        file_fleet(found, request.user, with_rated="with_rated" in request.POST)
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
    return redirect(found)


@allow(*INSURERS)
@require_POST
def resume(request: SignedIn, batch: str) -> HttpResponse:
    found = get_object_or_404(fleets_for(request.user), batch=batch)
    resume_fleet(found)
    return redirect(found)


@allow(*INSURERS)
def delete(request: SignedIn, batch: str) -> HttpResponse:
    found = get_object_or_404(fleets_for(request.user), batch=batch)
    return deleting_page(request, found, _("Delete the fleet file"), _("The fleet file is deleted."))


def deleting_page(request: SignedIn, fleet: FleetFile, title: str, done: str) -> HttpResponse:
    def perform() -> str:
        delete_fleet(fleet)
        return reverse(fleet.pages["list"])

    form = forms.Form(*posted(request))
    return act_page(request, form, perform, done=done, template="fleets/delete.html", title=title, fleet=fleet)

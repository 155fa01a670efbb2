"""The public pages of the tariffs."""

from django import forms
from django.contrib import messages
from django.core.cache import cache
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from accounts.access import public
from common.acts import NotAllowed
from common.forms import DayField
from common.language import language, show_number
from common.pdf import pdf_response
from spreadsheets.notation import EXAMPLE

from ..authoring.attachments import attachment_response
from ..authoring.drafts import fingerprint
from ..catalogue import spec_of
from ..checks.timing import last_day_notice
from ..engine.headings import labelled_tables
from ..models import Status, TariffVersion
from ..publishing.gazette import gazette_pdf
from ..publishing.offered import is_open_to, published_timeline, tariff_cards
from ..wording.layout import PrintedTable
from ..wording.prose.rules import rules_in_words
from ..wording.words import say

GAZETTE_KEPT_SECONDS = 3600


class DayForm(forms.Form):
    date = DayField(label=_("In force on"))


@public
def tariffs(request: HttpRequest) -> HttpResponse:
    cards = tariff_cards(request)
    if len(cards) == 1:
        return redirect(cards[0]["decree"])
    return render(request, "tariffs/list.html", {"title": _("Tariffs"), "tariffs": cards})


@public
def tariff(request: HttpRequest, code: str) -> HttpResponse:
    timeline = published_timeline(code, request.user)
    form = DayForm({"date": request.GET.get("date") or timeline.today()})
    day = form.cleaned_data["date"] if form.is_valid() else timeline.today()
    version = timeline.nearest(day)
    spec = spec_of(version)
    tables = labelled_tables(spec)
    price_tables = [PrintedTable(table) for table in tables if table.unit != "class"]
    first_table = price_tables[0].code if price_tables else ""
    context = {
        "decree": timeline.decree,
        "version": version,
        "versions": [(each, timeline.last_day(each)) for each in reversed(timeline.versions)],
        "last_day": timeline.last_day(version),
        "not_in_force": "" if timeline.in_force(day) else say(timeline.not_in_force(day).message),
        "runs_out": last_day_notice(timeline),
        "form": form,
        "spec": spec,
        "price_tables": price_tables,
        "class_tables": [PrintedTable(table) for table in tables if table.unit == "class"],
        "opened": request.GET.get("open", first_table),
        "rules": rules_in_words(spec),
        "index_values": timeline.decree.jurisdiction.index_values.filter(unit=spec.currency),
    }
    return render(request, "tariffs/tariff.html", context)


def _published(request: HttpRequest, code: str, number: int) -> TariffVersion:
    version = get_object_or_404(TariffVersion, decree__code=code, number=number, status=Status.PUBLISHED)
    if not is_open_to(request.user, version.decree):
        raise Http404
    return version


@public
def gazette(request: HttpRequest, code: str, number: int) -> HttpResponse:
    version = _published(request, code, number)
    # Anyone can ask for it and it is slow to set, so it is kept for as long as its text stands.
    decree = version.decree
    facts = (decree.title, decree.reference, decree.notice, decree.repealed_from, decree.jurisdiction.letterhead)
    reader = (language(), show_number(EXAMPLE))
    key = f"gazette:{fingerprint(version.pk, version.content_hash, version.is_withdrawn, reader, facts)}"
    try:
        content = cache.get_or_set(key, lambda: gazette_pdf(version, language()), GAZETTE_KEPT_SECONDS)
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
        return redirect(decree)
    return pdf_response(content or b"", f"{code}-v{number}")


@public
def decree_file(request: HttpRequest, code: str, number: int) -> FileResponse:
    return attachment_response(_published(request, code, number))

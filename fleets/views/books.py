"""The pages of an import. Uploading, matching and progress are those of a fleet file."""

import django_tables2 as tables
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import Role, User
from common.acts import NotAllowed
from common.forms import ReasonForm
from common.lists import AMOUNT, FORMATS, list_page, page_number, spreadsheet_response
from common.pages import act_page, posted
from quotes.access import DECIDERS
from quotes.lists import BusinessTable
from tariffs.catalogue import Catalogue

from ..acts import resume_fleet, upload_fleet
from ..books.acts import import_book, ready_rows, rows_to_take_back, take_back_book
from ..books.models import Outcome
from ..books.report import Report
from ..models import FleetFile
from ..reading import Survey
from ..results import hidden_rows_notice
from .matching import change_sheet, matching_page
from .outcome import PAGE_SIZE, deleting_page, page_before_results
from .uploading import FleetTable, UploadForm

READERS = (Role.MANAGER, *DECIDERS)
# A workbook is written far more slowly, and in memory.
MOST_XLSX_ROWS = 50_000


def books_for(user: User) -> QuerySet[FleetFile]:
    """The authority sees one only once something of it is in the register."""
    books = FleetFile.objects.visible_to(user).filter(is_book=True).select_related("insurer", "decree__jurisdiction")
    return books if user.insurer_id else books.filter(filed_count__gt=0)


def _book(request: SignedIn, batch: str) -> FleetFile:
    return get_object_or_404(books_for(request.user), batch=batch)


def _formats(book: FleetFile) -> tuple[str, ...]:
    return FORMATS if (book.row_count or 0) <= MOST_XLSX_ROWS else ("csv",)


class BookTable(BusinessTable, FleetTable):
    insurer = tables.Column(_("Insurer"))
    filed_count = tables.Column(_("Imported"), attrs=AMOUNT)
    reported = tables.Column(_("Reported"), accessor="counts__reported", orderable=False, attrs=AMOUNT)

    class Meta:
        sequence = ("name", "insurer", "...", "row_count", "filed_count", "reported")
        empty_text = _("Nothing has been imported yet. An insurer's manager uploads the policies that it has in force.")


@allow(*READERS)
def imports(request: SignedIn) -> HttpResponseBase:
    links = [(_("Import existing policies"), reverse("upload_import"))] if request.user.insurer_id else []
    lead = _("Policies that were sold outside the register enter it as they were sold, and then renew like any other.")
    rows = books_for(request.user).defer("survey", "matching")
    return list_page(request, rows, BookTable, title=str(_("Imported policies")), lead=lead, links=links)


@allow(Role.MANAGER)
def upload(request: SignedIn) -> HttpResponse:
    timelines = Catalogue().listed_in(request.user.workplaces())
    columns = _(
        "Each row needs your own policy number, the holder's name and number, the insured object, its category and "
        "the tariff's answers, the first and last day, and the premium without levies. It may also say whether it is "
        "paid, the broker and the bonus class."
    )
    return act_page(
        request,
        UploadForm(timelines, *posted(request), initial={"tariff": request.GET.get("tariff")}),
        lambda tariff, file: upload_fleet(file, timelines[tariff].decree, request.user, is_book=True),
        title=_("Import existing policies"),
        lead=_("One policy to a row, under your own headings. You will see what would happen before anything enters."),
        notes=[columns],
        button=_("Upload"),
    )


@allow(*READERS)
def report(request: SignedIn, batch: str) -> HttpResponse:
    book = _book(request, batch)
    if waiting := page_before_results(request, book):
        return waiting
    results = Report(book, for_authority=not request.user.insurer_id)
    shown = request.GET.get("show", "")
    page = page_number(request)
    rows = list(results.rows(shown)[(page - 1) * PAGE_SIZE : page * PAGE_SIZE + 1])
    context = {
        "title": book.name,
        "fleet": book,
        "report": results,
        "shown": shown,
        "rows": [
            (row, results.outcome_of(row), Outcome(row.outcome).tone, results.remarks_on(row))
            for row in rows[:PAGE_SIZE]
        ],
        "page": page,
        "more": len(rows) > PAGE_SIZE,
        "ready": ready_rows(book),
        "may_take_back": rows_to_take_back(book, request.user),
        "hidden_rows": hidden_rows_notice(Survey(**book.survey)) if book.survey else "",
        "formats": _formats(book),
    }
    return render(request, "fleets/book.html", context)


@allow(*READERS)
def download(request: SignedIn, batch: str, extension: str) -> HttpResponseBase:
    book = _book(request, batch)
    if extension not in _formats(book):
        raise Http404
    rows = Report(book, for_authority=not request.user.insurer_id).table(request.GET.get("show", ""))
    return spreadsheet_response(_("%(name)s results") % {"name": book.name.rsplit(".", 1)[0]}, rows, extension)


@allow(Role.MANAGER)
def columns(request: SignedIn, batch: str) -> HttpResponse:
    return matching_page(request, _book(request, batch))


@allow(Role.MANAGER)
@require_POST
def sheet(request: SignedIn, batch: str) -> HttpResponse:
    return change_sheet(request, _book(request, batch))


@allow(Role.MANAGER)
@require_POST
def confirm(request: SignedIn, batch: str) -> HttpResponse:
    book = _book(request, batch)
    seen = request.POST.get("run", "")
    try:
        import_book(book, request.user, book.run if seen == str(book.run) else -1)
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
    return redirect(book)


@allow(*READERS)
@require_POST
def resume(request: SignedIn, batch: str) -> HttpResponse:
    book = _book(request, batch)
    resume_fleet(book)
    return redirect(book)


@allow(Role.MANAGER)
def delete(request: SignedIn, batch: str) -> HttpResponse:
    return deleting_page(request, _book(request, batch), str(_("Delete this file")), str(_("The file is deleted.")))


@allow(*READERS)
def take_back(request: SignedIn, batch: str) -> HttpResponse:
    book = _book(request, batch)
    if request.user.insurer_id:
        notes = [
            _("A policy that has been changed, paid, renewed or claimed on since its import stays, and is named."),
            _("Third parties keep the cover that they have had until now."),
        ]
    else:
        notes = [
            _("A policy that has been renewed, transferred or claimed on since its import stays, and is named."),
            _("Once it is void, victims cannot claim on it, even for days that are past."),
        ]
    return act_page(
        request,
        ReasonForm(*posted(request)),
        lambda reason: take_back_book(book, request.user, reason),
        title=_("Take the import back") if request.user.insurer_id else _("Void the import"),
        lead=f"{book.insurer} · {book.name}",
        notes=notes,
        back=book,
    )

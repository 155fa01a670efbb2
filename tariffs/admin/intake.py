"""Starting from the gazette: send the document, confirm each table beside its source, and get a draft.

Nothing is saved until the last page. Until then the work is a file, and each page's address has its ticket.
"""

from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, ngettext
from pydantic import BaseModel, ValidationError

from accounts.admin_access import staff_member
from common.acts import act
from common.pages import act_page, posted

from ..engine import Spec
from ..intake.blocks import Area
from ..intake.formats.pdf import picture_of
from ..intake.found import FoundTable, Gazette
from ..intake.kin import follow_correction
from ..intake.leftovers import MOST_LISTED
from ..intake.opening import page_range, require_small
from ..intake.problems import marked_cells, problems_of, remarks_on
from ..intake.proposing import category_choices
from ..intake.reading import read_gazette
from ..intake.saving import add_tables, attach, enter_decree
from ..models import TariffVersion
from ..storage import spec_from_rows
from . import uploads
from .intake_forms import SETTINGS, DocumentForm, MultipliedTableForm, ReadDecreeForm
from .pages import ACT_TEMPLATE, require_editable

_MOST_MARKS_LISTED = 8
# In points: how much of the page is shown around a table, so that its title is seen too.
_MARGIN = 12
_TOP_MARGIN = 45


class Work(BaseModel):
    gazette: Gazette
    # The ticket of the file that was sent, if one was.
    file: str = ""


@dataclass(frozen=True)
class Visit:
    request: HttpRequest
    draft: TariffVersion | None
    work: Work
    ticket: str

    def saved(self) -> "Visit":
        return replace(self, ticket=_keep(self.request, self.work))

    def url(self, **query: int) -> str:
        return f"{self.request.path}?{urlencode({'reading': self.ticket, **query})}"

    def next_url(self, after: int = 0) -> str:
        """The next table to confirm, or else the last page."""
        waiting = (n for n, table in enumerate(self.work.gazette.tables, 1) if n > after and table.state == "open")
        number = next(waiting, None)
        return self.url(table=number) if number else self.url()

    def context(self) -> dict[str, Any]:
        gazette = self.work.gazette
        tables = [(table, self.url(table=number)) for number, table in enumerate(gazette.tables, 1)]
        scanned = ", ".join(map(str, gazette.scanned_pages))
        return {"version": self.draft, "tables": tables, "last_url": self.url(), "scanned_pages": scanned}


def _keep(request: HttpRequest, work: Work) -> str:
    return uploads.keep(work.model_dump_json().encode(), staff_member(request))


def intake_page(request: HttpRequest, draft: TariffVersion | None = None) -> HttpResponse:
    """With no draft, the tables make a new decree."""
    if draft:
        require_editable(request, draft)
    ticket = request.GET.get("reading")
    if not ticket:
        return _document_page(request, draft)
    try:
        work = Work.model_validate_json(uploads.take(ticket, staff_member(request), once=False))
    except ValidationError:
        raise Http404 from None
    visit = Visit(request, draft, work, ticket)
    if "table" not in request.GET:
        return _last_page(visit)
    number = _number(request, "table", len(work.gazette.tables))
    return _picture(visit, work.gazette.tables[number - 1]) if "picture" in request.GET else _table_page(visit, number)


def _number(request: HttpRequest, name: str, count: int) -> int:
    if request.GET[name] not in map(str, range(1, count + 1)):
        raise Http404
    return int(request.GET[name])


def _document_page(request: HttpRequest, draft: TariffVersion | None) -> HttpResponse:
    def read(file: Any, pages: str, text: str) -> str:
        require_small(file.size if file else 0)
        content = file.read() if file else text.encode()
        gazette = read_gazette(content, page_range(pages), spec_from_rows(draft) if draft else None)
        work = Work(gazette=gazette, file=uploads.keep(content, staff_member(request)) if file else "")
        return Visit(request, draft, work, _keep(request, work)).next_url()

    return act_page(
        request,
        DocumentForm(*posted(request)),
        read,
        template=ACT_TEMPLATE,
        title=gettext("Add tables from the gazette") if draft else gettext("Start from the gazette"),
        lead=gettext("You check each table beside its source before anything is saved."),
        button=gettext("Find the tables"),
        version=draft,
    )


def _picture(visit: Visit, table: FoundTable) -> HttpResponse:
    area = table.excerpts[_number(visit.request, "picture", len(table.excerpts)) - 1].area
    if area is None:
        raise Http404
    shown = Area(area.page, area.left - _MARGIN, area.top - _TOP_MARGIN, area.right + _MARGIN, area.bottom + _MARGIN)
    content = uploads.take(visit.work.file, staff_member(visit.request), once=False)
    return HttpResponse(picture_of(content, shown), "image/png", headers={"Cache-Control": "private, max-age=3600"})


def _table_page(visit: Visit, number: int) -> HttpResponse:
    request = visit.request
    tables = visit.work.gazette.tables
    table = tables[number - 1]
    if "leave_out" in request.POST:
        table.state = "left_out"
        return redirect(visit.saved().next_url(number))
    draft = spec_from_rows(visit.draft) if visit.draft else None
    categories = category_choices(tables, draft)
    categories.pop(f"table:{number - 1}", None)
    labels = [*categories.values(), *(label for each in tables for label in each.category_labels)]
    form = MultipliedTableForm(posted(request)[0], table, categories)
    if form.is_valid():
        table = tables[number - 1] = form.corrected()
        follow_correction(form.table, table, tables)
        is_confirmed = "confirm" in request.POST and not any(problems_of(table, labels))
        table.state = "confirmed" if is_confirmed else "open"
        return redirect(visit.saved().next_url(number) if is_confirmed else visit.saved().url(table=number))
    marks = list(marked_cells(table))
    context = {
        "title": gettext("Table %(number)s of %(count)s") % {"number": number, "count": len(tables)},
        "lead": table.title,
        "table": table,
        "form": form,
        "excerpts": [(each, visit.url(table=number, picture=n)) for n, each in enumerate(table.excerpts, 1)],
        "problems": list(problems_of(table, labels)),
        "remarks": list(remarks_on(table)),
        "marks": marks[:_MOST_MARKS_LISTED],
        "mark_count": len(marks),
    }
    return render(request, "admin/workbench/found_table.html", visit.context() | context)


def _last_page(visit: Visit) -> HttpResponse:
    request = visit.request
    gazette = visit.work.gazette
    user = staff_member(request)
    data = posted(request)[0]
    form = forms.Form(data) if visit.draft else ReadDecreeForm(data, gazette, user)

    @act()
    def save(**values: Any) -> TariffVersion:
        if visit.draft:
            count = add_tables(visit.draft, gazette, user)
            added = ngettext("%(count)s table was added.", "%(count)s tables were added.", count)
            messages.success(request, added % {"count": count})
            return visit.draft
        assert isinstance(form, ReadDecreeForm)
        content = uploads.take(visit.work.file, user, once=False) if visit.work.file else b""
        settings = Spec(**{name: values[name] for name in SETTINGS})
        draft = enter_decree(form.instance, settings, values["valid_from"], gazette, user)
        if content:
            attach(draft, gazette, content)
        messages.success(request, gettext("The decree has its first draft. Look at the checks, and try a quote."))
        return draft

    title = gettext("Add the tables to the draft") if visit.draft else gettext("Make the draft")
    has_open = any(table.state == "open" for table in gazette.tables)
    notes = [gettext("Only the tables that you have confirmed are taken.")] if has_open else []
    template = "admin/workbench/found_tables.html"
    context = visit.context()
    context["passed_over"] = gazette.passed_over[:MOST_LISTED]
    context["has_more_passed_over"] = len(gazette.passed_over) > MOST_LISTED
    return act_page(request, form, save, template=template, title=title, notes=notes, **context)

"""A report is a few tables. The same address gives them as a page, or with `export` as XLSX, CSV or PDF."""

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.exceptions import BadRequest
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext as _

from accounts.access import SignedIn
from accounts.authority import site_head
from accounts.models import Insurer
from common.language import language, pick, show_day
from common.lists import spreadsheet_response
from common.pdf import pdf_response, render_pdf
from common.period import Period
from spreadsheets import write_xlsx
from tariffs.models import Decree

from ..books import BookOfBusiness, Scope, timelines_of
from ..models import MarketTotal
from ..summary.freshness import lag_note
from ..tables import ShownDay, Table, exported_facts
from .scoping import ScopeForm

Facts = list[tuple[str, str]]
_MOST_UPRIGHT = 8


@dataclass
class Report:
    """`facts` say whose figures these are and for when. They head the PDF and close the workbook."""

    title: str
    tables: list[Table]
    decree: Decree | None = None
    facts: Facts = field(default_factory=list)
    number: str = ""
    is_demo: bool = False


def period_words(period: Period) -> str:
    return f"{show_day(period.starts)} – {show_day(period.until)}"


def facts_of(decree: Decree, period: Period, insurer: Insurer | None) -> Facts:
    tariff = f"{pick(decree.title)} ({decree.code})"
    whose = insurer.name if insurer else _("All insurers")
    return [(_("Tariff"), tariff), (_("Insurer"), whose), (_("Period"), period_words(period))]


def holds_demo(request: SignedIn, totals: QuerySet[MarketTotal]) -> bool:
    """A PDF leaves the site and its banner behind, so it has to say so itself."""
    return request.GET.get("export") == "pdf" and totals.filter(insurer__is_demo=True).exists()


def download(request: SignedIn, report: Report) -> HttpResponseBase | None:
    kind = request.GET.get("export")
    chosen = request.GET.get("table", "")
    name = slugify(report.number or f"{report.title} {report.decree.code if report.decree else ''}")
    warnings = [(_("Warning"), note)] if (note := lag_note(request)) else []
    report = replace(report, facts=[*report.facts, *warnings])
    if kind == "pdf":
        place = report.decree.jurisdiction if report.decree else site_head()
        context = {**place.letterhead, **vars(report)} if place else {**vars(report)}
        context["is_wide"] = any(len(table.headings) > _MOST_UPRIGHT for table in report.tables)
        return pdf_response(render_pdf("pdf/report.html", context, language()), name)
    if kind in ("csv", "xlsx") and chosen:
        table = {str(number): table for number, table in enumerate(report.tables, 1)}.get(chosen)
        if table is None:
            raise Http404
        return spreadsheet_response(table.title, [*table.exported(), *warnings], kind)
    if kind != "xlsx":
        return None
    stream = io.BytesIO()
    facts = [[report.title, report.number], *exported_facts(report.facts)]
    write_xlsx(stream, [*((table.title, table.exported()) for table in report.tables), (_("About"), facts)])
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=f"{name}.xlsx")


def report_page(
    request: SignedIn, report: Report, template: str = "supervision/report.html", **context: Any
) -> HttpResponseBase:
    return download(request, report) or render(request, template, {"title": report.title, "report": report, **context})


def scoped_page(
    form: ScopeForm, scope: Scope, title: str, tables: Iterable[Table], facts: Iterable[Any] = (), **context: Any
) -> HttpResponseBase:
    """A report on one tariff, with its filters and a tab for each of the reader's other tariffs."""
    request = form.request
    decree = scope.book.decree
    if form.errors and "export" in request.GET:
        raise BadRequest(" ".join(str(message) for errors in form.errors.values() for message in errors))
    category = [(_("Category"), scope.book.category(scope.category))] if scope.category else []
    drawn = (_("Drawn from the register on"), ShownDay(form.today))
    facts = [*facts_of(decree, scope.period, scope.insurer), *category, *facts, drawn]
    report = Report(title, list(tables), decree, facts, is_demo=holds_demo(request, scope.rows(MarketTotal)))
    assert request.resolver_match
    tabs = [
        (each.decree, reverse(request.resolver_match.view_name, args=[code]))
        for code, each in timelines_of(request.user).items()
    ]
    return report_page(request, report, filters=form, scope=scope, tabs=tabs, **context)


def first_tariff(page: str, prefer: str = "") -> Callable[[SignedIn], HttpResponse]:
    """A view that leads to `page` for the reader's first tariff, or the first with a step or rule of that kind."""

    def view(request: SignedIn) -> HttpResponse:
        timelines = list(timelines_of(request.user).values())
        if not timelines:
            return render(request, "supervision/no_tariff.html", {"title": _("Reports")})
        specs = [(each, BookOfBusiness(each, "", each.today()).spec) for each in timelines]
        apt = (
            each for each, spec in specs if prefer in [s.kind for s in spec.steps] + [r.kind for r in spec.policy_rules]
        )
        return redirect(page, next(apt, timelines[0]).decree.code)

    return view

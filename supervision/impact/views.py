import io
from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import AUTHORITY
from common.acts import NotAllowed
from common.language import show_day, show_number
from common.pages import posted
from spreadsheets import FileProblem, write_xlsx
from tariffs.admin import uploads
from tariffs.admin.base import visible_versions
from tariffs.admin.files import SheetUploadForm
from tariffs.admin.pages import download

from .doubts_form import DoubtsForm
from .portfolio import Portfolio
from .pricing import Comparison
from .register import PoliciesInForce
from .study import Impact
from .tables import Table, impact_tables

ROWS_SHOWN = {"movers": 15, "lost": 50, "unrated": 50, "unread": 50}


class PortfolioForm(SheetUploadForm):
    date_order = forms.ChoiceField(
        label=_("Order of dates"),
        required=False,
        choices=[("", _("Work it out from the file")), ("dmy", _("Day first")), ("mdy", _("Month first"))],
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["file"].help_text = _("A row for each risk, as in a fleet file. It may have a column “Insurer”.")


class KeptPortfolioForm(PortfolioForm):
    """For a file that was kept while its user was asked about it."""

    ticket = forms.CharField()

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        del self.fields["file"]


def _compared(view: Callable[[SignedIn, Comparison], HttpResponse]) -> Callable[..., HttpResponse]:
    @allow(*AUTHORITY)
    @wraps(view)
    def page(request: SignedIn, pk: int) -> HttpResponse:
        version = get_object_or_404(visible_versions(request), pk=pk)
        try:
            return view(request, Comparison(version))
        except NotAllowed as refusal:
            messages.error(request, str(refusal))
            return redirect(version)

    return page


@_compared
def register_impact(request: SignedIn, comparison: Comparison) -> HttpResponse:
    policies = PoliciesInForce(comparison.version.decree)
    impact = Impact(comparison, policies)
    facts = {"count": show_number(policies.count), "day": show_day(policies.day), "taken": show_number(impact.count)}
    basis = gettext("Policies in force on %(day)s: %(count)s.") % facts
    if policies.is_sample:
        basis += " " + gettext("The figures are those of an even sample of %(taken)s, and are not scaled up.") % facts
    tables = list(impact_tables(impact))
    if "export" in request.GET:
        return _download(comparison, _workbook(comparison, basis, tables))
    return _page(request, comparison, impact=impact, basis=basis, tables=tables, export="?export")


@_compared
def portfolio_impact(request: SignedIn, comparison: Comparison) -> HttpResponse:
    if request.method == "GET" and "export" in request.GET:
        return _download(comparison, uploads.take(request.GET["export"], request.user, once=False))
    is_kept = "ticket" in request.POST
    form = (KeptPortfolioForm if is_kept else PortfolioForm)(*posted(request))
    if not form.is_valid():
        return _page(request, comparison, form=form)
    sent = form.cleaned_data
    content = uploads.take(sent["ticket"], request.user, once=False) if is_kept else sent["file"]
    try:
        portfolio = Portfolio(content, comparison, sent["decimal_mark"] or None, sent["date_order"] or None)
    except FileProblem as problem:
        form.add_error(None if is_kept else "file", str(problem))
        return _page(request, comparison, form=form)
    if portfolio.doubts:
        carried = {name: sent[name] for name in ("decimal_mark", "date_order")}
        carried["ticket"] = sent["ticket"] if is_kept else uploads.keep(content, request.user)
        questions = DoubtsForm(portfolio, carried, request.POST if is_kept else None)
        if questions.is_valid():
            questions.settle()
        if portfolio.unconfirmed:
            return _page(request, comparison, form=questions, doubts=portfolio.unconfirmed)
        uploads.take(carried["ticket"], request.user)
    impact = Impact(comparison, portfolio)
    basis = portfolio.summary()
    tables = [*impact_tables(impact), portfolio.unread_table()]
    export = f"?export={uploads.keep(_workbook(comparison, basis, tables), request.user)}"
    return _page(request, comparison, impact=impact, basis=basis, tables=tables, export=export, is_portfolio=True)


def _page(request: SignedIn, comparison: Comparison, tables: list[Table] | None = None, **context: Any) -> HttpResponse:
    shown = [(table, table.shown(ROWS_SHOWN.get(table.code))) for table in tables or () if table.rows]
    context |= {"title": gettext("Impact"), "version": comparison.version, "lead": _lead(comparison), "tables": shown}
    return render(request, "impact/impact.html", context)


def _lead(comparison: Comparison) -> str:
    facts = {"version": comparison.version, "other": comparison.baseline, "currency": comparison.version.currency}
    if comparison.baseline is None:
        return gettext("No earlier version is in force to compare with. Amounts are in %(currency)s.") % facts
    return gettext("Lowest lawful premiums under %(version)s, against %(other)s. Amounts are in %(currency)s.") % facts


def _workbook(comparison: Comparison, basis: str, tables: list[Table]) -> bytes:
    stream = io.BytesIO()
    sheets: list[tuple[str, Any]] = [(gettext("Impact"), [[gettext("Impact")], [_lead(comparison)], [basis]])]
    sheets += [(table.title, [table.headings, *table.rows]) for table in tables if table.rows]
    write_xlsx(stream, sheets)
    return stream.getvalue()


def _download(comparison: Comparison, workbook: bytes) -> HttpResponse:
    return download(workbook, f"{comparison.version.decree.code}-v{comparison.version.number}-impact.xlsx")

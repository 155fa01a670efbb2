"""Export and import of one table or of a whole tariff. An import is previewed, then saved whole or not at all."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member
from common.acts import NotAllowed
from common.language import decimal_mark
from common.pages import posted
from spreadsheets import DecimalMark, FileProblem

from ..authoring.cells import labelled_table
from ..models import RateTable, TariffVersion
from ..sheets.importing import Proposal, propose_prices, propose_table, propose_workbook
from ..sheets.resources import MOST_PROBLEMS, BadFile
from ..sheets.starters import starter_workbook, starters
from ..sheets.table_file import LIMITS, export_table
from ..sheets.workbook import export_workbook
from . import uploads
from .links import grid_of
from .pages import download, reason_for_change, require_editable


class SheetUploadForm(forms.Form):
    file = forms.FileField(label=_("File"), help_text=_("XLSX, XLS or ODS; for one table, CSV too."))
    decimal_mark = forms.ChoiceField(
        label=_("Decimal mark"),
        required=False,
        choices=[("", _("Work it out from the file")), (",", _("Comma: 1.234,5")), (".", _("Point: 1,234.5"))],
    )

    def clean_file(self) -> bytes:
        if self.cleaned_data["file"].size > LIMITS.max_bytes:
            raise forms.ValidationError(str(LIMITS.too_large()))
        return bytes(self.cleaned_data["file"].read())


class ImportForm(SheetUploadForm):
    change_reason = reason_for_change()


class ConfirmForm(ImportForm):
    file = None  # type: ignore[assignment]
    ticket = forms.CharField()
    loaded_state = forms.CharField()


Propose = Callable[[bytes, DecimalMark | None], Proposal]


def _import_page(request: HttpRequest, version: TariffVersion, propose: Propose, **context: Any) -> HttpResponse:
    require_editable(request, version)
    confirming = "ticket" in request.POST
    user = staff_member(request)
    sent = (ConfirmForm if confirming else ImportForm)(*posted(request))
    context |= {"version": version, "form": ImportForm() if confirming else sent}
    if sent.is_valid():
        values = sent.cleaned_data
        content = uploads.take(values["ticket"], user) if confirming else values["file"]
        try:
            proposal = propose(content, values["decimal_mark"] or None)
            if proposal.state == values.get("loaded_state") and proposal.save_if_unchanged(values["change_reason"]):
                messages.success(request, gettext("The file was imported."))
                return redirect(context.get("next_url", context["back_url"]))
        except BadFile as bad:
            context |= {"problems": bad.problems[:MOST_PROBLEMS], "problem_count": len(bad.problems)}
        else:
            if confirming:
                messages.warning(request, gettext("Someone changed the draft meanwhile. Look at the preview again."))
            hidden = {name: values[name] for name in ("decimal_mark", "change_reason")}
            hidden |= {"ticket": uploads.keep(content, user), "loaded_state": proposal.state}
            context |= {"difference": proposal.difference, "hidden": hidden}
    return render(request, "admin/workbench/import.html", context)


def import_table_page(request: HttpRequest, row: RateTable) -> HttpResponse:
    propose = partial(propose_table, row, staff_member(request))
    title = gettext("Import figures into “%(table)s”") % {"table": row}
    lead = gettext("A list or a grid, shaped as this table exports. Cells that the file lacks stay as they are.")
    return _import_page(request, row.version, propose, title=title, lead=lead, back_url=grid_of(row.pk))


def import_workbook_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    propose = partial(propose_workbook, version, staff_member(request))
    title = gettext("Import a workbook")
    lead = gettext("It replaces all of this draft's tables and rules.")
    context = {"title": title, "lead": lead, "back_url": version.get_absolute_url(), "starters": starters().values()}
    return _import_page(request, version, propose, **context)


def import_prices_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    propose = partial(propose_prices, version, staff_member(request))
    lead = gettext(
        "A sheet with a column for the category, one for each question and one for the price. "
        "Each row becomes a worked example, and the checks list those that the draft does not give."
    )
    checks = reverse("admin:version_checks", args=[version.pk])
    context = {"lead": lead, "back_url": version.get_absolute_url(), "next_url": checks}
    return _import_page(request, version, propose, title=gettext("Import published prices"), **context)


def export_table_page(request: HttpRequest, row: RateTable) -> HttpResponse:
    shape = "list" if request.GET.get("shape") == "list" else "grid"
    file_format = "csv" if request.GET.get("format") == "csv" else "xlsx"
    content = export_table(labelled_table(row), shape, file_format, ";" if decimal_mark() == "," else ",")
    return download(content, f"{row.version.decree.code}-v{row.version.number}-{row.code}.{file_format}")


def export_workbook_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    if "starter" in request.GET:
        starter = starters().get(request.GET["starter"])
        if starter is None:
            raise Http404
        return download(starter_workbook(starter, version), f"{version.decree.code}-{starter.code}.xlsx")
    try:
        content = export_workbook(version, every_sheet=request.GET.get("sheets") == "all")
        return download(content, f"{version.decree.code}-v{version.number}.xlsx")
    except FileProblem as problem:
        raise NotAllowed(problem) from None

"""The authority's registers of vehicles: the upload, the result and its downloads."""

from datetime import date
from typing import Any

import django_tables2 as tables
from django import forms
from django.core.files import File
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from common.lists import AMOUNT, FORMATS, DayColumn, badge, list_page, spreadsheet_response
from common.pages import act_page, posted
from enforcement.models import RegisterFile, Stage
from enforcement.registers.acts import CHECKERS, check_again, delete_register, registers_for, upload_register
from enforcement.registers.outcomes import Tally
from enforcement.registers.reading import kinds_of_number
from quotes.insured import DETAILS

from ..books import timelines_of
from .forms import AgainForm, UploadForm
from .shares import share_table, shown_share, usual_column

_TONES = {Stage.UNREADABLE: "bad", Stage.CHECKED: "good"}


def _tally(register: RegisterFile) -> Tally:
    return Tally(*(register.counts.get(name, 0) for name in Tally._fields))


class RegisterTable(tables.Table):
    name = tables.Column(linkify=True)
    uploaded_at = DayColumn()
    day = DayColumn(_("Day checked"))
    stage = tables.Column()
    counts = tables.Column(_("Share insured"), attrs=AMOUNT, orderable=False)

    class Meta:
        empty_text = _("No register yet. Upload a spreadsheet with a column of plates or chassis numbers.")

    def render_stage(self, value: str, record: RegisterFile) -> str:
        return badge(value, _TONES.get(Stage(record.stage), ""))

    def value_stage(self, record: RegisterFile) -> str:
        return record.get_stage_display()

    def render_counts(self, record: RegisterFile) -> str:
        return shown_share(_tally(record))


@allow(*CHECKERS)
def registers(request: SignedIn) -> HttpResponseBase:
    return list_page(
        request,
        registers_for(request.user).defer("first_uninsured"),
        RegisterTable,
        title=str(_("Uninsured vehicles")),
        lead=_("Upload the register of vehicles, and see which of them have no cover on a day."),
        links=[(_("Upload a register"), reverse("upload_register"))],
    )


@allow(*CHECKERS)
def upload(request: SignedIn) -> HttpResponse:
    timelines = {code: line for code, line in timelines_of(request.user).items() if kinds_of_number(line)}

    def start(tariff: str, file: File, day: date | None) -> RegisterFile:
        return upload_register(file, timelines[tariff].decree, day or timelines[tariff].today(), request.user)

    return act_page(
        request,
        UploadForm(timelines, *posted(request)),
        start,
        title=_("Upload a register"),
        lead=_("One vehicle to a row, with its plate, its chassis number or both. Any other columns are kept."),
        button=_("Upload"),
    )


def _register(request: SignedIn, key: str) -> RegisterFile:
    return get_object_or_404(registers_for(request.user), key=key)


@allow(*CHECKERS)
def result(request: SignedIn, key: str) -> HttpResponseBase:
    register = _register(request, key)
    context: dict[str, Any] = {"title": register.name, "register": register}
    if register.stage != Stage.CHECKED:
        return render(request, "uninsured/progress.html", context)
    positions = {str(position): position for position in range(len(register.headers))}
    position = positions[request.GET["by"]] if request.GET.get("by") in positions else usual_column(register)
    extension = request.GET.get("export", "")
    column = get_object_or_404(register.tallies, position=position)
    table = share_table(register.headers[position], column, is_whole=extension in FORMATS)
    if extension in FORMATS:
        return spreadsheet_response(table.title, table.exported(), extension)
    context |= {
        "table": table,
        "position": position,
        "share": shown_share(_tally(register)),
        "columns": [(DETAILS[kind][0], heading) for heading, kind in register.columns.items()],
        "headings": register.first_uninsured[0],
        "rows": register.first_uninsured[1:],
    }
    return render(request, "uninsured/result.html", context)


@allow(*CHECKERS)
def again(request: SignedIn, key: str) -> HttpResponse:
    register = _register(request, key)
    timeline = timelines_of(request.user).get(register.decree.code)
    form = AgainForm(register, kinds_of_number(timeline) if timeline else [], *posted(request))

    def start(day: date, **_choices: Any) -> None:
        check_again(register, day, form.chosen_sheet(), form.chosen_columns(), request.user)

    lead = _("Choose the day, and the columns that hold the numbers. The new result takes the place of the last.")
    return act_page(request, form, start, title=_("Check again"), lead=lead, back=register)


@allow(*CHECKERS)
def delete(request: SignedIn, key: str) -> HttpResponse:
    register = _register(request, key)

    def remove() -> str:
        delete_register(register, request.user)
        return "register_files"

    form = forms.Form(*posted(request))
    return act_page(
        request, form, remove, template="uninsured/delete.html", title=_("Delete this file"), register=register
    )


@allow(*CHECKERS)
def download(request: SignedIn, key: str, apart: bool) -> HttpResponseBase:
    register = _register(request, key)
    stored = register.apart_list if apart else register.uninsured_list
    if not stored:
        raise Http404
    name = slugify(f"{_('Rows counted apart') if apart else _('Uninsured vehicles')} {register.day}")
    return FileResponse(stored.open("rb"), as_attachment=True, filename=f"{name}.csv", content_type="text/csv")

"""The list of fleet files, the upload, and the templates."""

import io
from typing import Any

import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, User
from common.language import pick, show_number
from common.lists import AMOUNT, FORMATS, DayColumn, badge, list_page, spreadsheet_response
from common.only_choice import skip_if_only_choice
from common.pages import act_page, posted
from spreadsheets import Limits
from spreadsheets.blank_forms import write_blank_form
from spreadsheets.limits import MEGABYTE
from tariffs.catalogue import Catalogue, Timeline, tariff_of

from ..acts import upload_fleet
from ..blanks import template_columns
from ..models import FleetFile, Stage
from ..reading import Vocabulary

_TONES = {Stage.UNREADABLE: "bad", Stage.MATCHING: "warn", Stage.CHECKED: "good", Stage.IMPORTED: "good"}


def fleets_for(user: User) -> QuerySet[FleetFile]:
    return FleetFile.objects.visible_to(user).filter(is_book=False).select_related("decree__jurisdiction")


def _timelines(user: User) -> dict[str, Timeline]:
    return Catalogue().listed_in(user.workplaces())


class FleetTable(tables.Table):
    name = tables.Column(linkify=True)
    decree = tables.Column(accessor="decree__code", verbose_name=_("Tariff"), attrs={"td": {"class": "nowrap"}})
    uploaded_at = DayColumn()
    stage = tables.Column()
    row_count = tables.Column(attrs=AMOUNT)
    filed_count = tables.Column(attrs=AMOUNT)

    class Meta:
        empty_text = _("No fleet file yet. Upload your own spreadsheet, or start from a template.")

    def render_stage(self, value: str, record: FleetFile) -> str:
        return badge(value, _TONES.get(Stage(record.stage), ""))

    def value_stage(self, record: FleetFile) -> str:
        return record.get_stage_display()

    def render_row_count(self, value: int) -> str:
        return show_number(value)

    def value_row_count(self, value: int) -> int:
        return value

    render_filed_count = render_row_count
    value_filed_count = value_row_count


@allow(*INSURERS)
def fleets(request: SignedIn) -> HttpResponseBase:
    links = [(_("Upload a file"), reverse("upload_fleet")), (_("Templates"), reverse("fleet_templates"))]
    lead = _("Check a whole spreadsheet of risks at once, and file the compliant ones together.")
    rows = fleets_for(request.user).defer("survey", "matching")
    return list_page(request, rows, FleetTable, title=str(_("Fleet files")), lead=lead, links=links)


class UploadForm(forms.Form):
    tariff = forms.ChoiceField(label=_("Tariff"))
    file = forms.FileField(label=_("File"))

    def __init__(self, timelines: dict[str, Timeline], data: Any, files: Any, initial: dict[str, Any]) -> None:
        super().__init__(data, files, initial=initial)
        choices = [(code, str(timeline.decree)) for code, timeline in timelines.items()]
        self.fields["tariff"].choices = [("", "—"), *choices]  # type: ignore[attr-defined]
        skip_if_only_choice(self.fields["tariff"])
        limits = {"rows": show_number(Limits().max_rows), "size": Limits().max_bytes // MEGABYTE}
        formats = _("CSV, XLSX, XLS, XLSB or ODS, or a ZIP of one, of up to %(rows)s rows and %(size)s MB.")
        self.fields["file"].help_text = formats % limits


@allow(*INSURERS)
def upload(request: SignedIn) -> HttpResponse:
    timelines = _timelines(request.user)
    last_used = fleets_for(request.user).values_list("decree__code", flat=True).first()
    return act_page(
        request,
        UploadForm(timelines, *posted(request), initial={"tariff": request.GET.get("tariff", last_used)}),
        lambda tariff, file: upload_fleet(file, timelines[tariff].decree, request.user),
        template="fleets/upload.html",
        title=_("Upload a fleet file"),
        lead=_("One risk to a row, under any headings. You will see how the columns are matched before the check."),
        button=_("Upload"),
    )


@allow(*INSURERS)
def templates(request: SignedIn) -> HttpResponse:
    tariffs = [
        (line.decree, tariff_of(line.nearest(line.today())).spec.categories)
        for line in _timelines(request.user).values()
    ]
    lead = _("An XLSX template has drop-downs and a sheet that explains each column.")
    links = [(_("Upload a file"), reverse("upload_fleet"))]
    context = {"title": _("Fleet templates"), "lead": lead, "links": links, "tariffs": tariffs}
    return render(request, "fleets/templates.html", context)


@allow(*INSURERS)
def template(request: SignedIn, tariff: str, category: str, extension: str) -> HttpResponseBase:
    timeline = _timelines(request.user).get(tariff)
    if timeline is None or extension not in FORMATS:
        raise Http404
    vocabulary = Vocabulary.of(timeline)
    compiled = vocabulary.tariff_on(None).categories.get(category)
    if compiled is None:
        raise Http404
    columns = template_columns(vocabulary, compiled)
    name = f"{tariff} {pick(compiled.category.label, category)}"
    if extension == "csv":
        rows = [[column.heading for column in columns], [column.first_value for column in columns]]
        return spreadsheet_response(name, rows, extension)
    stream = io.BytesIO()
    write_blank_form(stream, columns, (str(_("Fleet")), str(_("Instructions")), str(_("Choices"))))
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=f"{slugify(name)}.xlsx")

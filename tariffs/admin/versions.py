"""A version's settings, and the addresses of the pages about it."""

from typing import Any

from django import forms
from django.contrib import admin
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.models import Role
from common.language import show_day

from ..authoring.attachments import LARGEST_MEGABYTES, SIGNATURES, attachment_response, check_attachment
from ..authoring.diff import stated_fields
from ..catalogue import spec_of
from ..models import TariffVersion
from . import acts, bulk, clause_text, files, hub, intake, reports
from .base import DraftAdmin, sections
from .guarded import GuardedForm
from .pages import page

_EDITOR = (Role.EDITOR,)
_APPROVER = (Role.APPROVER,)


class SettingsForm(GuardedForm):
    attachment = forms.FileField(
        label=_("The decree's own file"), required=False, max_length=150, widget=forms.FileInput
    )
    detach = forms.BooleanField(label=_("Remove the attached file"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        limits = {"types": ", ".join(SIGNATURES), "size": LARGEST_MEGABYTES}
        self.fields["attachment"].help_text = (
            gettext("%(types)s, up to %(size)s MB. It is public once published.") % limits
        )
        if not self.instance.attachment:
            self.fields["detach"].widget = forms.HiddenInput()

    def clean_attachment(self) -> Any:
        upload = self.cleaned_data["attachment"]
        if isinstance(upload, UploadedFile):
            check_attachment(upload)
        return upload

    def clean(self) -> dict[str, Any]:
        self.cleaned_data = cleaned = super().clean()
        if cleaned.get("detach") and not isinstance(cleaned.get("attachment"), UploadedFile):
            cleaned["attachment"] = False
        low = cleaned.get("loading_minimum")
        high = cleaned.get("loading_maximum")
        if (low is None) != (high is None) or (low is not None and high is not None and not 0 <= low <= high < 100):
            self.add_error("loading_maximum", gettext("Give both loadings, the lowest first, and under 100."))
        return cleaned


@admin.register(TariffVersion)
class VersionAdmin(DraftAdmin):
    jurisdiction_path = "decree__jurisdiction"
    form = SettingsForm
    list_display = ["name", "standing", "first_day", "purpose"]
    list_display_links = None
    list_filter = ["status"]
    fieldsets = sections(
        [
            *["valid_from", "valid_until", "purpose", "reference", "attachment", "detach", "regime", "currency"],
            *["indexed", "rounding_unit", "rounding_mode", "round_each_step", "rounding_source"],
        ],
        [
            *["several_uses_source", "fixed_loadings_source"],
            *["loading_minimum", "loading_maximum", "loading_source", "conversion_rate"],
        ],
    )

    def get_urls(self) -> list[URLPattern]:
        return [
            page(self, "workbench", hub.hub_page, "workbench"),
            page(self, "checks", reports.checks_page, "version_checks"),
            page(self, "compare", reports.compare_page, "version_compare"),
            page(self, "rules", reports.rules_page, "version_rules"),
            page(self, "history", reports.history_page, "version_history"),
            page(self, "gazette", reports.gazette_page, "version_gazette"),
            page(self, "file", lambda _request, version: attachment_response(version), "version_file"),
            page(self, "export", files.export_workbook_page, "version_export"),
            page(self, "import", files.import_workbook_page, "version_import", _EDITOR),
            page(self, "prices", files.import_prices_page, "version_prices", _EDITOR),
            page(self, "read", intake.intake_page, "version_read", _EDITOR),
            page(self, "raise", bulk.raise_page, "version_raise", _EDITOR),
            page(self, "examples", bulk.restate_page, "version_examples", _EDITOR),
            page(self, "amend", acts.amend_page, "version_amend", _EDITOR),
            page(self, "discard", acts.discard_page, "version_discard", _EDITOR),
            page(self, "submit", acts.submit_page, "version_submit", _EDITOR),
            page(self, "return", acts.return_page, "version_return", _EDITOR + _APPROVER),
            page(self, "publish", acts.publish_page, "version_publish", _APPROVER),
            page(self, "withdraw", acts.withdraw_page, "version_withdraw", _APPROVER),
            page(self, "clauses", clause_text.clause_text_page, "version_clause_text", _EDITOR),
            *super().get_urls(),
        ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related("decree__jurisdiction")

    @admin.display(description=_("tariff version"))
    def name(self, obj: TariffVersion) -> str:
        return format_html('<a href="{}">{}</a><small>{}</small>', obj.get_absolute_url(), obj, obj.decree)

    @admin.display(description=_("status"), ordering="status")
    def standing(self, obj: TariffVersion) -> str:
        return render_to_string("admin/workbench/status.html", {"version": obj})

    @admin.display(description=_("in force from"), ordering="valid_from")
    def first_day(self, obj: TariffVersion) -> str:
        return show_day(obj.valid_from)

    def has_add_permission(self, request: HttpRequest) -> bool:
        """A version starts with its decree, or as an amendment."""
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def version_of(self, request: HttpRequest, obj: Any) -> TariffVersion | None:
        version: TariffVersion | None = obj
        return version

    def open_record(self, view: Any, request: HttpRequest, object_id: str | None, context: dict[str, Any]) -> Any:
        about = {"title": gettext("Settings"), "subtitle": "", "only_save": True}
        return super().open_record(view, request, object_id, context | about)

    def facts(self, obj: Any) -> dict[str, str]:
        days = {gettext("In force from"): obj.valid_from, gettext("Last day"): obj.valid_until}
        return {label: show_day(day) for label, day in days.items() if day} | stated_fields(TariffVersion, spec_of(obj))

    def next_page(self, obj: Any) -> str:
        return str(obj.get_absolute_url())

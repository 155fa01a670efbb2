from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import URLPattern
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import form_changes
from accounts.models import Role

from ..authoring.drafts import Change
from ..models import RateTable
from ..wording.prose.formulas import Vocabulary
from ..wording.words import axis_label
from . import files
from .base import RowAdmin, sections
from .grid import grid_page
from .links import grid_of
from .pages import page
from .table_form import TableForm


@admin.register(RateTable)
class TableAdmin(RowAdmin):
    purpose = _("The decree's figures, laid out as it prints them.")
    form = TableForm
    fieldsets = sections(["label", "source", "unit", "drop_figures"], ["relation", "tolerance", "code", "after"])

    def get_urls(self) -> list[URLPattern]:
        return [
            page(self, "grid", grid_page, "table_grid"),
            page(self, "export", files.export_table_page, "table_export"),
            page(self, "import", files.import_table_page, "table_import", (Role.EDITOR,)),
            *super().get_urls(),
        ]

    def next_page(self, obj: Any) -> str:
        return grid_of(obj.pk)

    row_link = next_page

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        axes = " × ".join(f"{axis_label(axis)} ({len(axis.keys)})" for axis in vocabulary.tables[obj.code].axes)
        return f"{obj.get_unit_display()}: {axes}" if axes else str(obj.get_unit_display())

    def log(self, request: HttpRequest, obj: Any, changes: list[Change], form: Any) -> None:
        if form:
            changes = changes + [each for axis in form.axes if axis.axis or axis.stored for each in form_changes(axis)]
        super().log(request, obj, changes, form)

"""What the workbench's lists share: their filters, and a moment to read what a whole page of rows needs."""

from typing import Any

from django.contrib import admin
from django.contrib.admin.views.main import ChangeList
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member

from ..models import Decree, RateTable


class PreparedList(ChangeList):
    def get_results(self, request: HttpRequest) -> None:
        super().get_results(request)
        owner: Any = self.model_admin
        owner.prepare_rows(list(self.result_list))

    @property
    def in_search_form(self) -> list[str]:
        return [str(spec.parameter_name) for spec in self.filter_specs if isinstance(spec, DropDownFilter)]


class DropDownFilter(admin.SimpleListFilter):
    """A drop-down of the search form. A value that it does not offer matches nothing."""

    template = "admin/workbench/drop_down_filter.html"
    in_search_form = True
    path = ""

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        if not self.value():
            return queryset
        is_offered = any(value == self.value() for value, _label in self.lookup_choices)
        return queryset.filter(**{self.path: self.value()}) if is_offered else queryset.none()

    def has_output(self) -> bool:
        """A filter with nothing to offer would not be applied."""
        return bool(self.lookup_choices or self.value())


class DecreeFilter(DropDownFilter):
    title = _("decree")
    parameter_name = "decree"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        self.path = model_admin.jurisdiction_path.removesuffix("jurisdiction") + "code"
        decrees = Decree.objects.filter(jurisdiction__in=staff_member(request).workplaces())
        return [(decree.code, str(decree)) for decree in decrees.select_related("jurisdiction")]

    def has_output(self) -> bool:
        return len(self.lookup_choices) > 1 or bool(self.value())


class TableFilter(DropDownFilter):
    title = _("rate table")
    parameter_name = "table"
    path = "table"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        tables = visible_tables(request).select_related("version__decree").defer("version__document")
        ordered = tables.order_by("version__decree__code", "-version__number", "position")
        return [(str(table.pk), f"{table} · {table.version}") for table in ordered]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        """The table of the decree that was chosen before gives way to the decree that is chosen now."""
        is_offered = any(value == self.value() for value, _label in self.lookup_choices)
        return super().queryset(request, queryset) if is_offered or not request.GET.get("decree") else queryset


def visible_tables(request: HttpRequest) -> QuerySet[RateTable]:
    """Those of the decree that is chosen, if one is."""
    tables = RateTable.objects.filter(version__decree__jurisdiction__in=staff_member(request).workplaces())
    code = request.GET.get("decree", "").replace("\0", "")
    return tables.filter(version__decree__code=code) if code else tables

"""One cell, with what the decree prints there and why the figure in use differs."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from common.language import show_number

from ..cells import labelled_table
from ..checks.findings import cell_name
from ..engine.spec import Cell
from ..models import RateCell, RateTable, TariffVersion
from ..models.tables import split_key
from ..sheets.marks import mark_problem
from ..wording import cell_remark
from .base import DraftAdmin, named_in_query, visible_versions
from .guarded import BOOKKEEPING, GuardedForm
from .links import grid_of, page_of


class CellForm(GuardedForm):
    # Set by the admin, for each request: the cell that a new row is for.
    place: dict[str, Any]

    def __init__(self, *args: Any, instance: RateCell | None = None, **kwargs: Any) -> None:
        super().__init__(*args, instance=instance or RateCell(**self.place), **kwargs)

    def clean(self) -> dict[str, Any]:
        self.cleaned_data = cleaned = super().clean()
        if not self.errors and (problem := mark_problem(cleaned["figure"], cleaned["status"], cleaned["printed"])):
            self.add_error("status", problem)
        return cleaned


@admin.register(RateCell)
class CellAdmin(DraftAdmin):
    jurisdiction_path = "table__version__decree__jurisdiction"
    form = CellForm
    fields = ["figure", "status", "printed", "note", *BOOKKEEPING]
    list_display = ["__str__", "shown_figure", "status", "printed", "table__version"]
    list_filter = ["status"]
    search_fields = ["table__code", "key", "table__version__decree__code"]
    ordering = ["-table__version", "table", "pk"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related("table__version__decree").defer("table__version__document")

    @admin.display(description=RateCell._meta.get_field("figure").verbose_name)
    def shown_figure(self, obj: RateCell) -> str:
        return "—" if obj.figure is None else show_number(obj.figure)

    def _place(self, request: HttpRequest) -> dict[str, Any]:
        table = named_in_query(request, "table", RateTable.objects.filter(version__in=visible_versions(request)))
        key = request.GET.get("key", "")
        axes = list(table.axes.all()) if table else []
        if table is None or len(axes) != len(split_key(key)):
            raise Http404
        if any(
            all(each["key"] != heading for each in axis.keys)
            for axis, heading in zip(axes, split_key(key), strict=True)
        ):
            raise Http404
        return {"table": table, "key": key}

    def version_of(self, request: HttpRequest, obj: Any) -> TariffVersion | None:
        version: TariffVersion = obj.version if obj else self._place(request)["table"].version
        return version

    def has_add_permission(self, request: HttpRequest) -> bool:
        """A cell is added from its place in the grid."""
        return "table" in request.GET and super().has_add_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def open_record(self, view: Any, request: HttpRequest, object_id: str | None, context: dict[str, Any]) -> Any:
        if object_id is None:
            place = self._place(request)
            # Someone who posts a cell that another has added meanwhile is caught by the form's loaded state.
            stored = RateCell.objects.filter(**place).first()
            if stored and request.method != "POST":
                return redirect(page_of(RateCell, "change", stored.pk))
            cell, object_id = stored or RateCell(**place), str(stored.pk) if stored else None
        elif stored := self.get_object(request, object_id):
            cell = stored
        else:
            raise Http404
        context |= {"title": str(cell.table), "subtitle": cell_name(labelled_table(cell.table), cell.headings)}
        return super().open_record(view, request, object_id, context | {"only_save": True})

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.place = {} if obj else self._place(request)
        return form

    def facts(self, obj: Any) -> dict[str, str]:
        cell = Cell(key=obj.headings, figure=obj.figure, printed=obj.printed, status=obj.status, note=obj.note)
        return {_("Figure"): self.shown_figure(obj), _("Status"): cell_remark(cell) or obj.get_status_display()}

    def next_page(self, obj: Any) -> str:
        return grid_of(obj.table_id, obj.headings)

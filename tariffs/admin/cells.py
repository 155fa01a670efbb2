"""One cell, with what the decree prints there and why the figure in use differs."""

from types import SimpleNamespace
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest
from django.shortcuts import redirect
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import show_number

from ..authoring.cells import broken_shares, labelled_table
from ..checks.findings import cell_name
from ..engine.spec import Table
from ..engine.tables import CellName, Heading
from ..models import Decree, RateCell, RateTable, TariffVersion
from ..models.tables import KEY_SEPARATOR, split_key
from ..sheets.marks import mark_problem
from ..storage import cell_of
from ..wording.labels import cells_mentioning, labelled_shapes, mentions, search_words
from ..wording.words import cell_remark, say, share_words
from .base import DraftAdmin, named_in_query, version_words, visible_versions
from .guarded import BOOKKEEPING, GuardedForm
from .links import grid_of, page_of
from .lists import DecreeFilter, TableFilter, visible_tables


class CellForm(GuardedForm):
    # Set by the admin, for each request: the cell that a new row is for.
    place: dict[str, Any]

    percent_of = forms.ChoiceField(label=gettext_lazy("Percentage of"), required=False)

    def __init__(self, *args: Any, instance: RateCell | None = None, **kwargs: Any) -> None:
        super().__init__(*args, instance=instance or RateCell(**self.place), **kwargs)
        self.table = labelled_table(self.instance.table)
        self.fields["percent_of"].choices = {"": "—", **self._other_cells()}  # type: ignore[attr-defined]
        if self.table.unit != "class":
            self.fields["class_name"].widget = forms.HiddenInput()

    def _other_cells(self) -> dict[str, str]:
        """Those in its row and its column, and any other that it already rests on."""
        own = self.instance.headings
        held = self.instance.percent_of
        others = {
            KEY_SEPARATOR.join((*own[:place], key.key, *own[place + 1 :])): say(Heading(axis, key.key))
            for place, axis in enumerate(self.table.axes)
            for key in axis.keys
            if key.key != own[place]
        }
        return ({held: cell_name(self.table, split_key(held))} if held else {}) | others

    def clean(self) -> dict[str, Any]:
        self.cleaned_data = cleaned = super().clean()
        if self.errors:
            return cleaned
        figure = cleaned["figure"]
        percent = cleaned["percent"]
        if figure is not None and percent is not None:
            self.add_error("percent", _("Give a figure or a percentage, and not both."))
        elif cleaned["class_name"] and (figure is not None or percent is not None):
            self.add_error("class_name", _("Give a figure or a name, and not both."))
        elif (percent is None) != (not cleaned["percent_of"]):
            self.add_error("percent_of", _("Give both the percentage and what it is a percentage of."))
        elif problem := mark_problem(percent or cleaned["class_name"] or figure, cleaned["status"], cleaned["printed"]):
            self.add_error("status", problem)
        else:
            cell = cell_of(SimpleNamespace(key=self.instance.key, **cleaned))
            for key, fault in list(broken_shares(self.table, [cell]).items())[:1]:
                self.add_error(None, f"{say(CellName(self.table, key))}: {fault}")
        return cleaned


@admin.register(RateCell)
class CellAdmin(DraftAdmin):
    jurisdiction_path = "table__version__decree__jurisdiction"
    form = CellForm
    fields = ["figure", "class_name", "percent", "percent_of", "status", "printed", "note", *BOOKKEEPING]
    list_display = ["place", "shown_figure", "status", "printed", "owner"]
    list_display_links = None
    list_filter = [DecreeFilter, TableFilter, "status"]
    search_fields = ["key"]
    ordering = ["-table__version", "table", "pk"]
    sortable_by = ()

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        rows = super().get_queryset(request).select_related("table__version__decree__jurisdiction")
        return rows.defer("table__version__document")

    def get_search_results(self, request: HttpRequest, queryset: QuerySet[Any], search_term: str) -> Any:
        words = search_words(search_term)
        shapes = labelled_shapes(visible_tables(request)) if words else {}
        decrees = list(Decree.objects.select_related("jurisdiction")) if words else []
        for word in words:
            named = [each for each in decrees if mentions(word, [each.code, *each.jurisdiction.name.values()])]
            queryset = queryset.filter(cells_mentioning(word, shapes) | Q(table__version__decree__in=named))
        return queryset, False

    def prepare_rows(self, rows: list[Any]) -> None:
        shapes = labelled_shapes(RateTable.objects.filter(pk__in={row.table_id for row in rows}))
        for row in rows:
            row.shape = shapes[row.table_id]

    def _shape(self, obj: Any) -> Table:
        if not hasattr(obj, "shape"):
            self.prepare_rows([obj])
        shape: Table = obj.shape
        return shape

    def name_of(self, obj: Any) -> str:
        return say(CellName(self._shape(obj), obj.headings))

    @admin.display(description=RateCell._meta.verbose_name)
    def place(self, obj: RateCell) -> str:
        name = cell_name(self._shape(obj), obj.headings) or _("Figure")
        return format_html('<a href="{}">{}</a><small>{}</small>', page_of(RateCell, "change", obj.pk), name, obj.table)

    @admin.display(description=RateCell._meta.get_field("figure").verbose_name)
    def shown_figure(self, obj: RateCell) -> str:
        if obj.percent is not None:
            return share_words(self._shape(obj), cell_of(obj))
        return obj.class_name or "—" if obj.figure is None else show_number(obj.figure)

    @admin.display(description=TariffVersion._meta.verbose_name)
    def owner(self, obj: RateCell) -> str:
        return version_words(obj.version)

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
        return "table" in request.GET and "key" in request.GET and super().has_add_permission(request)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def open_record(self, view: Any, request: HttpRequest, object_id: str | None, context: dict[str, Any]) -> Any:
        if object_id is None:
            place = self._place(request)
            # Someone who posts a cell that another has added meanwhile is caught by the form's loaded state.
            stored = RateCell.objects.filter(**place).first()
            if stored and request.method != "POST":
                return redirect(page_of(RateCell, "change", stored.pk))
            cell = stored or RateCell(**place)
            object_id = str(stored.pk) if stored else None
        elif stored := self.get_object(request, object_id):
            cell = stored
        else:
            raise Http404
        context |= {"title": str(cell.table), "subtitle": cell_name(self._shape(cell), cell.headings)}
        return super().open_record(view, request, object_id, context | {"only_save": True})

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, obj, change, **kwargs)
        form.place = {} if obj else self._place(request)
        return form

    def facts(self, obj: Any) -> dict[str, str]:
        remark = cell_remark(cell_of(obj))
        return {_("Figure"): self.shown_figure(obj), _("Status"): remark or obj.get_status_display()}

    def next_page(self, obj: Any) -> str:
        return grid_of(obj.table_id, obj.headings)

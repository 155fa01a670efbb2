"""Lists that can be searched, sorted, paged and downloaded."""

import tempfile
from collections.abc import Callable, Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal
from itertools import islice
from typing import Any

import django_filters
import django_tables2 as tables
from django.core.exceptions import BadRequest
from django.core.paginator import EmptyPage
from django.db.models import FloatField, Q, QuerySet
from django.db.models.functions import Cast
from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import render
from django.utils import timezone
from django.utils.html import format_html
from django.utils.text import capfirst, slugify
from django.utils.translation import gettext as _
from django_tables2.paginators import LazyPaginator

from spreadsheets import write_csv, write_xlsx

from .forms import DayField
from .language import decimal_mark, show_day, show_moment, show_money
from .local_time import local_day_bound, zone_of

PAGE_SIZE = 25
FEW = 500
MOST_SCANNED = 5000
MOST_EXPORTED = 100_000
FORMATS = ("csv", "xlsx")
AMOUNT = {"cell": {"class": "amount"}}
NO_WRAP = {"td": {"class": "nowrap"}}
_PREPARED_AT_ONCE = 200
# Adds to some records, together, what their columns need and no query can give.
Prepare = Callable[[list[Any]], None]


class DayFilter(django_filters.Filter):
    field_class = DayField


class MomentFilter(DayFilter):
    """From the start (`gte`) or until the end (`lte`) of a day, which is each record's local day."""

    def filter(self, rows: QuerySet[Any], day: date | None) -> QuerySet[Any]:
        return rows.filter(local_day_bound(self.field_name, self.lookup_expr, day)) if day else rows


class DayColumn(tables.Column):
    attrs = NO_WRAP

    def render(self, value: date | datetime, record: object = None) -> str:
        if not isinstance(value, datetime):
            return show_day(value)
        with timezone.override(zone_of(record)):
            return show_moment(value)

    def value(self, value: date | datetime, record: object = None) -> date:
        if not isinstance(value, datetime):
            return value
        return timezone.make_naive(value, zone_of(record)).replace(microsecond=0)


class MoneyColumn(tables.Column):
    """An amount in its record's `currency`. It downloads as a number, so give the table a currency column too."""

    attrs = AMOUNT

    def render(self, value: Decimal, record: Any) -> str:
        return show_money(value, record.currency)

    def value(self, value: Decimal) -> Decimal:
        return value

    def order(self, queryset: QuerySet[Any], is_descending: bool) -> tuple[QuerySet[Any], bool]:
        # The cast only sorts. No amount is read from it.
        size = Cast(self.accessor, FloatField())
        return queryset.order_by(size.desc() if is_descending else size.asc()), True


def badge(label: object, tone: str = "") -> str:
    return format_html('<span class="badge {}">{}</span>', tone, label)


def search(rows: QuerySet[Any], indexed: Q, anywhere: Q) -> QuerySet[Any]:
    """What the indexes can find; only if that is nothing, whichever of the latest rows contains the text."""
    found = list(rows.filter(indexed).order_by().values_list("pk", flat=True)[: FEW + 1])
    if len(found) > FEW:
        return rows.filter(indexed)
    if found:
        return rows.filter(pk__in=found)
    too_old = rows.order_by("-pk").values_list("pk", flat=True)[MOST_SCANNED : MOST_SCANNED + 1]
    return rows.filter(anywhere, pk__gt=next(iter(too_old), 0))


def spreadsheet_response(name: str, rows: Iterable[Iterable[Any]], extension: str) -> FileResponse:
    stream = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it
    if extension == "xlsx":
        write_xlsx(stream, [(name, map(list, rows))])
    else:
        write_csv(stream, map(list, rows), ";" if decimal_mark() == "," else ",")
    stream.seek(0)
    return FileResponse(stream, as_attachment=True, filename=f"{slugify(name) or 'list'}.{extension}")


def _prepared(rows: QuerySet[Any], prepare: Prepare) -> Iterator[Any]:
    records = rows.iterator(2000)
    while some := list(islice(records, _PREPARED_AT_ONCE)):
        prepare(some)
        yield from some


def _exported(table: tables.Table, prepare: Prepare) -> Iterator[list[Any]]:
    columns = [column for column in table.columns.iterall() if not column.column.exclude_from_export]
    yield [capfirst(str(column.header)) for column in columns]
    for record in _prepared(table.data.data, prepare):
        row = tables.rows.BoundRow(record, table)
        values = [row.get_cell_value(column.name) if _filled(column, record) else None for column in columns]
        yield [value if isinstance(value, Decimal | int | date | None) else str(value) for value in values]


def _filled(column: Any, record: Any) -> bool:
    return not column.column.empty_values or column.accessor.resolve(record, quiet=True) not in (None, "")


def page_number(request: HttpRequest) -> int:
    page = request.GET.get("page", "")
    return max(int(page), 1) if page.isascii() and page.isdigit() and len(page) < 7 else 1


def list_page(
    request: HttpRequest,
    rows: QuerySet[Any],
    table_class: type[tables.Table],
    filter_class: type[django_filters.FilterSet] | None = None,
    *,
    title: str,
    template: str = "list_page.html",
    exclude: Iterable[str] = (),
    prepare: Prepare = lambda _records: None,
    most_exported: int | None = None,
    **context: Any,
) -> HttpResponseBase:
    """Pages are not counted, so that a list costs the same however long it is."""
    filters = filter_class(request.GET, rows, request=request) if filter_class else None
    found = filters.qs if filters else rows
    searched = filters and filters.form.has_changed()
    empty_text = _("Nothing matches this search.") if searched else None
    table = table_class(found, exclude=tuple(exclude), empty_text=empty_text)
    tables.RequestConfig(request, paginate=False).configure(table)
    if request.GET.get("export") in FORMATS:
        limit = most_exported or MOST_EXPORTED
        if found[limit:].exists():
            raise BadRequest(_("A download holds at most %(limit)s rows. Narrow the search.") % {"limit": limit})
        return spreadsheet_response(title, _exported(table, prepare), request.GET["export"])
    try:
        table.paginate(LazyPaginator, PAGE_SIZE, page_number(request))
    except EmptyPage:
        table.paginate(LazyPaginator, PAGE_SIZE, 1)
    prepare([row.record for row in table.page.object_list])
    context["most_exported"] = most_exported
    if filters and "q" in filters.filters and request.GET.get("q") and rows.order_by()[MOST_SCANNED:].exists():
        context["most_scanned"] = MOST_SCANNED
    return render(request, template, {"table": table, "filters": filters, "title": title, **context})

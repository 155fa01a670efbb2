"""Reads a fleet's results without unpacking them: its stored rows, and then its packed ones."""

from collections.abc import Iterable, Iterator

from django.db.models import TextField
from django.db.models.functions import Cast
from pydantic_core import from_json

from common.acts import snapshot
from quotes.models import Quote

from .models import FleetFile, FleetRow
from .packing import rows_in
from .results import Result

PACKS_AT_ONCE = 8


@snapshot()
def listed_rows(fleet: FleetFile, verdict: str, start: int, count: int) -> list[FleetRow]:
    """Of one verdict, or of any if it is empty. Each has its quote, with only the number read."""
    stored = FleetRow.stored.filter(fleet=fleet).defer("proposal")
    if verdict:
        stored = stored.filter(verdict=verdict)
    rows = list(stored[start : start + count])
    to_skip = 0 if rows else max(start - stored.count(), 0)
    for pk, verdicts in fleet.packs.values_list("pk", "verdicts"):
        held = verdicts.get(verdict, 0) if verdict else sum(verdicts.values())
        if held > to_skip and len(rows) < count:
            part = slice(to_skip, to_skip + count - len(rows))
            rows += rows_in(fleet.packs.get(pk=pk), verdict, part)
        to_skip = max(to_skip - held, 0)
    quotes = Quote.objects.only("number").in_bulk([row.quote_id for row in rows if row.quote_id])
    for row in rows:
        row.quote = quotes.get(row.quote_id)
    return rows


def every_result(fleet: FleetFile) -> Iterator[tuple[Result, str | None]]:
    """Each with the number of its quote."""
    stored = FleetRow.stored.filter(fleet=fleet)
    values = stored.values_list("row", "verdict", Cast("findings", TextField()), "quote__number")
    for number, verdict, findings, quote in values.iterator(500):
        yield Result.restored(number, verdict, from_json(findings)), quote
    for pack in fleet.packs.iterator(PACKS_AT_ONCE):
        numbers = quote_numbers(pack.quotes.values())
        for row in rows_in(pack):
            yield row.result, numbers[row.quote_id] if row.quote_id else None


def quote_numbers(pks: Iterable[int]) -> dict[int, str]:
    wanted = list(pks)
    return dict(Quote.objects.filter(pk__in=wanted).values_list("pk", "number")) if wanted else {}

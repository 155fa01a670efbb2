"""Recognises a row that was filed before: in this file, in a corrected copy, or in one saved another way."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from django.db import connection
from django.db.models.expressions import RawSQL
from pydantic_core import to_json

from quotes.filing import Proposal
from quotes.models import Quote

from .fingerprints import Fingerprints
from .models import FleetFile, FleetRow
from .reading import Entry
from .results import is_result_column

_ITEMS_OF_JSON = {
    "postgresql": "SELECT json_array_elements_text(%s::json)",
    "sqlite": "SELECT value FROM json_each(%s)",
}


class Keys:
    """A row is known by its risk, its premium and its object. With no object, by its other cells and its turn."""

    def __init__(self, fleet: FleetFile, headers: list[str], columns: list[str]) -> None:
        passing = [i for i, header in enumerate(headers) if not columns[i] and not is_result_column(header)]
        self._fingerprints = Fingerprints(passing)
        earlier = fleet.rows.exclude(key="").values_list("key", flat=True)
        self._seen = dict(Counter(key.split("-")[1] for key in earlier.iterator(5000)))

    def next_for(self, entry: Entry, proposal: Proposal | None = None) -> str | None:
        """None for a row that repeats an earlier one, object and all. The entry says all that a `proposal` would."""
        return self.next_for_each([entry])[0]

    def next_for_each(self, entries: Sequence[Entry]) -> list[str | None]:
        keys: list[str | None] = []
        seen = self._seen
        for fingerprint, names_object in zip(*self._fingerprints.of(entries), strict=True):
            turn = seen[fingerprint] = seen.get(fingerprint, 0) + 1
            keys.append(None if names_object and turn > 1 else f"fleet-{fingerprint}-{turn}")
        return keys


class Fileable(NamedTuple):
    """Rows that may be filed, a column at a time."""

    numbers: list[int]
    keys: list[str]
    first_days: list[str | None]


def link_filed(fleet: FleetFile, rows: Sequence[FleetRow]) -> None:
    """Give each row the quote already filed for it."""
    days = [row.proposal["request"].get("date") for row in rows if row.proposal]
    fileable = [row for row in rows if row.proposal]
    quotes = filed_before(fleet, Fileable([row.row for row in fileable], [row.key for row in fileable], days))
    for row in fileable:
        row.quote_id = quotes.get(row.row)


def filed_before(fleet: FleetFile, rows: Fileable) -> dict[int, int]:
    """The quotes already filed, by their row's number. The very same file counts as filed however it is matched."""
    if not rows.keys:
        return {}
    # As one value: preparing each key would take longer than looking for it.
    keys = RawSQL(_ITEMS_OF_JSON[connection.vendor], [to_json(rows.keys).decode()])
    quotes = Quote.objects.filter(insurer=fleet.insurer_id, filing_key__in=keys)
    by_key = dict(quotes.exclude(filing_key="").order_by().values_list("filing_key", "pk"))
    by_row = {row: by_key[key] for row, key in zip(rows.numbers, rows.keys, strict=True) if key in by_key}
    return _filed_from_copies(fleet, rows) | by_row


def _filed_from_copies(fleet: FleetFile, rows: Fileable) -> dict[int, int]:
    copies = FleetFile.objects.filter(
        insurer=fleet.insurer_id, decree=fleet.decree_id, digest=fleet.digest, sheet=fleet.sheet, filed_count__gt=0
    )
    if not (pks := list(copies.values_list("pk", flat=True))):
        return {}
    days = dict(zip(rows.numbers, rows.first_days, strict=True))
    # A file is unpacked before anything is filed from it.
    filed = FleetRow.stored.filter(fleet__in=pks, row__range=(min(days), max(days)), quote__isnull=False)
    # The same vehicles from another day are another year's business.
    return {
        row: quote
        for row, quote, starts in filed.values_list("row", "quote", "quote__starts")
        if row in days and days[row] in (None, starts.isoformat())
    }

"""Recognises a row that was filed before: in this file, in a corrected copy, or in one saved another way."""

import hashlib
import json
from collections import Counter
from decimal import Decimal
from typing import Any

from quotes.filing import Proposal
from quotes.models import Quote
from spreadsheets import cell_text
from tariffs.engine.arithmetic import EXACT, plain

from .models import FleetFile, FleetRow
from .reading import Entry
from .results import is_result_column


def _plainly(value: Any) -> str:
    return plain(value.normalize(EXACT)) if isinstance(value, Decimal) else str(value)


class Keys:
    """A row is known by its risk, its premium and its object. With no object, by its other cells and its turn."""

    def __init__(self, fleet: FleetFile, headers: list[str], columns: list[str]) -> None:
        self._passing = [i for i, header in enumerate(headers) if not columns[i] and not is_result_column(header)]
        earlier = fleet.rows.exclude(key="").values_list("key", flat=True)
        self._seen = Counter(int(key.split("-")[1], 16) for key in earlier.iterator(5000))

    def next_for(self, entry: Entry, proposal: Proposal) -> str | None:
        """None for a row that repeats an earlier one, object and all."""
        insured = proposal.insured
        # Words such as "pending" stand where there is no plate yet.
        identifiers = {name: key for name, key in insured.identifiers.items() if not key.isalpha()}
        others = [] if identifiers else [entry.filing, *(cell_text(entry.cells[index]) for index in self._passing)]
        facts = [proposal.request, proposal.premium, insured.holder_key, identifiers, others]
        identity = hashlib.sha256(json.dumps(facts, sort_keys=True, default=_plainly).encode()).hexdigest()[:32]
        self._seen[int(identity, 16)] += 1
        turn = self._seen[int(identity, 16)]
        return None if identifiers and turn > 1 else f"fleet-{identity}-{turn}"


def link_filed(fleet: FleetFile, rows: list[FleetRow]) -> None:
    """Give each row the quote already filed for it. The very same file counts as filed however it is matched."""
    if not (rows := [row for row in rows if row.proposal]):
        return
    quotes = Quote.objects.filter(insurer=fleet.insurer_id, filing_key__in=[row.key for row in rows])
    by_key = dict(quotes.exclude(filing_key="").order_by().values_list("filing_key", "pk"))
    copies = FleetFile.objects.filter(
        insurer=fleet.insurer_id, decree=fleet.decree_id, digest=fleet.digest, sheet=fleet.sheet, filed_count__gt=0
    )
    in_copies = FleetRow.objects.filter(
        fleet__in=list(copies.values_list("pk", flat=True)), row__range=(rows[0].row, rows[-1].row), quote__isnull=False
    )
    by_row = {row: (pk, day.isoformat()) for row, pk, day in in_copies.values_list("row", "quote", "quote__starts")}
    for row in rows:
        quote, starts = by_row.get(row.row, (None, None))
        # The same vehicles from another day are another year's business.
        same_day = (row.proposal or {})["request"].get("date", starts) == starts
        row.quote_id = by_key.get(row.key) or (quote if same_day else None)

"""Recognises a row that was filed before: in this file, in a corrected copy, or in one saved another way."""

import hashlib
import json
from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.db.models.expressions import RawSQL

from quotes.filing import Proposal
from quotes.insured import IDENTIFIERS, normalised
from quotes.models import Quote
from spreadsheets import cell_text
from tariffs.engine.arithmetic import EXACT, plain

from .models import FleetFile, FleetRow
from .reading import Entry
from .results import is_result_column
from .storing import CheckedRow


def _plainly(value: Any) -> str:
    return plain(value.normalize(EXACT)) if isinstance(value, Decimal) else str(value)


_as_json = json.JSONEncoder(sort_keys=True, default=_plainly, check_circular=False).encode


class Keys:
    """A row is known by its risk, its premium and its object. With no object, by its other cells and its turn."""

    def __init__(self, fleet: FleetFile, headers: list[str], columns: list[str]) -> None:
        self._passing = [i for i, header in enumerate(headers) if not columns[i] and not is_result_column(header)]
        earlier = fleet.rows.exclude(key="").values_list("key", flat=True)
        self._seen = Counter(int(key.split("-")[1], 16) for key in earlier.iterator(5000))

    def next_for(self, entry: Entry, proposal: Proposal | None = None) -> str | None:
        """None for a row that repeats an earlier one, object and all. The entry says all that a `proposal` would."""
        filing = entry.filing
        numbers = {name: normalised(filing[name]) for name in IDENTIFIERS if name in filing}
        # Words such as "pending" stand where there is no plate yet.
        identifiers = {name: key for name, key in numbers.items() if key and not key.isalpha()}
        others = [] if identifiers else [filing, *(cell_text(entry.cells[index]) for index in self._passing)]
        facts = [entry.request, entry.premium, normalised(filing.get("holder_id", "")), identifiers, others]
        identity = hashlib.sha256(_as_json(facts).encode()).hexdigest()[:32]
        number = int(identity, 16)
        turn = self._seen[number] = self._seen.get(number, 0) + 1
        return None if identifiers and turn > 1 else f"fleet-{identity}-{turn}"


def link_filed(fleet: FleetFile, rows: Sequence[FleetRow | CheckedRow]) -> None:
    """Give each row the quote already filed for it. The very same file counts as filed however it is matched."""
    if not (rows := [row for row in rows if row.proposal]):
        return
    # Django would take longer to prepare each key than the database takes to look for it.
    keys = RawSQL(", ".join(["%s"] * len(rows)), [row.key for row in rows])
    quotes = Quote.objects.filter(insurer=fleet.insurer_id, filing_key__in=keys)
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

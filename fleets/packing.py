"""Puts checked rows into a pack, and takes them out again.

A pack's table is its part of the CSV download: each row's result, its quote's number, and the file's own cells.
"""

import csv
import io
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import compress
from typing import Any

from pydantic_core import from_json, to_json

from common.language import decimal_mark
from spreadsheets.csv_columns import csv_block
from spreadsheets.escaping import escape_for_csv, unguard_formula

from .models import FleetFile, FleetPack, FleetRow
from .reading import Entry
from .results import AMOUNTS, Result

_LABELS = ("plate", "chassis", "ship_number", "reference", "description", "holder_name")
_QUOTE_COLUMN = len(Result._fields)


def csv_separator() -> str:
    """The one that suits the numbers of whoever is reading."""
    return ";" if decimal_mark() == "," else ","


def pack_rows(fleet: FleetFile, entries: Sequence[Entry], results: Sequence[Result], keys: Sequence[str]) -> FleetPack:
    """Only a row that may be filed has a key. JSON gets numbers as text, which gives them back exactly."""
    columns = list(zip(*results, strict=True))
    verdicts = columns[Result._fields.index("verdict")]
    cells = zip(*[entry.cells for entry in entries], strict=True)
    offers = [(key, entry.request, entry.premium) if key else None for entry, key in zip(entries, keys, strict=True)]
    return FleetPack(
        fleet=fleet,
        first_row=entries[0].row,
        verdicts=Counter(verdicts),
        fileable=Counter(compress(verdicts, keys)),
        table=csv_block([*columns, [None] * len(entries), *cells], fleet.separator).encode(),
        filings=to_json([entry.filing for entry in entries]),
        offers=to_json(offers),
    )


def mark_filed(pack: FleetPack, quotes: Mapping[int, int], numbers: Mapping[int, str]) -> None:
    """`quotes` are those that were filed before, by their row's number, and `numbers` are theirs."""
    lines = _lines(pack)
    for line in lines:
        row, verdict = line[:2]
        if quote := quotes.get(int(row)):
            pack.quotes[row] = quote
            pack.fileable[verdict] -= 1
            line[_QUOTE_COLUMN] = escape_for_csv(numbers[quote])
    table = io.StringIO(newline="")
    csv.writer(table, delimiter=pack.fleet.separator).writerows(lines)
    pack.table = table.getvalue().encode()


def rows_in(pack: FleetPack, verdict: str = "", part: slice = slice(None)) -> list[FleetRow]:
    """Its rows, or a part of those that have one verdict. They are not stored."""
    packed = zip(_lines(pack), from_json(bytes(pack.filings)), from_json(bytes(pack.offers)), strict=True)
    chosen = [(line, filing, offer) for line, filing, offer in packed if verdict in ("", line[1])]
    return [_row(pack, *each) for each in chosen[part]]


def _lines(pack: FleetPack) -> list[list[str]]:
    return list(csv.reader(io.StringIO(bytes(pack.table).decode(), newline=""), delimiter=pack.fleet.separator))


def _row(pack: FleetPack, line: list[str], filing: dict[str, str], offer: list[Any] | None) -> FleetRow:
    findings = {
        name: text.replace(",", ".") if name in AMOUNTS else unguard_formula(text)
        for name, text in zip(Result._fields, line, strict=False)
        if text
    }
    number = findings.pop("row")
    row = FleetRow(fleet_id=pack.fleet_id, row=int(number), verdict=findings.pop("verdict"), findings=findings)
    row.label = " · ".join([filing[name] for name in _LABELS if name in filing][:2])[:200]
    if offer:
        row.key, request, premium = offer
        row.proposal = {"request": request, "premium": premium, "filing": filing}
        row.quote_id = pack.quotes.get(number)
    return row

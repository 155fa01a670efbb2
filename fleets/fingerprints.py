"""A row's fingerprint: a digest of `[request, premium, holder's number, object's numbers, other cells]` as JSON.

Filed quotes keep it in their keys, so that JSON must never change. It is put together here from parts that many rows
share, since encoding it whole for each would take longer than rating the row.
"""

import json
from collections.abc import Sequence
from decimal import Decimal
from hashlib import sha256
from typing import Any

from quotes.insured import IDENTIFIERS, normalised
from spreadsheets import cell_text
from tariffs.engine.arithmetic import EXACT, plain

from .reading import Entry

_MOST_REMEMBERED = 20_000
_SIGNS = bytes(code for code in range(128) if not chr(code).isalnum() and chr(code) != "\n")


def _plainly(value: Any) -> str:
    return plain(value.normalize(EXACT)) if isinstance(value, Decimal) else str(value)


_as_json = json.JSONEncoder(sort_keys=True, default=_plainly, check_circular=False).encode


class Fingerprints:
    """`passing` are the columns that tell apart the rows that name no object."""

    def __init__(self, passing: list[int]) -> None:
        self._passing = passing
        self._around_day: dict[tuple[Any, ...], tuple[str, str]] = {}

    def of(self, entries: Sequence[Entry]) -> tuple[list[str], list[str]]:
        """Each row's fingerprint, and the numbers of its object, which are empty if it names none."""
        filings = [entry.filing for entry in entries]
        objects = _objects(filings)
        parts = zip(
            map(self._request, [entry.request for entry in entries]),
            _amounts([entry.premium for entry in entries]),
            _numbers(filings, "holder_id"),
            objects,
            ["[]" if numbers else self._others(entry) for entry, numbers in zip(entries, objects, strict=True)],
            strict=True,
        )
        fingerprints = [
            sha256(f'[{request}, {premium}, "{holder}", {{{numbers}}}, {others}]'.encode()).hexdigest()[:32]
            for request, premium, holder, numbers, others in parts
        ]
        return fingerprints, objects

    def _others(self, entry: Entry) -> str:
        return _as_json([entry.filing, *[cell_text(entry.cells[index]) for index in self._passing]])

    def _request(self, request: dict[str, Any]) -> str:
        if "also" in request or "history" in request or (risk := request.get("risk")) is None:
            return _as_json(request)
        alike = (request["category"], *risk, *risk.values())
        try:
            before, after = self._around_day.get(alike) or self._write_around_day(request, alike)
        except TypeError:  # a list among its answers
            return _as_json(request)
        first_day = f'"date": "{request["date"]}", ' if "date" in request else ""
        last_day = f', "until": "{request["until"]}"' if "until" in request else ""
        return f"{before}{first_day}{after}{last_day}}}"

    def _write_around_day(self, request: dict[str, Any], alike: tuple[Any, ...]) -> tuple[str, str]:
        before = f'{{"category": {_as_json(request["category"])}, '
        after = f'"risk": {_as_json(request["risk"])}, "tariff": {_as_json(request["tariff"])}'
        if len(self._around_day) < _MOST_REMEMBERED:
            self._around_day[alike] = (before, after)
        return before, after


def _amounts(amounts: list[Decimal | None]) -> list[str]:
    return [
        f'"{text if text.isdigit() else _plainly(amount)}"' if amount is not None else "null"
        for amount, text in zip(amounts, map(str, amounts), strict=True)
    ]


def _objects(filings: list[dict[str, Any]]) -> list[str]:
    """Each row's identifiers, as the inside of a JSON object."""
    columns = [
        # Words such as "pending" stand where there is no plate yet.
        [f'"{name}": "{number}"' if number else "" for number in _numbers(filings, name, without_words=True)]
        for name in sorted(set().union(*filings).intersection(IDENTIFIERS))
    ]
    if len(columns) > 1:
        return [", ".join(filter(None, numbers)) for numbers in zip(*columns, strict=True)]
    return columns[0] if columns else [""] * len(filings)


def _numbers(filings: list[dict[str, Any]], name: str, without_words: bool = False) -> list[str]:
    """Normalised, and escaped for JSON. The reader lets through no line break, and no long number."""
    texts = [filing.get(name, "") for filing in filings]
    lines = "\n".join(texts)
    is_ascii = bool(texts) and lines.isascii()
    if is_ascii:
        numbers = lines.encode().translate(None, _SIGNS).upper().decode().split("\n")
    else:
        numbers = list(map(normalised, texts))
    if without_words:
        numbers = ["" if number.isalpha() else number for number in numbers]
    return numbers if is_ascii else [_as_json(number)[1:-1] for number in numbers]

"""Writes CSV a column at a time, which is several times quicker, as a whole column is checked for escapes at once."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from types import NoneType
from typing import Any

from .cells import Cell, cell_text
from .escaping import escape_for_csv, needs_no_csv_escape


def csv_block(columns: Iterable[Sequence[Any]], separator: str = ",") -> str:
    """The lines of two or more columns."""
    fields = [_fields(cells, separator) for cells in columns]
    return "\r\n".join([*map(separator.join, zip(*fields, strict=True)), ""])


def written_text(value: Cell | int) -> str:
    return cell_text(value) if value is None or isinstance(value, bool | Decimal | date) else str(value)


def csv_text(value: Cell | int, mark: str) -> str:
    if isinstance(value, Decimal | int):
        return written_text(value).replace(".", mark)
    return escape_for_csv(written_text(value))


def mark_beside(separator: str) -> str:
    return "," if separator == ";" else "."


def _fields(cells: Sequence[Any], separator: str) -> Sequence[str]:
    mark = mark_beside(separator)
    if (texts := _plain_texts(cells, separator) or _plain_numbers(cells, mark)) is not None:
        return texts
    texts = [csv_text(cell, mark) for cell in cells]
    return _quoted(texts, texts, separator)


def _plain_texts(cells: Sequence[Any], separator: str) -> Sequence[str] | None:
    first = next((cell for cell in cells if cell is not None), None)
    if first is None:
        return [""] * len(cells)
    if type(first) is not str:
        return None
    # Text is often repeated, so only its different cells are looked at.
    different = set(cells)
    has_blanks = None in different
    different.discard(None)
    if set(map(type, different)) != {str} or not needs_no_csv_escape(different):
        return None
    return _quoted([cell or "" for cell in cells] if has_blanks else cells, different, separator)


def _plain_numbers(cells: Sequence[Any], mark: str) -> Sequence[str] | None:
    if not set(map(type, cells)) <= {Decimal, int, NoneType}:
        return None
    texts = ["" if cell is None else str(cell) for cell in cells]
    written = "\0".join(texts)
    if "E" in written:
        return None
    return written.replace(".", mark).split("\0") if mark != "." and "." in written else texts


def _quoted(texts: Sequence[str], different: Iterable[str], separator: str) -> Sequence[str]:
    """As the csv module quotes them."""
    joined = "".join(different)
    if '"' in joined or "\n" in joined or "\r" in joined:
        special = {separator, '"', "\n", "\r"}
        return [text if special.isdisjoint(text) else '"' + text.replace('"', '""') + '"' for text in texts]
    return [f'"{text}"' if separator in text else text for text in texts] if separator in joined else texts

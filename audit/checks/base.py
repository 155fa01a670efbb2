from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from ..checkpoints import Published

PAGE = 500


@dataclass(frozen=True)
class Fault:
    record: str
    cause: str

    def __str__(self) -> str:
        return f"{self.record}: {self.cause}"


@dataclass
class Tally:
    """How much was checked. `head` is the log's last entry, as NUMBER:DIGEST."""

    entries: int = 0
    quotes: int = 0
    policies: int = 0
    pdfs: int = 0
    head: str = ""
    # Entries that have no number yet. Their records are checked, and the head does not cover them.
    waiting: int = 0
    # Given by the caller, to check the log against.
    kept_checkpoints: Sequence[Published] = ()


def pages(rows: QuerySet[Any]) -> Iterator[list[Any]]:
    """All the rows in order, a few at a time, so that memory does not grow with the register."""
    rows = rows.order_by("pk")
    page = list(rows[:PAGE])
    while page:
        yield page
        page = list(rows.filter(pk__gt=page[-1].pk)[:PAGE])

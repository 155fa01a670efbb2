"""Changes to the cells of a draft's table, whether typed, pasted, imported or raised."""

from collections.abc import Iterable, Iterator, Mapping

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import pick

from ..checks.findings import cell_name
from ..engine.headings import with_labels
from ..engine.shares import share_faults
from ..engine.spec import Cell, Spec, Table
from ..engine.tables import CellName
from ..entries import MISSING, Entry, Keys, entry_of, is_blank, logged_entry, with_entry
from ..models import RateCell, RateTable
from ..models.tables import KEY_SEPARATOR
from ..storage import ASKED, CELL_FIELDS, cell_row, cells_of, part_of, rows_of, settings_of
from ..wording.logged_changes import MOST_CHANGES_SHOWN
from ..wording.words import say
from .drafts import Change, record_change, require_draft

__all__ = [
    "MISSING",
    "BrokenShares",
    "ChangedMeanwhile",
    "Entry",
    "Keys",
    "broken_shares",
    "enter_figures",
    "entry_of",
    "is_blank",
    "labelled_table",
    "save_cells",
    "with_cells",
    "with_entry",
]


class BrokenShares(NotAllowed):
    def __init__(self, table: Table, faults: dict[Keys, str]) -> None:
        key, fault = next(iter(faults.items()))
        super().__init__(f"{say(CellName(table, key))}: {fault}")
        self.faults = faults


class ChangedMeanwhile(NotAllowed):
    def __init__(self, keys: list[Keys]) -> None:
        super().__init__(_("Someone else changed some of these cells while you were editing. Nothing was saved."))
        self.keys = keys


def labelled_table(row: RateTable) -> Table:
    """The table as it is stored, with the labels of its questions. The version's other tables are not read."""
    asked = {part: [part_of(each) for each in rows_of(row.version, part)] for part in ASKED}
    return with_labels(part_of(row), Spec.model_validate(settings_of(row.version) | asked))


def with_cells(table: Table, cells: Iterable[Cell]) -> Table:
    after = {cell.key: cell for cell in (*table.cells, *cells)}
    return table.model_copy(update={"cells": tuple(after.values())})


def broken_shares(table: Table, cells: Iterable[Cell]) -> dict[Keys, str]:
    """The percentages that could not be worked out once these cells are in the table, less those that cannot now."""
    known = {cell.key: cell.share for cell, _message in share_faults(table)}
    faults = share_faults(with_cells(table, cells))
    return {cell.key: say(message) for cell, message in faults if known.get(cell.key) != cell.share}


def _logged(cell: Cell | None) -> str:
    if cell is None:
        return ""
    figure = logged_entry(cell)
    marks = [mark for mark in (cell.status != "ok" and cell.status, cell.printed, pick(cell.note)) if mark]
    return f"{figure} ({'; '.join(marks)})".strip() if marks else figure


def _logged_changes(table: Table, before: Mapping[Keys, Cell], changed: Iterable[Cell]) -> Iterator[Change]:
    for number, cell in enumerate(changed):
        change = {"field": KEY_SEPARATOR.join(cell.key), "from": _logged(before.get(cell.key)), "to": _logged(cell)}
        # Naming every cell of a large import would double its entry, for words that no page shows.
        shown = {"label": cell_name(table, cell.key), "is_figure": True} if number < MOST_CHANGES_SHOWN else {}
        yield change | shown


@act()
def save_cells(table: RateTable, cells: Iterable[Cell], by: User | None, reason: str = "") -> int:
    """Write those of the cells that differ, and say how many they were. The others stay as they are."""
    require_draft(table.version, by)
    before = {cell.key: cell for cell in cells_of(table)}
    changed = [cell for cell in cells if (cell != before[cell.key] if cell.key in before else not is_blank(cell))]
    if changed:
        has_shares = any(cell.share for cell in (*before.values(), *changed))
        labelled = labelled_table(table)
        if has_shares and (faults := broken_shares(labelled, changed)):
            raise BrokenShares(labelled, faults)
        RateCell.objects.bulk_create(
            (cell_row(table, cell) for cell in changed),
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["table", "key"],
            update_fields=CELL_FIELDS,
        )
        record_change(table.version, by, str(table), _logged_changes(labelled, before, changed), reason)
    return len(changed)


@act()
def enter_figures(table: RateTable, edits: Mapping[Keys, tuple[Entry, Entry]], by: User, reason: str = "") -> int:
    """Each edit is what the editor saw in a cell, and what they typed over it."""
    now = {cell.key: cell for cell in cells_of(table)}
    if clashes := [key for key, seen_and_typed in edits.items() if entry_of(now.get(key)) not in seen_and_typed]:
        raise ChangedMeanwhile(clashes)
    return save_cells(
        table, [with_entry(now.get(key), key, typed) for key, (_seen, typed) in edits.items()], by, reason
    )

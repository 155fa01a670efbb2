"""Changes to the cells of a draft's table, whether typed, pasted, imported or raised."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Literal

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import pick

from .drafts import record_change, require_draft
from .engine.headings import labelled_tables
from .engine.spec import Cell, Spec, Table
from .models import RateCell, RateTable
from .models.tables import KEY_SEPARATOR
from .storage import cell_row, cells_of, part_of, rows_of, settings_of

_ASKED = ("categories", "factors", "schemes")
Keys = tuple[str, ...]
MISSING: Literal["?"] = "?"
# What a place of the grid holds: a figure, the mark of a figure that the decree lacks, or nothing yet.
Entry = Decimal | Literal["?"] | None


class ChangedMeanwhile(NotAllowed):
    def __init__(self, keys: list[Keys]) -> None:
        super().__init__(_("Someone else changed some of these cells while you were editing. Nothing was saved."))
        self.keys = keys


def labelled_table(row: RateTable) -> Table:
    """The table with the labels of its questions. The version's other tables, which may be large, are not read."""
    asked = {part: [part_of(each) for each in rows_of(row.version, part)] for part in _ASKED}
    return labelled_tables(Spec.model_validate({**settings_of(row.version), **asked, "tables": [part_of(row)]}))[0]


def entry_of(cell: Cell | None) -> Entry:
    if cell is None:
        return None
    return MISSING if cell.figure is None and cell.status == "missing" else cell.figure


def with_entry(cell: Cell | None, key: Keys, entry: Entry) -> Cell:
    """A mark is about one figure, so it goes when that figure is replaced."""
    if cell and entry_of(cell) == entry:
        return cell
    return Cell(key=key, status="missing") if isinstance(entry, str) else Cell(key=key, figure=entry)


def is_blank(cell: Cell) -> bool:
    return cell.figure is None and cell.status == "ok" and not cell.printed and not cell.note


def _logged(cell: Cell | None) -> str:
    if cell is None:
        return ""
    figure = "" if cell.figure is None else format(cell.figure, "f")
    marks = [mark for mark in (cell.status != "ok" and cell.status, cell.printed, pick(cell.note)) if mark]
    return f"{figure} ({'; '.join(marks)})".strip() if marks else figure


@act()
def save_cells(table: RateTable, cells: Iterable[Cell], by: User | None, reason: str = "") -> int:
    """Write those of the cells that differ, and say how many they were. The others stay as they are."""
    require_draft(table.version, by)
    before = {cell.key: cell for cell in cells_of(table)}
    changed = [cell for cell in cells if (cell != before[cell.key] if cell.key in before else not is_blank(cell))]
    if changed:
        RateCell.objects.bulk_create(
            (cell_row(table, cell) for cell in changed),
            batch_size=2000,
            update_conflicts=True,
            unique_fields=["table", "key"],
            update_fields=["figure", "printed", "status", "note"],
        )
        changes = (
            {"field": KEY_SEPARATOR.join(cell.key), "from": _logged(before.get(cell.key)), "to": _logged(cell)}
            for cell in changed
        )
        record_change(table.version, by, str(table), changes, reason)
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

"""A cell's marks in a sheet: its status, what the decree prints there, and the note."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets.cells import tidy

from ..cells import MISSING, entry_of
from ..engine.spec import LANGUAGES, Cell
from ..models import CellStatus
from .headings import OptionWidget
from .resources import Line
from .widgets import SheetWidget, TextWidget

NOTES = {f"note_{language}": language for language in LANGUAGES}


class StatusWidget(OptionWidget):
    def __init__(self) -> None:
        super().__init__(CellStatus.choices)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return value if value in ("corrected", "doubtful") else None


def mark_widgets() -> dict[str, SheetWidget]:
    return {"status": StatusWidget(), "printed": TextWidget(60), **{name: TextWidget() for name in NOTES}}


def mark_values(cell: Cell) -> dict[str, Any]:
    return {"status": cell.status, "printed": cell.printed} | {name: cell.note.get(NOTES[name]) for name in NOTES}


def with_marks(cell: Cell, line: Line) -> Cell:
    """Raises ValueError for marks that do not fit the figure. A column that the sheet lacks changes nothing."""
    given = {name: line.values.get(name, "") for name in ("status", "printed", *NOTES) if name in line.letters}
    stated = {name: text for name, text in given.items() if text != (tidy(mark_values(cell)[name] or "") or "")}
    status, printed = stated.get("status", cell.status) or "ok", stated.get("printed", cell.printed)
    if entry_of(cell) == MISSING:
        status = "missing"
    elif status == "missing" and cell.figure is not None:
        status = "ok"
    if problem := mark_problem(cell.figure, status, printed):
        raise ValueError(problem)
    note = cell.note | {language: stated[name] for name, language in NOTES.items() if name in stated}
    return cell.model_copy(update={"status": status, "printed": printed, "note": {k: v for k, v in note.items() if v}})


def mark_problem(figure: Decimal | None, status: str, printed: str) -> str:
    if (figure is not None and status == "missing") or (figure is None and status in ("corrected", "doubtful")):
        return _("A missing cell has no figure, and a corrected or doubtful one needs it.")
    return _("A corrected cell needs the figure as printed.") if status == "corrected" and not printed else ""

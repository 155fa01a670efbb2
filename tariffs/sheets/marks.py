"""A cell's marks in a sheet: its status, what the decree prints there, and the note."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from spreadsheets.cells import tidy

from ..engine.spec import LANGUAGES, Cell
from ..entries import IMPOSSIBLE, MISSING, entry_of
from ..models import CellStatus
from .headings import OptionWidget
from .resources import Line
from .text_columns import languages_of
from .widgets import SheetWidget, TextWidget

NOTES = {f"note_{language}": language for language in LANGUAGES}


class StatusWidget(OptionWidget):
    def __init__(self) -> None:
        super().__init__(CellStatus.choices)

    def render(self, value: Any, obj: Any = None, **kwargs: Any) -> Any:
        return value if value in ("corrected", "doubtful") else None


def mark_widgets(languages: Sequence[str] = LANGUAGES) -> dict[str, SheetWidget]:
    return {"status": StatusWidget(), "printed": TextWidget(60), **{f"note_{code}": TextWidget() for code in languages}}


def mark_values(cell: Cell) -> dict[str, Any]:
    notes = {f"note_{language}": text for language, text in cell.note.items()}
    return {"status": cell.status, "printed": cell.printed, **dict.fromkeys(NOTES), **notes}


def with_marks(cell: Cell, line: Line) -> Cell:
    """Raises ValueError for marks that do not fit the figure. A column that the sheet lacks changes nothing."""
    notes = dict(languages_of("note", line.letters))
    given = {name: line.values.get(name, "") for name in ("status", "printed", *notes.values()) if name in line.letters}
    stated = {name: text for name, text in given.items() if text != (tidy(mark_values(cell).get(name) or "") or "")}
    status = stated.get("status", cell.status) or "ok"
    printed = stated.get("printed", cell.printed)
    figure = cell.share.percent if cell.share else cell.class_name or cell.figure
    if entry_of(cell) in (MISSING, IMPOSSIBLE):
        status = cell.status
    elif status == "missing" and figure is not None:
        status = "ok"
    if problem := mark_problem(figure, status, printed):
        raise ValueError(problem)
    note = cell.note | {language: stated[name] for language, name in notes.items() if name in stated}
    return cell.model_copy(update={"status": status, "printed": printed, "note": {k: v for k, v in note.items() if v}})


def mark_problem(figure: Decimal | str | None, status: str, printed: str) -> str:
    """`figure` may be the percentage of a cell that rests on another, or the name of a class."""
    if figure is not None and status == "impossible":
        return _("An impossible cell has no figure.")
    if (figure is not None and status == "missing") or (figure is None and status in ("corrected", "doubtful")):
        return _("A missing cell has no figure, and a corrected or doubtful one needs it.")
    return _("A corrected cell needs the figure as printed.") if status == "corrected" and not printed else ""

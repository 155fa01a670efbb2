"""Raises whole tables by a percentage."""

from collections.abc import Collection
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed, act
from common.language import pick

from ..engine.arithmetic import EXACT, round_to, tidy, to_number
from ..engine.spec import Cell, Table
from ..models import RateTable, TariffVersion
from ..storage import part_of
from ..wording.words import signed_percent
from .cells import save_cells
from .drafts import require_draft


def raised_cells(table: Table, percent: Decimal, rounding_unit: Decimal | None, rounding_mode: str) -> list[Cell]:
    """The table's cells after the rise. A doubt stays with its figure; a misprint belongs to the old text."""
    cells = []
    for cell in table.cells:
        if cell.figure is not None:
            with localcontext(EXACT):
                exact = cell.figure * (100 + percent) / 100
            figure = round_to(exact, rounding_unit, rounding_mode) if rounding_unit else tidy(exact)
            if to_number(figure) is None:
                message = _("A figure of “%(table)s” would become too large.")
                raise NotAllowed(message % {"table": pick(table.label, table.code)}, "percent")
            if figure != cell.figure:
                doubt = {"status": cell.status, "note": cell.note} if cell.status == "doubtful" else {}
                cell = Cell.model_validate({"key": cell.key, "figure": figure, **doubt})
        cells.append(cell)
    return cells


def tables_to_raise(draft: TariffVersion, table_codes: Collection[str] | None) -> list[RateTable]:
    """With no codes, the tables of amounts: raising the percentages on them too would count the rise twice."""
    tables = list(RateTable.objects.filter(version=draft))
    if table_codes is None:
        return [table for table in tables if table.unit == "money"]
    if unknown := set(table_codes) - {table.code for table in tables if table.unit != "class"}:
        raise NotAllowed(_("There is no table of figures “%(name)s”.") % {"name": min(unknown)}, "tables")
    return [table for table in tables if table.code in table_codes]


@act()
def raise_tables(
    draft: TariffVersion,
    table_codes: Collection[str] | None,
    percent: Decimal,
    rounding_unit: Decimal | None,
    rounding_mode: str,
    by: User | None,
    reason: str = "",
) -> int:
    """Raise the figures, or lower them by a negative percentage. Gives the number of cells that changed."""
    require_draft(draft, by)
    if percent <= -100:
        raise NotAllowed(_("A figure cannot fall by a hundred per cent or more."), "percent")
    reason = f"{reason or draft.purpose} ({signed_percent(percent)})"
    return sum(
        save_cells(table, raised_cells(part_of(table), percent, rounding_unit, rounding_mode), by, reason)
        for table in tables_to_raise(draft, table_codes)
    )

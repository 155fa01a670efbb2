"""The grid editor: a table as the decree prints it, with a box for each figure."""

import json
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from accounts.admin_access import change_reason, staff_member
from common.acts import NotAllowed, act
from common.forms import NumberField
from common.language import decimal_mark, editable_number, pick, show_number

from ..authoring.cells import BrokenShares, ChangedMeanwhile, enter_figures, labelled_table
from ..checks.findings import cell_name
from ..engine.arithmetic import to_number
from ..engine.shares import by_key, with_carried_marks, worked_out
from ..engine.spec import Cell, Table
from ..engine.spec.tables import Share
from ..entries import IMPOSSIBLE, MISSING, ClassName, Entry, Keys, WrittenShare, entry_of, worded_entry
from ..models import RateCell, RateTable
from ..models.tables import KEY_SEPARATOR, split_key
from ..sheets.entry_text import EntryText
from ..wording.layout import Grid
from ..wording.words import axis_label, carried_remarks, cell_remark, share_working
from .links import page_of
from .pages import may_edit, require_editable

CELLS_A_PAGE = 2000
Edits = dict[Keys, tuple[Entry, Entry]]


@dataclass
class Box:
    key: str
    name: str
    text: str
    # What the box held when the page was opened.
    saved: str
    status: str
    remark: str
    error: str
    picked: bool


def _in_thousands(figure: Decimal) -> str:
    """Spaces part the thousands. With a point, 12.500 less one digit would be read in silence as twelve and a half."""
    if abs(figure) < 1000:
        return editable_number(figure)
    return format(figure, ",f").replace(",", "\u00a0").replace(".", decimal_mark())


def _shown(entry: Entry, key: Keys, words: EntryText) -> str:
    written = words.written(entry, key, editable_number, by_label=True)
    return _in_thousands(written) if isinstance(written, Decimal) else written or ""


def _typed(text: str, key: Keys, table: Table, words: EntryText, mark: str) -> Entry:
    number = NumberField(mark=mark).to_python
    entry = worded_entry(text, table.unit == "class")
    if not isinstance(entry, WrittenShare):
        return entry or number(text.strip().removesuffix("%") if table.unit == "percent" else text)
    try:
        return words.share(entry, number(entry.percent) or Decimal(0), key)
    except ValueError as error:
        raise forms.ValidationError(str(error)) from None


def _stored(entry: Entry) -> Any:
    if isinstance(entry, Share):
        return entry.model_dump(mode="json")
    if isinstance(entry, ClassName):
        return [entry.name]
    return format(entry, "f") if isinstance(entry, Decimal) else entry or ""


def _restored(stored: Any) -> Entry:
    if isinstance(stored, dict):
        return Share.model_validate(stored)
    if isinstance(stored, list):
        return ClassName("".join(map(str, stored)))
    return stored if stored in (MISSING, IMPOSSIBLE) else to_number(stored)


def _loaded(request: HttpRequest) -> dict[Keys, Entry]:
    try:
        seen = json.loads(request.POST.get("loaded_state", ""))
        return {split_key(key): _restored(stored) for key, stored in seen.items()}
    except (ValueError, AttributeError, RecursionError):
        raise NotAllowed(_("The page was sent incomplete. Open it again.")) from None


class _Submission:
    """What was typed over what, and what is wrong with it."""

    def __init__(self, request: HttpRequest, table: Table) -> None:
        self.seen: dict[Keys, Entry] = {}
        self.typed: dict[Keys, str] = {}
        self.errors: dict[Keys, str] = {}
        self.edits: Edits = {}
        self.strays: list[str] = []
        self.words = EntryText(table)
        if request.method == "POST":
            self._read(request, table)

    def _read(self, request: HttpRequest, table: Table) -> None:
        # The language may have been switched in another tab since the page was drawn.
        mark = "," if request.POST.get("decimal_mark", decimal_mark()) == "," else "."
        headings = [{key.key for key in axis.keys} for axis in table.axes]
        for key, seen in _loaded(request).items():
            text = request.POST.get(f"cell:{KEY_SEPARATOR.join(key)}")
            if text is None:
                continue
            if len(key) != len(headings) or any(k not in known for k, known in zip(key, headings, strict=False)):
                if not self._is_as_seen(text, seen, table, mark):
                    self.strays.append(f"{' | '.join(key)} = {text}")
                continue
            try:
                if (entry := _typed(text, key, table, self.words, mark)) == seen:
                    continue
                self.edits[key] = seen, entry
            except forms.ValidationError as error:
                self.errors[key] = error.messages[0]
            self.seen[key] = seen
            self.typed[key] = text

    def _is_as_seen(self, text: str, seen: Entry, table: Table, mark: str) -> bool:
        """For a box whose headings are gone. A percentage there can no longer be told from what it was."""
        try:
            return not isinstance(seen, Share) and _typed(text, (), table, self.words, mark) == seen
        except forms.ValidationError:
            return False


def _save(request: HttpRequest, row: RateTable, table: Table, sent: _Submission) -> bool:
    if sent.strays:
        text = _("Nothing was saved: someone changed the table's headings, and these figures have no place: %(cells)s")
        messages.error(request, text % {"cells": "; ".join(sent.strays[:50])})
    elif sent.errors:
        messages.error(request, _("Nothing was saved. Mend the cells that are marked."))
    else:
        try:
            count = enter_figures(row, sent.edits, staff_member(request), change_reason(request))
        except ChangedMeanwhile as clash:
            now = {cell.key: entry_of(cell) for cell in table.cells}
            text = _("Someone else made it “%(figure)s”. Save again to replace that with yours.")
            for key in clash.keys:
                sent.seen[key] = now.get(key)
                sent.errors[key] = text % {"figure": _shown(now.get(key), key, sent.words)}
            messages.error(request, str(clash))
        except BrokenShares as broken:
            sent.errors |= broken.faults
            messages.error(request, _("Nothing was saved. Mend the cells that are marked."))
        else:
            messages.success(request, _("Saved. Cells changed: %(count)s.") % {"count": show_number(count)})
            return True
    return False


def grid_page(request: HttpRequest, row: RateTable) -> HttpResponse:
    if request.method != "POST":
        table = labelled_table(row)
        return _draw(request, row, table, _Submission(request, table))
    with act():
        require_editable(request, row.version)
        if not RateTable.objects.filter(pk=row.pk, code=row.code).exists():
            raise NotAllowed(_("Someone else removed or renamed this table. Nothing was saved."))
        table = labelled_table(row)
        sent = _Submission(request, table)
        if _save(request, row, table, sent):
            return redirect(f"{request.path}?page={_page(request, Grid(table), []).number}")
    return _draw(request, row, table, sent)


def _page(request: HttpRequest, grid: Grid, picked: list[Keys]) -> Any:
    pages = Paginator(grid.row_keys, max(CELLS_A_PAGE // max(len(grid.column_keys), 1), 1))
    if picked and len(picked[0]) == len(grid.table.axes) and "page" not in request.GET:
        side = tuple(key for key, axis in zip(picked[0], grid.table.axes, strict=True) if not axis.across)
        if side in grid.row_keys:
            return pages.page(grid.row_keys.index(side) // pages.per_page + 1)
    return pages.get_page(request.GET.get("page"))


def _draw(request: HttpRequest, row: RateTable, table: Table, sent: _Submission) -> HttpResponse:
    grid = Grid(table)
    picked = [split_key(key) for key in request.GET.getlist("cell")]
    page = _page(request, grid, picked)
    loaded = {}

    figures = by_key(worked_out(table))
    marked = by_key(with_carried_marks(worked_out(table)))

    def remark(cell: Cell) -> str:
        working = share_working(table, figures[cell.key], figures) if cell.share else ""
        return " ".join(filter(None, [working and f"{working}.", cell_remark(cell), *carried_remarks(cell, figures)]))

    def box(cell: Cell) -> Box:
        key = cell.key
        saved = sent.seen.get(cell.key, entry_of(cell))
        loaded[KEY_SEPARATOR.join(key)] = _stored(saved)
        shown = _shown(saved, key, sent.words)
        return Box(
            key=KEY_SEPARATOR.join(key),
            name=cell_name(table, key) or _("Figure"),
            text=sent.typed.get(key, shown),
            saved=shown,
            status=marked.get(key, cell).status,
            remark=remark(cell),
            error=sent.errors.get(key, ""),
            picked=key in picked,
        )

    rows = [(grid.row_labels(side), [box(grid.cell(side, top)) for top in grid.column_keys]) for side in page]
    faulty = [each for _labels, boxes in rows for each in boxes if each.error]
    context = {
        "title": pick(table.label, table.code),
        "lead": " · ".join(filter(None, [table.source, str(row.get_unit_display()), table.code])),
        "version": row.version,
        "table": row,
        "editable": may_edit(request, row.version),
        "side_headings": [axis_label(axis) for axis in grid.down],
        "header_rows": grid.header_rows(),
        "rows": rows,
        "faulty": faulty,
        "cursor": faulty[0].key if faulty else KEY_SEPARATOR.join(picked[0]) if picked else None,
        "page": page,
        "loaded_state": json.dumps(loaded),
        "decimal_mark": decimal_mark(),
        "reason": change_reason(request),
        "cell_url": page_of(RateCell, "add", table=row.pk),
    }
    return render(request, "admin/workbench/grid.html", context)

"""What differs between two versions' content."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import SequenceMatcher
from typing import Any

from django.db.models import Model
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.language import pick

from ..checks.findings import cell_name
from ..engine import Spec
from ..engine.arithmetic import EXACT, HUNDRED, round_to
from ..engine.spec import Cell, Part, Table
from ..entries import logged_entry
from ..models import TariffVersion
from ..storage import PARTS
from ..wording.prose.fields import field_words
from ..wording.prose.formulas import Vocabulary
from ..wording.prose.rules import sentence
from ..wording.words import cell_remark, quoted, share_words, signed_percent

MOST_CELLS_SHOWN = 1000


def percent_change(before: Decimal, after: Decimal) -> Decimal | None:
    if not before:
        return None
    return round_to(EXACT.divide(EXACT.multiply(after - before, HUNDRED), abs(before)), Decimal("0.01"), "half_up")


@dataclass(frozen=True)
class CellChange:
    table: Table
    before: Cell
    after: Cell

    @property
    def name(self) -> str:
        return cell_name(self.table, self.after.key) or _("Figure")

    @property
    def change(self) -> str:
        old = self.before.figure
        new = self.after.figure
        percent = percent_change(old, new) if old and new is not None and new != old else None
        return "" if percent is None else signed_percent(percent)

    @property
    def remarks(self) -> tuple[str, str]:
        return self._remark(self.before), self._remark(self.after)

    def _remark(self, cell: Cell) -> str:
        return ". ".join(filter(None, [share_words(self.table, cell), cell_remark(cell)]))


@dataclass(frozen=True)
class TableChange:
    label: str
    cells: list[CellChange]

    @property
    def shown(self) -> list[CellChange]:
        return self.cells[:MOST_CELLS_SHOWN]


@dataclass(frozen=True)
class RowChange:
    title: str
    verb: str
    # Each is a label, the text before and the text after. A rule's sentence comes first.
    lines: list[tuple[str, str, str]]


@dataclass
class Difference:
    rows: list[RowChange] = field(default_factory=list)
    tables: list[TableChange] = field(default_factory=list)

    def __bool__(self) -> bool:
        return bool(self.rows or self.tables)

    @property
    def cell_count(self) -> int:
        return sum(len(table.cells) for table in self.tables)

    def for_log(self) -> list[dict[str, Any]]:
        changes: list[dict[str, Any]] = []
        for row in self.rows:
            changes += [{"field": f"{row.title} · {label}", "from": old, "to": new} for label, old, new in row.lines]
        for table in self.tables:
            for cell in table.cells:
                figures = {"from": _figure(cell.before), "to": _figure(cell.after), "is_figure": True}
                changes.append({"field": f"{table.label} · {cell.name}", **figures})
        return changes


def _figure(cell: Cell) -> str:
    return cell.status if cell.status == "impossible" else logged_entry(cell)


def compare(before: Spec, after: Spec) -> Difference:
    difference = Difference()
    old_words = Vocabulary(before)
    new_words = Vocabulary(after)
    if lines := _lines(TariffVersion, before, after, old_words, new_words):
        difference.rows.append(RowChange(_("Settings"), _("Changed"), lines))
    for part in PARTS:
        difference.rows += _row_changes(part, old_words, new_words)
    for code in {**new_words.tables, **old_words.tables}:
        difference.tables += compare_tables(old_words.tables.get(code), new_words.tables.get(code))
    return difference


def _row_changes(part: str, old_words: Vocabulary, new_words: Vocabulary) -> Iterator[RowChange]:
    model = PARTS[part]
    olds = _by_identity(getattr(old_words.spec, part))
    news = _by_identity(getattr(new_words.spec, part))
    moved = _moved(list(olds), list(news))
    # A row whose code changed is removed and added, and only its code tells the two apart.
    may_be_renamed = olds.keys() - news.keys() and news.keys() - olds.keys()
    code_label = capfirst(str(model._meta.get_field("code").verbose_name))
    for identity in {**news, **olds}:
        old = olds.get(identity)
        new = news.get(identity)
        lines = _lines(model, old, new, old_words, new_words) if old != new else []
        sentences = sentence(old, old_words) if old else "", sentence(new, new_words) if new else ""
        if lines and sentences[0] != sentences[1]:
            lines.insert(0, (_("In words"), *sentences))
        if identity in moved or (part == "steps" and olds and not old):
            lines.append((_("Comes"), _place(olds, identity) if old else "", _place(news, identity)))
        if lines:
            verb = _("Changed") if old and new else _("Added") if new else _("Removed")
            title = f"{capfirst(str(model._meta.verbose_name))} {_name(new or old)}"
            yield RowChange(title, verb, [line for line in lines if may_be_renamed or line[0] != code_label])


def _name(row: Any) -> str:
    return quoted(pick(getattr(row, "label", None), row.code))


def _place(rows: dict[tuple[str, int], Any], identity: tuple[str, int]) -> str:
    """With its number too, because a row can move together with the one before it."""
    place = list(rows).index(identity)
    words = _("after %(row)s") % {"row": _name(list(rows.values())[place - 1])} if place else _("first")
    return _("%(place)s (number %(number)s)") % {"place": words, "number": place + 1}


def _by_identity(rows: Sequence[Any]) -> dict[tuple[str, int], Any]:
    """Two questions can share a code, so the second with that code is compared with the second."""
    seen: Counter[str] = Counter()
    identified = {}
    for row in rows:
        identified[row.code, seen[row.code]] = row
        seen[row.code] += 1
    return identified


def _moved(before: list[Any], after: list[Any]) -> set[Any]:
    blocks = SequenceMatcher(None, before, after, autojunk=False).get_matching_blocks()
    in_order = {identity for block in blocks for identity in before[block.a : block.a + block.size]}
    return {each for each in after if each in before and each not in in_order}


def _lines(
    model: type[Model], old: Part | None, new: Part | None, old_words: Vocabulary, new_words: Vocabulary
) -> list[tuple[str, str, str]]:
    """What is written decides whether a field changed. It is shown where the words would hide the change."""
    before = field_words(model, old) if old and new else stated_fields(model, old)
    after = field_words(model, new) if old and new else stated_fields(model, new)
    said_before = field_words(model, old, old_words) if old else {}
    said_after = field_words(model, new, new_words) if new else {}
    lines = []
    for label in {**after, **before}:
        written = before.get(label, ""), after.get(label, "")
        said = said_before.get(label, ""), said_after.get(label, "")
        if written[0] != written[1]:
            lines.append((label, *_without_shared_lines(*(said if said[0] != said[1] else written))))
    return lines


def stated_fields(model: type[Model], row: Part | None) -> dict[str, str]:
    """The fields that say something: those not left at their defaults."""
    if row is None:
        return {}
    required = {name: None for name, about in type(row).model_fields.items() if about.is_required()}
    defaults = field_words(model, type(row).model_construct(None, **required))
    return {label: text for label, text in field_words(model, row).items() if text and text != defaults.get(label)}


def _without_shared_lines(before: str, after: str) -> tuple[str, str]:
    """Of a long list of choices or headings, only those that differ."""
    old = before.splitlines()
    new = after.splitlines()
    shared = set(old) & set(new) if set(old) != set(new) else set()
    return "\n".join(line for line in old if line not in shared), "\n".join(line for line in new if line not in shared)


def compare_tables(before: Table | None, after: Table | None) -> Iterator[TableChange]:
    olds, news = ({cell.key: cell for cell in table.cells} if table else {} for table in (before, after))
    cells = []
    for key in {**news, **olds}:
        old = olds.get(key) or Cell(key=key)
        new = news.get(key) or Cell(key=key)
        if old != new and (table := after if key in news else before):
            cells.append(CellChange(table, old, new))
    if cells:
        yield TableChange(pick(cells[0].table.label, cells[0].table.code), cells)

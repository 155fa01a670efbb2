"""One category's fixed texts in one language, each worded once so that an answer only fills in its figures."""

from decimal import Decimal
from functools import cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from common.language import number_style, pick
from spreadsheets.notation import NumberStyle

from .engine.compiler import CompiledCategory
from .engine.kinds import result_name
from .engine.spec import Cell, Step, Table
from .engine.tables import CellName, Heading, Lookup
from .wording import answer_words, axis_label, cell_remark, key_label, say, share_working, table_figure


class HeadingWords(NamedTuple):
    position: int
    key: str
    whole: str
    axis: str
    heading: str


class QuestionWords(NamedTuple):
    label: str
    unit: str
    choices: dict[object, str]


class Phrasebook:
    """Make it and use it while its language is active: `phrasebook_of` sees to that."""

    def __init__(self, category: CompiledCategory) -> None:
        # Its parts and not the category itself, so that both are freed with a draft.
        self._rules, self._questions = category.program.rules, category.questions
        self._names_read = category.program.names_read
        self._numbers = number_style()
        self.category_label = pick(category.category.label, category.category.code)
        self.instead = _("%(figure)s instead of %(basis)s")
        self.share_of = _("%(share)s of %(basis)s")
        self.percent = _("%(figure)s%%")
        self._remarks: dict[tuple[str, tuple[str, ...]], str] = {}
        self.label = cache(self._label)
        self.headings = cache(self._headings)
        self.rate = cache(self._rate)
        self.working = cache(self._working)
        self.question = cache(self._question)
        self.value_names = cache(self._value_names)
        self.quantities = cache(self._quantities)

    def number(self, value: Decimal) -> str:
        """As `show_number` writes it."""
        text = str(value)
        if len(text) <= 3 and text.isdigit():
            return text
        return self._numbers.write(value)

    def remark(self, table: Table, cell: Cell) -> str:
        if (table.code, cell.key) not in self._remarks:
            self._remarks[table.code, cell.key] = f"{say(CellName(table, cell.key))}. {cell_remark(cell)}"
        return self._remarks[table.code, cell.key]

    def _label(self, number: int, item: str | None) -> str:
        rule = self._rules[number]
        label = pick(rule.label, rule.code or _("Rounding"))
        if isinstance(rule, Step) and item:
            return f"{label}: {answer_words(self._questions[rule.each].factor, [item])}"
        return label

    def _headings(self, lookup: Lookup, keys: tuple[str, ...]) -> list[HeadingWords]:
        """The headings of a cell, less those that the quote as a whole already says."""
        return [
            HeadingWords(position, key, say(Heading(axis, key)), axis_label(axis), key_label(axis, key))
            for position, (axis, key) in enumerate(zip(lookup.index.table.axes, keys, strict=True))
            if axis.name not in ("bound", "category")
        ]

    def _rate(self, lookup: Lookup, keys: tuple[str, ...]) -> str:
        figure = lookup.index.cells[keys].figure
        assert figure is not None
        return _("rate: %(figure)s") % {"figure": table_figure(lookup.index.table, figure)}

    def _working(self, lookup: Lookup, keys: tuple[str, ...]) -> str:
        return share_working(lookup.index.table, lookup.index.cells[keys], lookup.index.cells)

    def _question(self, code: str) -> QuestionWords:
        question = self._questions[code]
        factor = question.factor
        choices: dict[object, str] = {True: say(True), False: say(False)}
        choices |= {choice.code: pick(choice.label, choice.code) for choice in factor.choices}
        return QuestionWords(say(question.label), f" {factor.unit}".rstrip(), choices)

    def _value_names(self, number: int, lookup: Lookup) -> dict[str, str] | None:
        """What a table calls each value of a step, if one of its axes is looked up by that step."""
        rule = self._rules[number]
        name = result_name(rule) if isinstance(rule, Step) else rule.code
        for axis in lookup.index.table.axes:
            if axis.name == name:
                return {key.key: pick(key.label) for key in axis.keys if key.label}
        return None

    def _quantities(self, number: int) -> list[str]:
        """The questions that a step reads, of those that are answered with a number."""
        sizes = [code for code, question in self._questions.items() if question.factor.kind in ("whole", "number")]
        return [code for code in sizes if code in self._names_read[number]]


_books: WeakKeyDictionary[CompiledCategory, dict[tuple[str, NumberStyle], Phrasebook]] = WeakKeyDictionary()


def phrasebook_of(category: CompiledCategory) -> Phrasebook:
    books = _books.setdefault(category, {})
    reader = (get_language() or "", number_style())
    if reader not in books:
        books[reader] = Phrasebook(category)
    return books[reader]

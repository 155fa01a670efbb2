"""One category's texts in one language, each worded once so that an answer only fills in its amounts."""

from decimal import Decimal
from functools import cache, lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from common.language import chosen_number_style, number_style, pick
from spreadsheets.notation import NumberStyle

from ..engine.arithmetic import ONE, plain, round_to, tidy
from ..engine.compiler import CompiledCategory
from ..engine.kinds import PERCENTAGES, result_name
from ..engine.questions import Condition, Question
from ..engine.spec import Cell, Step, Table
from ..engine.tables import CellName, Heading, Lookup
from .answer_types import WordedAnswer, WordedLine
from .plausibility import has_range
from .words import answer_words, axis_label, cell_remark, key_label, say, share_working, table_figure

# Of texts that follow from a risk's own figures, which have no end.
MOST_REMEMBERED = 1000
_MOST_DECIMALS_IN_WORDS = 6
# No wording can hold it.
_GAP = "\0"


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


# A question, its default, its condition, and the finished entry of each answer if it is one of choices or of yes and
# no. Python unpacks a plain tuple faster than a named one.
ListedQuestion = tuple[Question, object, Condition | None, dict[object, WordedAnswer]]


class Phrasebook:
    """Make it and use it while its language is active: `phrasebook_of` sees to that.

    A figure is looked up by its text, because 7 and 7.0 are equal and are not written alike.
    """

    def __init__(self, category: CompiledCategory) -> None:
        # Its parts and not the category itself, so that both are freed with a draft.
        self._rules = category.program.rules
        self._questions = category.questions
        self._names_read = category.program.names_read
        self._numbers = number_style()
        self.category_label = pick(category.category.label, category.category.code)
        self._remarks: dict[tuple[str, tuple[str, ...]], str] = {}
        self.reads: dict[tuple[object, ...], str] = {}
        self.label = cache(self._label)
        self.blank_line = cache(self._blank_line)
        self.headings = cache(self._headings)
        self.rate = cache(self._rate)
        self.working = cache(self._working)
        self.question = cache(self._question)
        self.value_names = cache(self._value_names)
        self.quantities = cache(self._quantities)
        self.figure = lru_cache(MOST_REMEMBERED)(self._figure)
        self.operation = lru_cache(MOST_REMEMBERED)(self._operation)
        self.quantity = lru_cache(MOST_REMEMBERED)(self._quantity)
        self.listed = {code: self._listed(code) for code in self._questions}
        factors = (question.factor for question in self._questions.values())
        self.with_a_range = [factor for factor in factors if has_range(factor) or factor.kind == "records"]

    def number(self, value: Decimal) -> str:
        """As `show_number` writes it."""
        return self._numbers.write(value)

    def remark(self, table: Table, cell: Cell) -> str:
        if (table.code, cell.key) not in self._remarks:
            self._remarks[table.code, cell.key] = f"{say(CellName(table, cell.key))}. {cell_remark(cell)}"
        return self._remarks[table.code, cell.key]

    def _figure(self, written: str) -> str:
        """What a division left is cut short, and says so."""
        number = tidy(Decimal(written))
        if len(plain(number).partition(".")[2]) <= _MOST_DECIMALS_IN_WORDS:
            return self._numbers.write(number)
        return "≈" + self.number(tidy(round_to(number, ONE.scaleb(min(number.adjusted() - 3, -2)), "half_up")))

    def _operation(self, kind: str, written: str) -> list[str]:
        """What a step did with its figure, in the pieces that go around the amount that it did it to."""
        shown = self.figure(written.removeprefix("-") if kind == "adjustment" else written)
        if kind in ("minimum", "maximum"):
            words = _("%(figure)s instead of %(basis)s") % {"figure": shown, "basis": _GAP}
        elif kind == "coefficient":
            words = f"{_GAP} × {shown}"
        else:
            sign = "±" if kind == "adjustment" else "+" if kind in PERCENTAGES and Decimal(written) > 0 else ""
            share = sign + _("%(figure)s%%") % {"figure": shown}
            words = _("%(share)s of %(basis)s") % {"share": share, "basis": _GAP}
        return words.split(_GAP)

    def _label(self, number: int, item: str | None) -> str:
        rule = self._rules[number]
        label = pick(rule.label, rule.code or _("Rounding"))
        if isinstance(rule, Step) and item:
            return f"{label}: {answer_words(self._questions[rule.each].factor, [item])}"
        return label

    def _blank_line(self, number: int, item: str | None, reference: str) -> tuple[WordedLine, str]:
        """To be copied, and its rule's kind. `reference` is the decree's, for a step that cites nothing."""
        rule = self._rules[number]
        label = self.label(number, item)
        blank: WordedLine = {
            "code": rule.code or "rounding",
            "label": label,
            "amount": "0",
            "source": rule.source or reference,
        }
        return blank, rule.kind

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

    def _listed(self, code: str) -> ListedQuestion:
        question = self._questions[code]
        words = self.question(code)
        choices = words.choices if question.factor.kind in ("choice", "yes_no") else {}
        entries: dict[object, WordedAnswer] = {
            value: {"code": code, "label": words.label, "value": text} for value, text in choices.items()
        }
        return question, question.default, question.condition, entries

    def _quantity(self, code: str, written: str) -> WordedAnswer:
        """The entry of an answer that is a number, to be copied."""
        words = self.question(code)
        return {"code": code, "label": words.label, "value": self.number(Decimal(written)) + words.unit}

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


_books: WeakKeyDictionary[CompiledCategory, dict[tuple[str, NumberStyle | None], Phrasebook]] = WeakKeyDictionary()


def phrasebook_of(category: CompiledCategory) -> Phrasebook:
    books = _books.get(category) or _books.setdefault(category, {})
    reader = (get_language() or "", chosen_number_style())
    return books.get(reader) or books.setdefault(reader, Phrasebook(category))

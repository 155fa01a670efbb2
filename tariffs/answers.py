"""An outcome as the JSON answer of the rating contract, in the active language. See docs/rating.md."""

from decimal import Decimal, localcontext
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick, show_number

from .catalogue import Outcome
from .engine import Rating, Refusal
from .engine.arithmetic import ONE, RATING, plain, round_to, settled, tidy
from .engine.compiler import CompiledCategory
from .engine.explanation import Line, MarkedCell
from .engine.kinds import PERCENTAGES, result_name
from .engine.questions import Answers
from .engine.spec import Reading, Step
from .engine.tables import CellName, Read
from .engine.term import Term
from .phrasebook import Phrasebook, QuestionWords, phrasebook_of
from .plausibility import implausible_answers
from .wording import answer_words, say

Answer = dict[str, Any]
_MOST_DECIMALS_IN_WORDS = 6


def answer(outcome: Outcome) -> Answer:
    result, version = outcome.result, outcome.version
    origin = {"tariff": version.decree.code, "version": version.number, "hash": version.content_hash} if version else {}
    if isinstance(result, Refusal):
        return _refusal(result) | origin
    reference = version.decree.reference if version else ""
    category, book = result.category.category, phrasebook_of(result.category)
    lines = [_line(line, result, book, reference) for line in result.lines]
    return {
        "status": "ok",
        "currency": result.tariff.spec.currency,
        "minimum": plain(result.minimum),
        "maximum": None if result.maximum is None else plain(result.maximum),
        "levies": plain(result.levies),
        "total": plain(result.total),
        "statutory": None if (statutory := result.statutory) is None else plain(statutory),
        "period": category.period,
        "category": category.code,
        "category_label": book.category_label,
        "date": result.term.start.isoformat(),
        "until": result.term.until.isoformat(),
        "lines": _several_uses(result) + lines if result.compared else lines,
        "levy_lines": [_line(line, result, book, reference) for line in result.levy_lines],
        **_terms(result.terms, book),
        "warnings": [_warning(warning, book) for warning in result.warnings] + implausible_answers(result, reference),
        "answers": _answers(result, book),
        **origin,
    }


def _terms(terms: dict[str, Line], book: Phrasebook) -> Answer:
    values = {name: _term_value(line) for name, line in terms.items()}
    return {"terms": values, "term_lines": [_term(line, book) for line in terms.values()]}


def terms_of(category: CompiledCategory, answers: Answers, term: Term) -> Answer:
    """An answer's `terms` and `term_lines` alone, also for a risk that has no price."""
    with localcontext(RATING):
        return _terms(category.program.terms(dict(answers), term, (), None), phrasebook_of(category))


def _refusal(refusal: Refusal) -> Answer:
    refused = {"status": "refused", "reason": refusal.reason, "field": refusal.field, "message": say(refusal.message)}
    cell = refusal.message.values.get("cell")
    place = {"table": cell.table.code, "cell": list(cell.key)} if isinstance(cell, CellName) else {}
    return {**refused, "source": refusal.source, **place}


def _several_uses(rating: Rating) -> list[Answer]:
    compared = [f"{pick(other.category.label)}: {show_number(minimum)}" for other, minimum in rating.compared]
    label, source = _("The dearest of its uses applies"), rating.tariff.spec.several_uses_source
    return [
        {
            "code": "also",
            "label": label,
            "amount": "0",
            "source": source,
            "detail": "; ".join(compared),
            "value": pick(rating.category.category.label),
        }
    ]


def _line(line: Line, rating: Rating, book: Phrasebook, reference: str) -> Answer:
    rule = line.rule
    shown = {
        "code": rule.code or "rounding",
        "label": book.label(line.number, line.item),
        "amount": plain(line.amount),
        "source": rule.source or reference,
    }
    if line.maximum_amount is not None and line.role != "levy":
        shown["maximum_amount"] = plain(line.maximum_amount)
    details = []
    if line.role == "value":
        shown["value"] = _value_words(line, rating, book)
    elif rule.kind == "base":
        details = _inputs(line, rating, book)
    elif line.basis is not None and rule.kind != "rounding":
        details = [_operation(rule.kind, line.figure, line.basis, book)]
    for read in line.reads:
        if (words := _read(read, line, book)) and words not in details:
            details.append(words)
    shown["detail"] = "; ".join(details)
    return shown


def _value_words(line: Line, rating: Rating, book: Phrasebook) -> str:
    figure = line.figure
    if isinstance(figure, bool):
        return say(figure)
    written = plain(tidy(figure)) if isinstance(figure, Decimal) else figure
    for lookup, _cell, _values in rating.explanation.reads:
        if (names := book.value_names(line.number, lookup)) and written in names:
            return names[written]
    return _usable(Decimal(written), book) if isinstance(figure, Decimal) else figure


def _usable(number: Decimal, book: Phrasebook) -> str:
    """What a division left is cut short, and says so."""
    if -int(number.as_tuple().exponent) <= _MOST_DECIMALS_IN_WORDS:
        return book.number(number)
    return "≈" + book.number(tidy(round_to(number, ONE.scaleb(min(number.adjusted() - 3, -2)), "half_up")))


def _operation(kind: str, figure: Decimal, basis: Decimal, book: Phrasebook) -> str:
    shown = _usable(tidy(figure.copy_abs() if kind == "adjustment" else figure), book)
    of = _usable(tidy(basis), book)
    if kind in ("minimum", "maximum"):
        return book.instead % {"figure": shown, "basis": of}
    if kind == "coefficient":
        return f"{of} × {shown}"
    sign = "±" if kind == "adjustment" else "+" if kind in PERCENTAGES and figure > 0 else ""
    return book.share_of % {"share": sign + book.percent % {"figure": shown}, "basis": of}


def _inputs(line: Line, rating: Rating, book: Phrasebook) -> list[str]:
    """The quantities that an amount was multiplied by."""
    if not (codes := book.quantities(line.number)):
        return []
    in_reads = {axis.name for lookup, _cell, _values in line.reads for axis in lookup.index.table.axes}
    return [
        f"{book.question(code).label}: {_answer_words(book.question(code), rating.answers[code], book)}"
        for code in codes
        if code not in in_reads and code in rating.answers
    ]


def _read(read: Read, line: Line, book: Phrasebook) -> str:
    lookup, cell, values = read
    parts = []
    for position, key, whole, axis, heading in book.headings(lookup, cell.key):
        value = values[position]
        if isinstance(value, Decimal) and plain(value) != key:
            parts.append(f"{axis}: {_usable(tidy(value), book)} ({heading})")
        elif line.item is None or value != line.item:
            parts.append(whole)
    if cell.share:
        parts.append(book.working(lookup, cell.key))
    elif line.basis is None and cell.figure != line.figure and not isinstance(line.figure, str):
        parts.append(book.rate(lookup, cell.key))
    return "; ".join(parts)


def _term_value(line: Line) -> str | None:
    return None if line.figure is None else plain(settled(line.figure))


def _term(line: Line, book: Phrasebook) -> Answer:
    assert isinstance(line.rule, Step)
    rule = line.rule
    return {
        "code": result_name(rule),
        "label": book.label(line.number, None),
        "value": _term_value(line),
        "unit": rule.unit,
        "source": rule.source,
    }


def _warning(warning: MarkedCell | Reading, book: Phrasebook) -> Answer:
    if isinstance(warning, Reading):
        return {"kind": "reading", "reading": warning.code, "message": pick(warning.text), "source": warning.source}
    table, cell = warning.table, warning.cell
    return {
        "kind": cell.status,
        "table": table.code,
        "cell": list(cell.key),
        "message": book.remark(table, cell),
        "source": table.source,
    }


def _answer_words(question: QuestionWords, value: Any, book: Phrasebook) -> str:
    if isinstance(value, Decimal):
        return book.number(value) + question.unit
    return ", ".join(map(question.choices.__getitem__, value)) if isinstance(value, list) else question.choices[value]


def _answers(rating: Rating, book: Phrasebook) -> list[Answer]:
    """The answers that the premium rests on. A "no" that was only the default says nothing, and is left out."""
    shown, answers, questions = [], rating.answers, rating.category.questions
    for code, value in answers.items():
        question = questions[code]
        if value is False and not question.default:
            continue
        # An answer that differs from the default was kept because its question applies.
        if value == question.default and not question.applies(answers):
            continue
        if question.factor.kind != "records":
            words = book.question(code)
            shown.append({"code": code, "label": words.label, "value": _answer_words(words, value, book)})
            continue
        for number, record in enumerate(value, 1):
            fields = [field for field in question.fields.values() if field.factor.code in record]
            entry = "; ".join(f"{say(f.label)}: {answer_words(f.factor, record[f.factor.code])}" for f in fields)
            shown.append({"code": f"{code}.{number}", "label": f"{say(question.label)} {number}", "value": entry})
    return shown

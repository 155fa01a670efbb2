"""An outcome as the JSON answer of the rating contract, in the active language. See docs/programmers/rating.md."""

from collections.abc import Iterator
from decimal import Decimal, localcontext

from django.utils.translation import gettext as _

from common.language import pick, show_number

from ..catalogue import Outcome
from ..engine import Rating, Refusal
from ..engine.arithmetic import RATING, plain, settled
from ..engine.compiler import CompiledCategory
from ..engine.explanation import Line, MarkedCell
from ..engine.kinds import result_name
from ..engine.questions import Answers, Question, holds
from ..engine.spec import Reading, Step
from ..engine.tables import CellName
from ..engine.term import DaysOfCover
from .answer_types import Answer as Answer
from .answer_types import PricedAnswer, RefusedAnswer, TermsOfCover, WordedAnswer, WordedLine, WordedTerm, WordedWarning
from .phrasebook import Phrasebook, phrasebook_of
from .plausibility import implausible_answers, limit_passed
from .worded_lines import worded_lines
from .words import answer_words, say


def answer(outcome: Outcome) -> Answer:
    """A rating or a refusal as its JSON answer, in the active language."""
    result = outcome.result
    version = outcome.version
    shown: Answer
    if isinstance(result, Refusal):
        shown = _refusal(result)
    else:
        shown = _priced(result, version.decree.reference if version else "")
    if version:
        shown["tariff"] = version.decree.code
        shown["version"] = version.number
        shown["hash"] = version.content_hash
    return shown


def _priced(rating: Rating, reference: str) -> PricedAnswer:
    category = rating.category.category
    book = phrasebook_of(rating.category)
    explanation = rating.explanation
    lines = worded_lines(explanation.lines, rating, book, reference)
    warnings = [_warning(warning, book) for warning in explanation.warnings] if explanation.warnings else []
    shown: PricedAnswer = {
        "status": "ok",
        "currency": rating.tariff.spec.currency,
        "minimum": plain(rating.minimum),
        "maximum": None if rating.maximum is None else plain(rating.maximum),
        "levies": plain(rating.levies),
        "total": plain(rating.total),
        "statutory": None if (statutory := rating.statutory) is None else plain(statutory),
        "period": category.period,
        "category": category.code,
        "category_label": book.category_label,
        "date": rating.term.start.isoformat(),
        "until": rating.term.until.isoformat(),
        "lines": _several_uses(rating) + lines if rating.compared else lines,
        "levy_lines": worded_lines(explanation.levy_lines, rating, book, reference),
        "terms": {},
        "term_lines": [],
        "warnings": warnings + _implausible(rating, book, reference),
        "answers": _answers(rating, book),
    }
    if explanation.terms:
        cover = _terms(explanation.terms, book)
        shown["terms"] = cover["terms"]
        shown["term_lines"] = cover["term_lines"]
    return shown


def _terms(terms: dict[str, Line], book: Phrasebook) -> TermsOfCover:
    values = {name: _term_value(line) for name, line in terms.items()}
    return {"terms": values, "term_lines": [_term(line, book) for line in terms.values()]}


def terms_of(category: CompiledCategory, answers: Answers, term: DaysOfCover) -> TermsOfCover:
    """An answer's `terms` and `term_lines` alone, also for a risk that has no price."""
    with localcontext(RATING):
        return _terms(category.program.terms(dict(answers), term, (), None), phrasebook_of(category))


def _refusal(refusal: Refusal) -> RefusedAnswer:
    refused: RefusedAnswer = {
        "status": "refused",
        "reason": refusal.reason,
        "field": refusal.field,
        "message": say(refusal.message),
        "source": refusal.source,
    }
    if isinstance(cell := refusal.message.values.get("cell"), CellName):
        refused["table"] = cell.table.code
        refused["cell"] = list(cell.key)
    return refused


def _several_uses(rating: Rating) -> list[WordedLine]:
    compared = [f"{pick(other.category.label)}: {show_number(minimum)}" for other, minimum in rating.compared]
    label = _("The dearest of its uses applies")
    source = rating.tariff.spec.several_uses_source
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


def _term_value(line: Line) -> str | None:
    return None if line.figure is None else plain(settled(line.figure))


def _term(line: Line, book: Phrasebook) -> WordedTerm:
    assert isinstance(line.rule, Step)
    rule = line.rule
    return {
        "code": result_name(rule),
        "label": book.label(line.number, None),
        "value": _term_value(line),
        "unit": rule.unit,
        "source": rule.source,
    }


def _warning(warning: MarkedCell | Reading, book: Phrasebook) -> WordedWarning:
    if isinstance(warning, Reading):
        return {"kind": "reading", "reading": warning.code, "message": pick(warning.text), "source": warning.source}
    table = warning.table
    cell = warning.cell
    return {
        "kind": cell.status,
        "table": table.code,
        "cell": list(cell.key),
        "message": book.remark(table, cell),
        "source": table.source,
    }


def _implausible(rating: Rating, book: Phrasebook, reference: str) -> list[WordedWarning]:
    """Nearly every risk has no such answer, which a look at the few questions with a range shows."""
    answers = rating.answers
    for factor in book.with_a_range:
        value = answers.get(factor.code)
        if isinstance(value, list) or (value is not None and limit_passed(factor, value) is not None):
            return implausible_answers(rating, reference)
    return []


def _answers(rating: Rating, book: Phrasebook) -> list[WordedAnswer]:
    """The answers that the premium rests on. A "no" that was only the default says nothing, and is left out."""
    shown = []
    answers = rating.answers
    listed = book.listed
    for code, value in answers.items():
        question, default, condition, entries = listed[code]
        if value is False and not default:
            continue
        # An answer that differs from the default was kept because its question applies.
        if condition and value == default and not holds(condition, answers):
            continue
        if entries:
            shown.append(entries[value].copy())
        elif isinstance(value, Decimal):
            shown.append(book.quantity(code, str(value)).copy())
        elif question.factor.kind == "records":
            shown += _records(question, value)
        else:
            words = book.question(code)
            text = ", ".join(words.choices[each] for each in value) if isinstance(value, list) else value
            shown.append({"code": code, "label": words.label, "value": text})
    return shown


def _records(question: Question, records: list[Answers]) -> Iterator[WordedAnswer]:
    for number, record in enumerate(records, 1):
        fields = [field for field in question.fields.values() if field.factor.code in record]
        entry = "; ".join(f"{say(f.label)}: {answer_words(f.factor, record[f.factor.code])}" for f in fields)
        yield {"code": f"{question.factor.code}.{number}", "label": f"{say(question.label)} {number}", "value": entry}

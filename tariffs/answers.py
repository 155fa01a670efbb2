"""An outcome as the JSON answer of the rating contract, in the active language. See docs/rating.md."""

from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick, show_number

from .catalogue import Outcome
from .engine import Rating, Refusal
from .engine.arithmetic import plain, tidy
from .engine.explanation import Line, MarkedCell, settled
from .engine.program import PERCENTAGES, result_name
from .engine.spec import Reading, Scheme, Step
from .engine.tables import CellName, Heading
from .engine.trail import Read
from .wording import answer_words, axis_label, cell_remark, key_label, percentage, say, table_figure

Answer = dict[str, Any]


def answer(outcome: Outcome) -> Answer:
    result, version = outcome.result, outcome.version
    origin = {"tariff": version.decree.code, "version": version.number, "hash": version.content_hash} if version else {}
    if isinstance(result, Refusal):
        return _refusal(result) | origin
    reference = version.decree.reference if version else ""
    category = result.category.category
    return {
        "status": "ok",
        "currency": result.tariff.spec.currency,
        "minimum": plain(result.minimum),
        "maximum": None if result.maximum is None else plain(result.maximum),
        "levies": plain(result.levies),
        "period": category.period,
        "category": category.code,
        "category_label": pick(category.label, category.code),
        "date": result.term.start.isoformat(),
        "until": result.term.until.isoformat(),
        "lines": [*_several_uses(result), *(_line(line, result, reference) for line in result.lines)],
        "levy_lines": [_line(line, result, reference) for line in result.levy_lines],
        "terms": {name: _term_value(line) for name, line in result.terms.items()},
        "term_lines": [_term(line) for line in result.terms.values()],
        "warnings": [_warning(warning) for warning in result.warnings],
        "answers": _answers(result),
        **origin,
    }


def _refusal(refusal: Refusal) -> Answer:
    refused = {"status": "refused", "reason": refusal.reason, "field": refusal.field, "message": say(refusal.message)}
    cell = refusal.message.values.get("cell")
    place = {"table": cell.table.code, "cell": list(cell.key)} if isinstance(cell, CellName) else {}
    return {**refused, "source": refusal.source, **place}


def _several_uses(rating: Rating) -> list[Answer]:
    if not rating.compared:
        return []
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


def _line(line: Line, rating: Rating, reference: str) -> Answer:
    rule = line.rule
    label = pick(rule.label, rule.code or _("Rounding"))
    if isinstance(rule, Step) and line.item:
        label += ": " + answer_words(rating.category.questions[rule.each].factor, [line.item])
    shown = {
        "code": rule.code or "rounding",
        "label": label,
        "amount": plain(line.amount),
        "source": rule.source or reference,
    }
    if line.maximum_amount is not None and rule.kind not in ("levy", "fee"):
        shown["maximum_amount"] = plain(line.maximum_amount)
    if isinstance(rule, Scheme) or rule.kind == "value":
        shown["value"] = _value_words(line, rating)
    return shown | {"detail": "; ".join(filter(None, [_operation(line), *_inputs(line, rating), *_reads(line)]))}


def _value_words(line: Line, rating: Rating) -> str:
    name = result_name(line.rule) if isinstance(line.rule, Step) else line.rule.code
    axes = [axis for read in rating.low.reads for axis in read.lookup.index.table.axes if axis.name == name]
    if axes and not isinstance(line.figure, bool):
        return key_label(axes[0], line.figure)
    return say(tidy(line.figure) if isinstance(line.figure, Decimal) else line.figure)


def _operation(line: Line) -> str:
    kind = line.rule.kind
    if line.basis is None or kind == "rounding":
        return ""
    figures = {"figure": show_number(tidy(line.figure)), "basis": show_number(tidy(line.basis))}
    if kind in ("minimum", "maximum"):
        return _("%(figure)s instead of %(basis)s") % figures
    if kind == "coefficient":
        return f"{figures['basis']} × {figures['figure']}"
    share = percentage(tidy(abs(line.figure) if kind == "adjustment" else line.figure))
    sign = "±" if kind == "adjustment" else "+" if kind in PERCENTAGES and line.figure > 0 else ""
    return _("%(share)s of %(basis)s") % {"share": sign + share, "basis": figures["basis"]}


def _inputs(line: Line, rating: Rating) -> list[str]:
    """The quantities that an amount was multiplied by."""
    if line.rule.kind != "base":
        return []
    in_reads = {axis.name for read in line.reads for axis in read.lookup.index.table.axes}
    return [
        f"{say(question.label)}: {answer_words(question.factor, rating.answers[code])}"
        for code, question in rating.category.questions.items()
        if code in line.names_read - in_reads and isinstance(rating.answers.get(code), Decimal)
    ]


def _reads(line: Line) -> list[str]:
    return list(dict.fromkeys(_read(read, line) for read in line.reads))


def _read(read: Read, line: Line) -> str:
    table, headings = read.lookup.index.table, []
    for axis, key, value in zip(table.axes, read.cell.key, read.values, strict=True):
        if axis.name in ("bound", "category") or (line.item and value == line.item):
            continue
        words = say(Heading(axis, key))
        if isinstance(value, Decimal) and plain(value) != key:
            words = f"{axis_label(axis)}: {show_number(tidy(value))} ({key_label(axis, key)})"
        headings.append(words)
    if read.cell.figure is not None and read.cell.figure != line.figure and line.basis is None:
        headings.append(_("rate: %(figure)s") % {"figure": table_figure(table, read.cell.figure)})
    return "; ".join(headings)


def _term_value(line: Line) -> str | None:
    return None if line.figure is None else plain(settled(line.figure))


def _term(line: Line) -> Answer:
    assert isinstance(line.rule, Step)
    rule = line.rule
    label = pick(rule.label, rule.code)
    return {
        "code": result_name(rule),
        "label": label,
        "value": _term_value(line),
        "unit": rule.unit,
        "source": rule.source,
    }


def _warning(warning: MarkedCell | Reading) -> Answer:
    if isinstance(warning, Reading):
        return {"kind": "reading", "reading": warning.code, "message": pick(warning.text), "source": warning.source}
    table, cell = warning.table, warning.cell
    message = f"{say(CellName(table, cell.key))}. {cell_remark(cell)}"
    return {
        "kind": cell.status,
        "table": table.code,
        "cell": list(cell.key),
        "message": message,
        "source": table.source,
    }


def _answers(rating: Rating) -> list[Answer]:
    """The answers that the premium rests on. A "no" that was only the default says nothing, and is left out."""
    shown = []
    for code, question in rating.category.questions.items():
        value = rating.answers.get(code)
        if value is None or (value is False and not question.default) or not question.applies(rating.answers):
            continue
        if question.factor.kind != "records":
            shown.append({"code": code, "label": say(question.label), "value": answer_words(question.factor, value)})
            continue
        for number, record in enumerate(value, 1):
            fields = [field for field in question.fields.values() if field.factor.code in record]
            words = "; ".join(f"{say(f.label)}: {answer_words(f.factor, record[f.factor.code])}" for f in fields)
            shown.append({"code": f"{code}.{number}", "label": f"{say(question.label)} {number}", "value": words})
    return shown

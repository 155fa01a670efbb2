"""A part of a person's file, and the words that several parts share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from common.language import pick
from quotes.insured import ALL_DETAILS
from quotes.models import Quote
from tariffs.engine.questions import Question

from .person import Person

_OF_OBJECT = ("plate", "chassis", "ship_number", "description")


@dataclass
class Section:
    title: str
    headings: list[str]
    rows: list[list[Any]]


def role_label(role: str) -> str:
    return {"holder": _("Policyholder"), "owner": _("Owner"), "driver": _("Named driver")}[role]


def details_of(details: Mapping[str, Any], role: str) -> str:
    """That party's own, and not the other's."""
    own = (name for name in ALL_DETAILS if name.startswith(f"{role}_") and details.get(name))
    return "; ".join(f"{ALL_DETAILS[name][0]}: {details[name]}" for name in own)


def object_of(details: Mapping[str, Any]) -> str:
    return " · ".join(str(details[name]) for name in _OF_OBJECT if details.get(name))


def answers_of(quote: Quote, person: Person, role: str) -> str:
    """The holder gave the answers, and gets them all but other people's. A driver gets their own entry."""
    questions = quote.compiled_category.questions
    risk = quote.request.get("risk") or {}
    if role == "driver":
        risk = {code: value for code, value in risk.items() if code in questions and _identity_in(questions[code])}
    return "" if role == "owner" else "; ".join(_worded(questions, risk, person))


def _identity_in(group: Question) -> str | None:
    return next((code for code, question in group.fields.items() if question.factor.kind == "identity"), None)


def _worded(questions: Mapping[str, Question], answers: Mapping[str, Any], person: Person) -> Iterator[str]:
    for code, value in answers.items():
        if (question := questions.get(code)) is None or value is None:
            continue
        label = pick(question.factor.label, code)
        if question.fields:
            identity = _identity_in(question)
            for entry in value:
                if identity is None or person.has_number(str(entry.get(identity, ""))):
                    yield f"{label}: ({'; '.join(_worded(question.fields, entry, person))})"
        else:
            yield f"{label}: {', '.join(_word(question, each) for each in (value if type(value) is list else [value]))}"


def _word(question: Question, value: Any) -> str:
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    return next((pick(each.label, each.code) for each in question.factor.choices if each.code == value), str(value))

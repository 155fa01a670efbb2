"""The quote form: a category's questions, each shown only when it applies."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from common.forms import DayField
from common.language import pick
from tariffs.engine import Refusal, Tariff
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.lengths import UP_TO_A_YEAR, length_words, lengths_words
from tariffs.engine.messages import Refused
from tariffs.engine.questions import Answers, Question, holds, read_answers
from tariffs.engine.request import Request, Risk
from tariffs.engine.spec import Particular, Scheme
from tariffs.wording.words import say

from .growing import NUMBER_STYLE, GrowingForm, link_text
from .history import FieldGroup, HistoryFields, count_field
from .questions import MOST_RADIOS, as_answered, as_shown, question_field

__all__ = ["MOST_RADIOS", "SHOWN_CATEGORY", "RiskForm", "form_data"]

SHOWN_CATEGORY = "shown-category"
LENGTH = "cover-length"


class RiskForm(GrowingForm):
    """`request` is what the answers so far ask of the engine. With `dates`, the term is not asked.

    An `anonymous` form asks for nobody's identity number, which only a look-up in the register needs.
    """

    def __init__(
        self,
        data: QueryDict,
        tariff: Tariff,
        today: date,
        dates: Request | None = None,
        anonymous: bool = False,
    ) -> None:
        super().__init__(data)
        self.tariff = tariff
        self.anonymous = anonymous
        self.request: Request = {**dates} if dates else {}
        self.length_field = ""
        self.questions = [FieldGroup()]
        self.history = list[FieldGroup]()
        self._category_changed = data.get(SHOWN_CATEGORY) not in (None, self._categories_sent(data))
        self.hide(SHOWN_CATEGORY, self._categories_sent(data))
        categories = self._ask_categories()
        self.category = categories[0] if categories else None
        if dates is None:
            self._ask_term(today)
        self.request["risk"] = risk = Risk()
        for category in categories:
            self._ask_all(category.questions, risk)
        self.schemes = [rule for each in categories for rule in each.program.rules if isinstance(rule, Scheme)]
        if self.schemes and dates is None:
            history = HistoryFields(self, self.schemes, categories[0].program.bonus_malus)
            self.history = history.groups
            self.request["history"] = history.periods

    @property
    def particulars(self) -> list[Particular]:
        """What a policy on this risk would be asked to record. Nothing until the risk is complete."""
        with suppress(Refused):
            if self.category:
                answers = read_answers(self.category.questions, self.request["risk"])
                return [each for each, condition in self.category.particulars if holds(condition, answers)]
        return []

    @staticmethod
    def _categories_sent(data: QueryDict) -> str:
        return " ".join([*data.getlist("category"), *data.getlist("also")])

    def _ask_categories(self) -> list[CompiledCategory]:
        known = self.tariff.categories
        choices = [(code, pick(each.category.label, code)) for code, each in known.items()]
        field = forms.ChoiceField(label=_("Category"), choices=choices if len(choices) == 1 else [("", "—"), *choices])
        code = self.request["category"] = self.ask("category", field, choices[0][0] if len(choices) == 1 else None)
        if code is None:
            return []
        field.help_text = pick(known[code].category.help)
        if not self.tariff.spec.several_uses_source:
            return [known[code]]
        help_text = _("It pays the dearest of its categories (%(source)s).") % {
            "source": self.tariff.spec.several_uses_source
        }
        also = forms.MultipleChoiceField(
            label=_("Its other uses"), choices=choices, widget=forms.CheckboxSelectMultiple, help_text=help_text
        )
        others = self.request["also"] = [other for other in self.ask("also", also) or [] if other != code]
        return [known[each] for each in (code, *others)]

    def _ask_term(self, today: date) -> None:
        first = self.ask("date", DayField(label=_("First day of cover")), today)
        self.link["date"] = self.request["date"] = (first or today).isoformat()
        self.ask_length(first or today)

    def ask_length(self, starts: date) -> None:
        """A list where the category names its lengths one by one, and otherwise the last day."""
        lengths = self.category.lengths if self.category else UP_TO_A_YEAR
        by_last_day = {length.last_day(starts).isoformat(): length for length in lengths.fixed}
        if len(by_last_day) == len(lengths.entries) and self.data.get("until", "") in ("", *by_last_day):
            options = {f"{each.months}m" if each.months else f"{each.days}d": each for each in lengths.fixed}
            usual = by_last_day[self.data.get("until") or lengths.usual_last_day(starts).isoformat()]
            choices = [(key, say(length_words(length))) for key, length in options.items()]
            if self.data.get(LENGTH) not in options or self.data.get("until"):
                self.data[LENGTH] = next(key for key, length in options.items() if length == usual)
            chosen = options[self.ask(LENGTH, forms.ChoiceField(label=_("Length of cover"), choices=choices))]
            self.length_field = LENGTH
            last = chosen.last_day(starts)
        else:
            help_text = _("Empty means one year.")
            if lengths is not UP_TO_A_YEAR:
                facts = {"terms": say(lengths_words(lengths)), "day": say(lengths.usual_last_day(starts))}
                help_text = _("Allowed: %(terms)s. Empty means until %(day)s.") % facts
            field = DayField(label=_("Last day of cover"), help_text=help_text)
            self.length_field = "until"
            last = self.ask("until", field, needed=False)
        self.request["until"] = last.isoformat() if last else None

    def _ask_all(self, questions: Mapping[str, Question], given: Risk, path: str = "") -> None:
        answers = Answers(questions)
        for code, question in questions.items():
            applies = question.applies(answers)
            if applies and path + code not in self.fields:
                value = (
                    self._ask_records(question) if question.factor.kind == "records" else self._ask_one(question, path)
                )
                if value is not None:
                    given[code] = value
            with suppress(Refused):
                value = question.read(given[code]) if applies and code in given else question.default
                if value is not None:
                    answers[code] = value

    def _ask_one(self, question: Question, path: str) -> Any:
        factor = question.factor
        field = question_field(question)
        name = path + factor.code
        if factor.kind == "identity" and self.anonymous:
            return path.split(".")[1]
        # The id changes with the category, so that a live page replaces the field instead of keeping its state.
        field.widget.attrs["id"] = f"id_{self.request['category']}_{name}"
        if self._category_changed and isinstance(field, forms.ChoiceField) and factor.kind != "yes_no":
            kept = [code for code in self.data.getlist(name) if code in question.options]
            self.data.pop(name, None)
            if kept:
                self.data.setlist(name, kept)
        default = as_shown(question, question.default)
        if factor.kind == "list":
            # With every box unticked a browser sends nothing, which must not read as the default.
            default = None if f"{name}-shown" in self.data and not self._category_changed else default
            self.hide(f"{name}-shown", "1")
        self.questions[-1].names.append(name)
        value = as_answered(question, self.ask(name, field, default, needed=not factor.optional))
        if factor.kind == "identity":
            self.link.pop(name, None)
        return [] if factor.kind == "list" and value is None and question.default else value

    def _ask_records(self, question: Question) -> list[Risk] | None:
        code = question.factor.code
        label = say(question.label)
        fewest = 0 if question.factor.optional else 1
        self.questions[-1].names.append(code)
        count = self.ask(code, count_field(label, fewest, question.most_records), fewest) or fewest
        records: list[Risk] = [{} for _number in range(count)]
        for number, record in enumerate(records, 1):
            self.questions.append(FieldGroup(f"{label} {number}"))
            self._ask_all(question.fields, record, f"{code}.{number}.")
        self.questions.append(FieldGroup())
        return records or None

    def field_behind(self, refusal: Refusal) -> forms.BoundField | None:
        name = {"history": "history-years", "until": self.length_field}.get(refusal.field, refusal.field)
        return self[name] if name in self.fields else None


def form_data(request: Request) -> QueryDict:
    """What the form would send for a rating request, less its history."""
    data = QueryDict(mutable=True)
    data[NUMBER_STYLE] = "."
    answers = {
        **{key: request.get(key) for key in ("category", "also", "date", "until")},
        **(request.get("risk") or {}),
    }
    for code, value in answers.items():
        if isinstance(value, list) and value and isinstance(value[0], dict):
            data[code] = str(len(value))
            for number, record in enumerate(value, 1):
                for name, item in record.items():
                    _put(data, f"{code}.{number}.{name}", item)
        else:
            _put(data, code, value)
    return data


def _put(data: QueryDict, name: str, value: Any) -> None:
    if value is not None:
        data.setlist(name, value if isinstance(value, list) else ["false" if value is False else link_text(value)])

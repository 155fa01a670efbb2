"""The matching page's form. Which unknown values and missing answers it shows follows from the columns chosen."""

import hashlib
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _

from common.forms import DayField, NumberField
from common.language import pick
from quotes.forms.offer import detail_field
from spreadsheets import cell_text
from tariffs.engine.arithmetic import to_number

from .reading import Field, Matching, Survey, Vocabulary
from .reading.fields import NUMERIC
from .reading.matching import WORDED, categories_in, unknown_in
from .reading.names import name_key
from .reading.quantities import number_key
from .unit_choices import length_choices, unit_choices

MOST_UNKNOWN = 40
SAMPLES = 3
EMPTY = "(empty)"
_SETTABLE = ("date", "until", "holder_name", "holder_id", "holder_address")


@dataclass
class ColumnLine:
    header: str
    samples: list[str]
    field: forms.BoundField
    unit: forms.BoundField | None = None


class MatchingForm(forms.Form):
    data: QueryDict

    def __init__(self, survey: Survey, vocabulary: Vocabulary, matching: Matching, data: Any = None) -> None:
        super().__init__(None if data is None else data.copy())
        self.survey = survey
        self.vocabulary = vocabulary
        self.proposed = matching
        # Whether the columns just chosen raise a question that the user has not yet seen.
        self.has_news = False
        self._shown = set(self.data.get("shown", "").split())
        self.lines = []
        self.columns = []
        choices = self._field_choices()
        for index, header in enumerate(survey.headers):
            name = f"column-{index}"
            field = forms.ChoiceField(label=header, choices=choices, required=False)
            chosen = self._ask(name, field, matching.columns[index])
            self.columns.append(chosen if chosen in vocabulary.fields else "")
            self.lines.append(ColumnLine(header, survey.values[index][:SAMPLES], self[name], self._ask_unit(index)))
        self.doubts = self._ask_confirmations()
        self._unknown: dict[str, tuple[str, str]] = {}
        self.unknown = [group for code in dict.fromkeys(self.columns) if code and (group := self._ask_unknown(code))]
        self.missing: list[forms.BoundField] = []
        self.optional: list[forms.BoundField] = []
        self._ask_values()
        self._ask_spelling()

    def matching(self) -> Matching:
        values = self.cleaned_data
        translations = {c: dict(words) for c, words in self.proposed.translations.items()}
        for name, (code, key) in self._unknown.items():
            words = translations.setdefault(code, {})
            words.pop(key, None)
            if values[name] not in ("", None):
                words[key] = "" if values[name] == EMPTY else cell_text(values[name])
        texts = {name.removeprefix("set-"): _text(value) for name, value in values.items() if name.startswith("set-")}
        spelling = (values["decimal_mark"] or None, values["date_order"] or None)
        places = range(len(self.columns))
        units = [values.get(f"unit-{index}", "") for index in places]
        confirmed = [index for index in places if values.get(f"confirm-{index}")]
        set_values = {code: text for code, text in texts.items() if text}
        return Matching(self.columns, translations, set_values, *spelling, units, confirmed)

    def _ask(self, name: str, field: forms.Field, initial: Any, urgent: bool = False) -> Any:
        self.fields[name] = field
        self.initial[name] = initial
        field.required = False
        field.needed = True  # type: ignore[attr-defined]
        if not self.is_bound:
            return initial
        # Ticks that are all off are not sent, so the page also lists the fields that it showed.
        if name not in self.data and name not in self._shown:
            self.data.setlist(name, initial if isinstance(initial, list) else [initial])
            self.has_news |= urgent and not initial
        return self.data.get(name)

    def _field_choices(self) -> list[Any]:
        fields = self.vocabulary.fields.values()
        groups = []
        labels = [each.label for each in fields]
        for group, title in (("cover", _("The cover")), ("risk", _("The risk")), ("filing", _("For filing"))):
            named = [
                (f.code, f.label if labels.count(f.label) == 1 else f"{f.label} ({f.code})")
                for f in fields
                if f.group == group
            ]
            groups.append((title, named))
        return [("", _("Nothing: pass it through")), *groups]

    def _ask_unit(self, index: int) -> forms.BoundField | None:
        target = self.vocabulary.fields.get(self.columns[index])
        name = f"unit-{index}"
        if target is None or not (target.kind == "length" or (target.kind in NUMERIC and target.measure.unit)):
            return None
        heading = self.survey.headings[index]
        choices = length_choices(heading) if target.kind == "length" else unit_choices(target.measure, heading)
        label = _("Unit of “%(column)s”") % {"column": self.survey.headers[index]}
        field = forms.ChoiceField(label=label, choices=choices, widget=forms.Select({"aria-label": label}))
        stated = self.proposed.unit_of(index)
        # A unit that was chosen for what the column held before says nothing of what it holds now.
        if self.data.get(name, "") not in dict(choices):
            self.data[name] = ""
            self.has_news = True
        self._ask(name, field, stated if stated in dict(choices) else "")
        return self[name]

    def _ask_confirmations(self) -> list[tuple[str, forms.BoundField]]:
        messages: dict[int, list[str]] = {}
        for doubt in self.survey.doubts:
            index = doubt["column"]
            name = f"confirm-{doubt['column']}"
            if self.columns[index] == doubt["matched"]:
                label = _("The figures in “%(column)s” are right") % {"column": self.survey.headers[index]}
                self._ask(name, forms.BooleanField(label=label), index in self.proposed.confirmed)
                messages.setdefault(index, []).append(doubt["message"])
        return [(" ".join(texts), self[f"confirm-{index}"]) for index, texts in messages.items()]

    def _values_of(self, code: str) -> list[str]:
        columns = zip(self.columns, self.survey.values, strict=True)
        return [value for chosen, values in columns if chosen == code for value in values]

    def _ask_unknown(self, code: str) -> tuple[str, list[forms.BoundField]] | None:
        """A value that has a translation is shown even if it is known without it, since the translation is used."""
        target = self.vocabulary.fields[code]
        asked = []
        if target.kind not in (*WORDED, *NUMERIC):
            return None
        key_of = number_key if target.kind in NUMERIC else name_key
        translations = self.proposed.translations.get(code, {})
        values = self._values_of(code)
        unknown = {key_of(value): value for value in values if key_of(value) in translations}
        unknown |= {key_of(text): text for value in values for text in unknown_in(target, value)}
        for key, text in list(unknown.items())[:MOST_UNKNOWN]:
            name = "word-" + hashlib.sha256(f"{code} {key}".encode()).hexdigest()[:16]
            field, initial = _translation_field(target, f"“{text}”", translations.get(key))
            self._ask(name, field, initial, urgent=target.kind in WORDED)
            self._unknown[name] = code, key
            asked.append(self[name])
        return (_with_unit(target), asked) if asked else None

    def _ask_values(self) -> None:
        """A question is `missing` when a category in the file always needs it, and has no column."""
        fields = self.vocabulary.fields
        latest = self.vocabulary.latest
        gaps = {code for code, gap in zip(self.columns, self.survey.gaps, strict=True) if gap}
        needs_category = len(latest.categories) > 1 and ("category" in gaps or "category" not in self.columns)
        categories = categories_in(self.survey, self.columns, self.vocabulary)
        categories |= {self[name].value() for name, (code, _key) in self._unknown.items() if code == "category"}
        if needs_category:
            categories.add(self._ask_value(fields["category"], needed=True))
        elif len(latest.categories) == 1:
            categories |= set(latest.categories)
        for code in _SETTABLE:
            if code not in self.columns and fields[code].group != "risk":
                self._ask_value(fields[code], needed=False)
        in_file = [category for code, category in latest.categories.items() if code in categories]
        fed = {code.split(".")[0] for code in self.columns}
        for code, target in fields.items():
            questions = [category.questions[code] for category in in_file if code in category.questions]
            if questions and target.group == "risk" and (code not in fed or code in gaps):
                always = any(q.default is None and not (q.factor.when or q.factor.optional) for q in questions)
                self._ask_value(target, needed=always and code not in fed)

    def _ask_value(self, target: Field, needed: bool) -> Any:
        name = f"set-{target.code}"
        text = self.proposed.values.get(target.code, "")
        field = _value_field(target)
        initial: Any = Decimal(text) if text and isinstance(field, NumberField) else text
        if isinstance(field, forms.MultipleChoiceField):
            initial = text.split()
        value = self._ask(name, field, initial, urgent=needed)
        (self.missing if needed or text else self.optional).append(self[name])
        return value

    def _ask_spelling(self) -> None:
        unstated = ("", _("Work it out from the file"))
        marks = [unstated, (",", _("Comma: 1.234,5")), (".", _("Point: 1,234.5"))]
        orders = [
            unstated,
            ("dmy", _("Day, month, year")),
            ("mdy", _("Month, day, year")),
            ("ymd", _("Year, month, day")),
        ]
        self._ask("decimal_mark", forms.ChoiceField(label=_("Decimal mark"), choices=marks), self.proposed.decimal_mark)
        self._ask("date_order", forms.ChoiceField(label=_("Order in dates"), choices=orders), self.proposed.date_order)


def _options(target: Field) -> list[tuple[str, str]]:
    if target.kind in ("yes_no", "tick"):
        return [("yes", _("Yes")), ("no", _("No"))]
    labels = {code: pick(option.label, code) for code, option in target.options.items()}
    # A numbered category is better known by its number than by its name.
    numbered = target.kind == "category"
    return [(code, f"{code} · {label}" if numbered and code[0].isdigit() else label) for code, label in labels.items()]


def _translation_field(target: Field, label: str, known: str | None) -> tuple[forms.Field, Any]:
    """The field, and its first value."""
    if target.kind in NUMERIC:
        return NumberField(label=label), to_number(known) if known else ""
    choices = [("", _("Unknown: refuse its rows")), *_options(target), (EMPTY, _("The same as an empty cell"))]
    initial = EMPTY if known == "" else known if known in dict(choices) else ""
    return forms.ChoiceField(label=label, choices=choices), initial


def _with_unit(target: Field) -> str:
    return f"{target.label} ({target.measure.unit})" if target.measure.unit else target.label


def _value_field(target: Field) -> forms.Field:
    if target.kind == "list":
        return forms.MultipleChoiceField(
            label=target.label, choices=_options(target), widget=forms.CheckboxSelectMultiple
        )
    if target.kind in WORDED:
        return forms.ChoiceField(label=target.label, choices=[("", "—"), *_options(target)])
    if target.kind == "date":
        return DayField(label=target.label)
    if target.kind == "text":
        return detail_field(target.code)
    return NumberField(label=_with_unit(target))


def _text(value: Any) -> str:
    """As a cell would hold it. A fourth decimal keeps 1.250 from being taken for thousands."""
    if isinstance(value, Decimal) and value.as_tuple().exponent == -3:
        return f"{value}0"
    return " ".join(value) if isinstance(value, list) else cell_text(value)

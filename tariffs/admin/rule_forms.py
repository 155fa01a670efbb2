"""The forms of questions, steps and the other rules. Each kind of row shows only the fields that it uses."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.forms import DayField, NumberField
from common.language import editable_number
from common.typed_formulas import TypedFormulaField
from spreadsheets import ValueProblem, read_yes_no

from ..checks.usage import increase_problem
from ..engine import Problem
from ..engine.arithmetic import to_number
from ..engine.carrying import CARRIED
from ..engine.covers import FIGURES
from ..engine.kinds import ON_TOP, PERCENTAGES, PREMIUM_KINDS, WITH_BASIS, WITHOUT_AMOUNT, result_name
from ..engine.spec import Choice
from ..engine.spec.questions import CLAIM
from ..engine.spec.schemes import YEAR_DAYS
from ..models import Cause, Damage, Surcharge
from ..models.rules import IN_PERCENT, PeriodOf, StepKind
from ..storage import part_of, write_choices
from .composer import composer_data
from .lines import LinesField, choice_lines, read_choices
from .row_form import RowForm, labelled

_NUMBERS = ("whole", "number")
_VERDICTS = ("refusal", "warning")


def _all_but(*kinds: str) -> tuple[str, ...]:
    return tuple(kind for kind in StepKind.values if kind not in kinds)


def _yes_and_no() -> dict[str, str]:
    return {"yes": gettext("yes"), "no": gettext("no")}


def _as_yes_or_no(typed: str) -> str:
    """The site may be in a language whose words `read_yes_no` does not know."""
    codes = {word: code for code, word in _yes_and_no().items()}
    return codes.get(typed) or ("yes" if read_yes_no(typed) else "no")


def _first_closing_levy(steps: list[Any]) -> int:
    """The place of the first levy or fee after the last step that changes the premium, or else the end."""
    priced = max((place for place, step in enumerate(steps) if step.kind in PREMIUM_KINDS), default=0)
    return next((place for place in range(priced, len(steps)) if steps[place].kind in ON_TOP), len(steps))


class FormulaField(TypedFormulaField):
    def __init__(self, composer: str, **kwargs: Any) -> None:
        attributes = {"rows": 1, "class": "formula", "spellcheck": "false", "data-composer": composer or False}
        super().__init__(required=False, max_length=2000, widget=forms.Textarea(attributes), **kwargs)


class FormulaForm(RowForm):
    in_step = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, composer in (("when", "condition"), ("amount", "amount"), ("applies_to", "amount")):
            if plain := self.fields.get(name):
                self.fields[name] = FormulaField(composer, label=plain.label, help_text=plain.help_text)

    def composer(self) -> dict[str, Any]:
        return composer_data(self.spec, self.in_step)


class QuestionForm(FormulaForm):
    kinds_using = {
        "choices": ("choice", "list"),
        "unit": _NUMBERS,
        "minimum": _NUMBERS,
        "plausible_from": _NUMBERS,
        "plausible_to": _NUMBERS,
        "maximum": (*_NUMBERS, "records"),
        "default": (*_NUMBERS, "yes_no", "choice", "list"),
    }
    choices = LinesField(
        label=_("Choices"),
        help_text=_(
            "One on each line, such as: Private car. To set its code or its three labels, write: "
            "code | English | Español | Português. Three more columns hold its synonyms."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["choices"].needed = True  # type: ignore[attr-defined]
        if self.instance.pk:
            self.initial["choices"] = choice_lines(part_of(self.instance).choices)
        groups = labelled(factor for factor in self.spec.factors if factor.kind == "records")
        self.offer("parent", [(CLAIM, _("Claims")), *groups])
        if self.instance.kind in _NUMBERS and (default := to_number(self.instance.default)) is not None:
            self.initial["default"] = editable_number(default)
        if self.instance.kind == "yes_no":
            self.initial["default"] = _yes_and_no().get(self.instance.default, self.instance.default)
        hint = gettext("A number such as %(number)s, the code of a choice, or “%(yes)s” for a box that starts ticked.")
        self.fields["default"].help_text = hint % {"number": editable_number(Decimal("1.5")), **_yes_and_no()}

    def unused_value(self, name: str) -> Any:
        return "" if name == "choices" else super().unused_value(name)

    def clean(self) -> dict[str, Any]:
        self.cleaned_data = cleaned = super().clean()
        if cleaned.get("kind") in _NUMBERS and cleaned.get("default"):
            try:
                cleaned["default"] = format(NumberField().clean(cleaned["default"]), "f")
            except forms.ValidationError as error:
                self.add_error("default", error)
        if cleaned.get("kind") == "yes_no" and cleaned.get("default"):
            try:
                cleaned["default"] = _as_yes_or_no(cleaned["default"])
            except ValueProblem as problem:
                self.add_error("default", str(problem))
        self.listed: tuple[Choice, ...] = ()
        try:
            self.listed = read_choices(cleaned.get("choices", ""))
        except forms.ValidationError as error:
            self.add_error("choices", error)
        return cleaned

    def content(self) -> Any:
        return super().content().model_copy(update={"choices": self.listed})

    def save_the_rest(self) -> None:
        write_choices(self.instance, self.listed)
        super().save_the_rest()


class StepForm(FormulaForm):
    in_step = True
    kinds_using = {
        "amount": _all_but(*WITHOUT_AMOUNT),
        "applies_to": WITH_BASIS,
        "stack": PERCENTAGES,
        "sets": ("value", "term"),
        "each": _all_but("value", "term", "rounding"),
        "rounding_unit": _all_but(*_VERDICTS),
        "rounding_mode": _all_but(*_VERDICTS),
        "on_maximum": ("levy",),
        "hidden": ("value",),
        "unit": ("term", "value"),
        "reason": ("refusal",),
        "field": ("refusal",),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("amount", "label", "source"):
            self.fields[name].needed = True  # type: ignore[attr-defined]
        self.fields["amount"].help_text = _("For a percentage, only its number: 20 means 20%.")
        self.fields["kind"].initial = None if isinstance(self.instance, Surcharge) else StepKind.BASE
        if isinstance(self.instance, Surcharge):
            self.fields["kind"].choices = [(kind.value, kind.label) for kind in Surcharge.KINDS]  # type: ignore[attr-defined]
        others = {"category": _("Category"), "date": _("First day"), "until": _("Last day")}
        self.offer("field", [*labelled(self.spec.factors), *others.items(), ("history", _("Claims history"))])
        self.offer("each", labelled(factor for factor in self.spec.factors if factor.kind == "list"))
        self.offer("reading", [(each.code, f"{each.source} ({each.code})") for each in self.spec.readings])

    def last_place_label(self) -> str:
        if self.old_code or _first_closing_levy(self.siblings) == len(self.siblings):
            return super().last_place_label()
        return gettext("last, but before the levies if it changes the premium")

    def last_place(self, others: list[Any]) -> int:
        is_new = not self.old_code
        return _first_closing_levy(others) if is_new and self.instance.kind in PREMIUM_KINDS else len(others)

    def clean(self) -> dict[str, Any]:
        self.cleaned_data = cleaned = super().clean()
        if cleaned.get("kind") in IN_PERCENT and (amount := cleaned.get("amount", "")).endswith("%"):
            figure = amount[:-1].strip()
            cleaned["amount"] = amount if to_number(figure) is None else figure
        if not (cleaned.get("label") or cleaned.get("hidden") or self.instance.pk or cleaned.get("kind") == "warning"):
            self.add_error("label", self.fields["label"].error_messages["required"])
        return cleaned


class SchemeForm(RowForm):
    _CARRIED = ("carried_coefficient",)
    kinds_using = {
        "periods": ("claim_count", "loss_ratio"),
        "carry_above": ("loss_ratio",),
        "start_class": ("class_matrix", "formula"),
        "formula": ("formula",),
        "period_of": ("claim_count",),
        "table": ("class_matrix",),
        "least_days": ("claim_free_periods", *CARRIED),
        **dict.fromkeys(("start", "moves", "moved_on"), CARRIED),
        **dict.fromkeys(("claim_free_factor", "claim_factor", "round_once"), _CARRIED),
        **dict.fromkeys(("floor", "ceiling"), ("formula", *_CARRIED)),
        **dict.fromkeys(("rounding_unit", "rounding_mode"), ("loss_ratio", "formula", *_CARRIED)),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        plain = self.fields["formula"]
        self.fields["formula"] = FormulaField("", label=plain.label, help_text=plain.help_text)
        for name in ("formula", "counts_when"):
            plain = self.fields[name]
            self.fields[name] = FormulaField("", label=plain.label, help_text=plain.help_text)
        self.offer("causes", Cause.choices, several=True)
        self.offer("table", labelled(self.spec.tables))
        for name in ("table", "start", "claim_free_factor", "claim_factor", "source"):
            self.fields[name].needed = True  # type: ignore[attr-defined]
        self.fields["period_of"].required = self.fields["least_days"].required = False
        self.offer("moves", labelled(table for table in self.spec.tables if len(table.axes) == 1))
        self.fields["moved_on"] = DayField(
            label=self.fields["moved_on"].label, required=False, help_text=_("Empty means this version's first day.")
        )
        if not self.instance.pk:
            self.initial["round_once"] = True
        self.fields["table"].help_text = _(
            "Enter it first under Rate tables, with classes as rows, numbers of claims as columns, "
            "and the next class in each cell."
        )

    def clean_least_days(self) -> int:
        return int(self.cleaned_data["least_days"] or YEAR_DAYS)

    def clean_moved_on(self) -> str:
        return str(self.cleaned_data["moved_on"] or self.version.valid_from) if self.data.get("moves") else ""

    def clean_period_of(self) -> str:
        return str(self.cleaned_data["period_of"] or PeriodOf.ACCIDENT)


class CoverForm(FormulaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in FIGURES:
            plain = self.fields[name]
            self.fields[name] = FormulaField("", label=plain.label, help_text=plain.help_text)
        terms = dict.fromkeys(result_name(step) for step in self.spec.steps if step.kind == "term")
        if terms:
            known = _("A figure, or a formula on the answers and these terms: %(terms)s.")
            self.fields["person_limit"].help_text = known % {"terms": ", ".join(terms)}
        self.fields["source"].needed = True  # type: ignore[attr-defined]
        self.offer("damages", Damage.choices, several=True)
        self.offer("each", labelled(factor for factor in self.spec.factors if factor.kind == "list"))


class PolicyRuleForm(FormulaForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        numbers = labelled(factor for factor in self.spec.factors if factor.kind in _NUMBERS)
        terms = [(step.sets or step.code, labelled([step])[0][1]) for step in self.spec.steps if step.kind == "term"]
        self.offer("figure_from", numbers + terms)

    def own_problems(self, content: Any) -> list[Problem]:
        return list(filter(None, [increase_problem(content, self.spec)]))

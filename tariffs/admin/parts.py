"""The rows of a version, other than its tables."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.text import Truncator
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.language import pick, show_money

from .. import models
from ..wording.prose.formulas import Vocabulary
from .base import RowAdmin, sections
from .rule_forms import CoverForm, FormulaForm, PolicyRuleForm, QuestionForm, SchemeForm, StepForm
from .text_forms import ClauseForm, ExampleForm

_PLACE = ["code", "after"]
_ROUNDING = ["rounding_unit", "rounding_mode"]
_LONGEST_SUMMARY = 200


@admin.register(models.Category)
class CategoryAdmin(RowAdmin):
    purpose = _("What is quoted, such as private cars or lorries.")
    fieldsets = sections(["label", "source", "object_kind", "period", "terms"], ["help", *_PLACE])

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        return ", ".join(filter(None, [obj.get_object_kind_display(), obj.get_period_display(), obj.terms]))


@admin.register(models.Factor)
class QuestionAdmin(RowAdmin):
    purpose = _("What the quote form asks, such as the engine's power or the use.")
    form = QuestionForm
    fieldsets = sections(
        ["label", "kind", "choices", "unit", "minimum", "maximum", "default", "categories", "source"],
        ["when", "optional", "plausible_from", "plausible_to", "help", "synonyms", "parent", *_PLACE],
    )

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        choices = Truncator(", ".join(map(str, obj.choices.all()))).chars(_LONGEST_SUMMARY)
        asked = gettext("Only when %(condition)s.") % {"condition": vocabulary.condition(obj.when)} if obj.when else ""
        return f"{obj.get_kind_display()}{': ' if choices else ''}{choices}. {asked}"


@admin.register(models.Step)
class StepAdmin(RowAdmin):
    purpose = _("The calculation, from the top down. Each step is one line of the explanation.")
    form = StepForm
    fieldsets = sections(
        ["kind", "label", "amount", "applies_to", "unit", "reason", "field", "when", "categories", "source", "after"],
        [*_ROUNDING, "stack", "on_maximum", "sets", "hidden", "each", "reading", "code"],
    )


@admin.register(models.Surcharge)
class SurchargeAdmin(StepAdmin):
    purpose = _("The steps that add or take off a percentage.")
    fieldsets = sections(
        ["kind", "label", "amount", "when", "categories", "source", "after"], ["stack", "applies_to", "code"]
    )

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).filter(kind__in=models.Surcharge.KINDS)


@admin.register(models.BonusMalusScheme)
class SchemeAdmin(RowAdmin):
    purpose = _("Turns the claims history into a number or a class, which a table or a step then uses.")
    form = SchemeForm
    fieldsets = sections(
        [
            *[
                "label",
                "kind",
                "periods",
                "carry_above",
                "start",
                "start_class",
                "table",
                "claim_free_factor",
                "claim_factor",
            ],
            *[
                "formula",
                "floor",
                "ceiling",
                *_ROUNDING,
                "round_once",
                "causes",
                "paid_only",
                "counts_when",
                "categories",
                "source",
            ],
        ],
        ["least_days", "moves", "moved_on", "period_of", "hidden", *_PLACE],
    )


@admin.register(models.Coverage)
class CoverAdmin(RowAdmin):
    purpose = _("What a claim pays, to whom, and within which limits.")
    form = CoverForm
    fieldsets = sections(
        [
            *["label", "text", "damages", "payee", "person_limit", "accident_limit", "term_limit", "deductible"],
            *["when", "categories", "source"],
        ],
        [
            *["once_a_person", "limit_group", "each", "deductible_basis", "coinsurance"],
            *["insured_value", "total_loss", "total_loss_only", "depreciation", *_PLACE],
        ],
    )


@admin.register(models.PolicyRule)
class PolicyRuleAdmin(RowAdmin):
    purpose = _("What happens after the quote: notices, refunds, renewal and recourse.")
    form = PolicyRuleForm
    fieldsets = sections(["kind", "label", "figure", "figure_from", "subject", "when", "categories", "source"], _PLACE)


@admin.register(models.Particular)
class ParticularAdmin(RowAdmin):
    purpose = _("What a policy records, though it does not change the price.")
    form = FormulaForm
    fieldsets = sections(["label", "required", "personal", "when", "categories", "source"], _PLACE)


@admin.register(models.Clause)
class ClauseAdmin(RowAdmin):
    purpose = _("The wording that is printed with each policy.")
    form = ClauseForm
    fieldsets = sections(["label", "official", "wording_file", "text", "categories", "source"], _PLACE)

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        return Truncator(obj.official or pick(obj.text)).chars(_LONGEST_SUMMARY)


@admin.register(models.Reading)
class ReadingAdmin(RowAdmin):
    purpose = _("How you settled what the decree leaves open.")
    fieldsets = sections(["text", "source", "warns"], _PLACE)

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        return pick(obj.text)


@admin.register(models.WorkedExample)
class ExampleAdmin(RowAdmin):
    purpose = _("Quotes that you worked out from the decree. Each must come out right before publishing.")
    form = ExampleForm
    list_display = []
    search_fields = ["code"]
    fieldsets = sections(["label", "minimum", "maximum", "levies", "reason", "request"], _PLACE)

    def summary(self, obj: Any, vocabulary: Vocabulary) -> str:
        figures = dict.fromkeys(figure for figure in (obj.minimum, obj.maximum) if figure is not None)
        return obj.get_reason_display() or " – ".join(show_money(figure, obj.version.currency) for figure in figures)

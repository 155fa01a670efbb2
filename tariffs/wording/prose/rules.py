"""Steps, schemes and policy rules, each as a sentence."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import pick, show_number

from ...engine import Spec
from ...engine.arithmetic import to_number
from ...engine.covers import FIGURES
from ...engine.spec import Coverage, Part, PolicyRule, Scheme, Scoped, Step
from ...engine.spec.schemes import YEAR_DAYS
from ...models import Cause, Damage, Payee, RuleKind
from ...models import Coverage as CoverRow
from ...models.decrees import Rounding
from ...models.policy_rules import SUBJECTS
from ...models.rules import Reason, SchemeKind, StepKind
from ..words import percentage
from .formulas import Vocabulary

_STEPS = {
    "base": gettext_lazy("Add %(amount)s."),
    "rate": gettext_lazy("Add %(percent)s of %(basis)s."),
    "surcharge": gettext_lazy("Add %(percent)s of %(basis)s."),
    "discount": gettext_lazy("Take off %(percent)s of %(basis)s."),
    "coefficient": gettext_lazy("Multiply the premium by %(amount)s."),
    "scale": gettext_lazy("Keep %(percent)s of the premium."),
    "minimum": gettext_lazy("The premium is at least %(amount)s."),
    "maximum": gettext_lazy("The premium is at most %(amount)s."),
    "adjustment": gettext_lazy("The insurer may add or take off up to %(percent)s of %(basis)s."),
    "optional_surcharge": gettext_lazy("The insurer may add up to %(percent)s of %(basis)s."),
    "optional_discount": gettext_lazy("The insurer may take off up to %(percent)s of %(basis)s."),
    "rounding": gettext_lazy("Round the premium."),
    "levy": gettext_lazy("Collect %(percent)s of %(basis)s on top."),
    "fee": gettext_lazy("Collect %(amount)s on top."),
    "term": gettext_lazy("It is %(amount)s."),
    "value": gettext_lazy("It is %(amount)s."),
    "refusal": gettext_lazy("Refuse the quote: %(reason)s."),
    "warning": gettext_lazy("Warn that the reading is uncertain."),
}


@dataclass(frozen=True)
class Rule:
    label: str
    sentence: str
    categories: str
    source: str


def rules_in_words(spec: Spec) -> list[tuple[str, list[Rule]]]:
    """The sections that have any rule, each under its title."""
    vocabulary = Vocabulary(spec)
    sections: list[tuple[str, tuple[Scoped, ...]]] = [
        (_("Claims history"), spec.schemes),
        (_("Steps of the calculation, in order"), tuple(step for step in spec.steps if step.kind != "term")),
        (_("Limits, deductibles and other terms"), tuple(step for step in spec.steps if step.kind == "term")),
        (_("Covers"), spec.covers),
        (_("Rules of the policy"), spec.policy_rules),
    ]
    return [(title, [_rule(row, vocabulary) for row in rows]) for title, rows in sections if rows]


def _rule(row: Scoped, vocabulary: Vocabulary) -> Rule:
    names = vocabulary.choices["category"]
    categories = "; ".join(names.get(code, code) for code in row.categories)
    label = pick(row.label, str(StepKind(row.kind).label) if isinstance(row, Step) else row.code)
    return Rule(label, sentence(row, vocabulary), categories, row.source)


def sentence(row: Part, vocabulary: Vocabulary) -> str:
    """Empty for a row that is not a rule."""
    match row:
        case Step():
            return " ".join(_step(row, vocabulary))
        case Scheme():
            return " ".join(_scheme(row, vocabulary))
        case Coverage():
            return " ".join(_cover(row, vocabulary))
        case PolicyRule():
            return " ".join(_policy_rule(row, vocabulary))
    return ""


def rounding_words(rule: Step | Scheme | Spec) -> Iterator[str]:
    if rule.rounding_unit:
        facts = {"unit": show_number(rule.rounding_unit), "mode": Rounding(rule.rounding_mode).label.lower()}
        yield _("Rounded to a multiple of %(unit)s (%(mode)s).") % facts


def _condition(formula: str, vocabulary: Vocabulary) -> Iterator[str]:
    if formula.strip():
        yield _("Only when %(condition)s.") % {"condition": vocabulary.words(formula)}


def _step(step: Step, vocabulary: Vocabulary) -> Iterator[str]:
    amount = vocabulary.words(step.amount, step.sets or step.code) if step.amount else ""
    figure = to_number(step.amount.strip())
    percent = _("the percentage given by %(amount)s") % {"amount": amount} if figure is None else percentage(figure)
    if step.kind == "term" and step.unit == "percent":
        amount = percent
    elif figure is not None and step.kind != "value" and step.kind != "coefficient" and step.unit == "money":
        amount = f"{amount} {vocabulary.spec.currency}"
    if step.applies_to:
        basis = vocabulary.words(step.applies_to)
    else:
        basis = _("the maximum premium") if step.on_maximum else _("the premium")
    reason = Reason(step.reason).label.lower()
    yield str(_STEPS[step.kind]) % {"amount": amount, "percent": percent, "basis": basis, "reason": reason}
    if step.each:
        yield _("Once for each item of %(list)s.") % {"list": vocabulary.name(step.each)}
    yield from _condition(step.when, vocabulary)
    if step.stack:
        stack = vocabulary.labels.get(step.stack, step.stack)
        yield _("Added up with the other percentages in “%(name)s”.") % {"name": stack}
    yield from rounding_words(step)


def _scheme(scheme: Scheme, vocabulary: Vocabulary) -> Iterator[str]:
    yield f"{SchemeKind(scheme.kind).label}."
    if scheme.formula:
        yield _("It is %(amount)s.") % {"amount": vocabulary.words(scheme.formula)}
    if scheme.period_of == "notice":
        yield _("A claim counts in the period in which it was presented.")
    if scheme.causes:
        yield _("Causes that count: %(causes)s.") % {"causes": ", ".join(str(Cause(c).label) for c in scheme.causes)}
    if scheme.paid_only:
        yield _("Only paid claims count.")
    if scheme.counts_when:
        yield _("A claim counts only when %(condition)s.") % {"condition": vocabulary.words(scheme.counts_when)}
    if scheme.least_days != YEAR_DAYS:
        yield _("A period without claims needs %(days)s insured days to count.") % {"days": scheme.least_days}
    if scheme.moves:
        facts = {"day": scheme.moved_on, "table": vocabulary.table(scheme.moves)}
        yield _("On %(day)s the classes of the version before are moved by %(table)s.") % facts
    if scheme.start_class:
        yield _("It starts at %(figure)s.") % {"figure": scheme.start_class}
    if scheme.kind in ("claim_count", "loss_ratio"):
        yield _("Periods: %(periods)s.") % {"periods": scheme.periods}
    if scheme.table:
        yield _("The next class comes from %(table)s.") % {"table": vocabulary.table(scheme.table)}
    if scheme.carry_above is not None:
        yield _("A loss ratio above %(figure)s is carried forward.") % {"figure": percentage(scheme.carry_above)}
    for figure, template in (
        (scheme.start, _("It starts at %(figure)s.")),
        (scheme.claim_free_factor, _("A period without claims multiplies it by %(figure)s.")),
        (scheme.claim_factor, _("Each claim multiplies it by %(figure)s.")),
        (scheme.floor, _("It is at least %(figure)s.")),
        (scheme.ceiling, _("It is at most %(figure)s.")),
    ):
        if figure is not None:
            yield template % {"figure": show_number(figure)}
    yield from rounding_words(scheme)
    if scheme.kind == "carried_coefficient" and scheme.rounding_unit:
        yield _("It is rounded once a period.") if scheme.round_once else _("It is rounded after each claim.")


def _cover(cover: Coverage, vocabulary: Vocabulary) -> Iterator[str]:
    damages = ", ".join(str(Damage(damage).label) for damage in cover.damages) or _("Any damage")
    yield _("%(damages)s. It pays: %(payee)s.") % {"damages": damages, "payee": Payee(cover.payee).label}
    for name in (*FIGURES, "deductible_basis", "once_a_person", "total_loss_only"):
        if value := getattr(cover, name):
            label = capfirst(str(CoverRow._meta.get_field(name).verbose_name))  # type: ignore[union-attr]
            words = vocabulary.words(value) if name in FIGURES else pick(value) if isinstance(value, dict) else ""
            yield f"{label}: {words}." if words else f"{label}."
    if cover.each:
        yield _("Once for each item of %(list)s.") % {"list": vocabulary.name(cover.each)}
    yield from _condition(cover.when, vocabulary)


def _policy_rule(rule: PolicyRule, vocabulary: Vocabulary) -> Iterator[str]:
    subject = dict(SUBJECTS).get(rule.subject)
    figure = show_number(rule.figure) if rule.figure else rule.figure_from and vocabulary.name(rule.figure_from)
    yield str(RuleKind(rule.kind).label) + (f" ({subject})" if subject else "") + (f": {figure}." if figure else ".")
    yield from _condition(rule.when, vocabulary)

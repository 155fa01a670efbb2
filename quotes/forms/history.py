"""The fields of a typed claims history. Only what the category's schemes look at is asked."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from common.forms import NumberField
from common.language import pick
from tariffs.engine.carrying import BonusMalus
from tariffs.engine.questions import Question
from tariffs.engine.request import HistoryEntry, PastClaim
from tariffs.engine.spec import Scheme
from tariffs.engine.spec.schemes import YEAR_DAYS
from tariffs.engine.succession import state_entry
from tariffs.models import Cause

from .growing import GrowingForm
from .questions import as_answered, as_shown, question_field

MOST_YEARS = 20
MOST_CLAIMS = 12


@dataclass
class FieldGroup:
    """Fields that are shown together, by name."""

    legend: str = ""
    names: list[str] = field(default_factory=list)


def count_field(label: str, fewest: int, most: int) -> forms.Field:
    return forms.TypedChoiceField(
        label=label, coerce=int, choices=[(n, n) for n in range(fewest, most + 1)], empty_value=None
    )


class HistoryFields:
    def __init__(self, form: GrowingForm, schemes: Sequence[Scheme], bonus_malus: BonusMalus | None = None) -> None:
        self.form = form
        self.bonus_malus = bonus_malus or BonusMalus(schemes)
        reads = self.bonus_malus.reads
        self.premiums = any(scheme.kind == "loss_ratio" for scheme in schemes)
        self.amounts = self.premiums or reads("amount")
        self.causes = reads("cause") or any(scheme.causes for scheme in schemes)
        self.paid = reads("paid") or any(scheme.paid_only for scheme in schemes)
        by_claim = self.causes or self.paid or any(scheme.counts_when for scheme in schemes)
        self.totals_only = all(scheme.kind == "loss_ratio" for scheme in schemes) and not by_claim
        self.groups = [FieldGroup()]
        opening = self._opening()
        years = self._ask("history-years", count_field(_("Earlier years of insurance"), 0, MOST_YEARS), 0) or 0
        self.periods = [*opening, *(self._period(number, years) for number in range(1, years + 1))]

    def _opening(self) -> list[HistoryEntry]:
        state = {}
        for scheme in self.bonus_malus.shown:
            label = _("%(scheme)s, before these years") % {"scheme": pick(scheme.label, scheme.code)}
            classes = [(name, name) for name in self.bonus_malus.classes.get(scheme.code, ())]
            field = (
                forms.ChoiceField(label=label, choices=[("", "—"), *classes]) if classes else NumberField(label=label)
            )
            self.groups[-1].names.append(name := f"history-opening-{scheme.code}")
            if (standing := self.form.ask(name, field, needed=False)) is not None:
                state[scheme.code] = standing
        return [state_entry(state)] if state else []

    def _ask(self, name: str, field: forms.Field, default: Any = None) -> Any:
        self.groups[-1].names.append(name)
        return self.form.ask(name, field, default)

    def _period(self, number: int, years: int) -> HistoryEntry:
        # Fields are numbered back from the latest year, so that adding a year moves no answer.
        back = years - number + 1
        legend = _("Last year") if back == 1 else _("%(count)s years ago") % {"count": back}
        self.groups.append(FieldGroup(legend))
        name = f"history-{back}"
        period: HistoryEntry = {}
        if self.bonus_malus.goes_by_days:
            period["days"] = self._ask(f"{name}-days", NumberField(label=_("Insured days"), minimum=0), YEAR_DAYS)
        if self.premiums:
            period["premium"] = self._ask(f"{name}-premium", NumberField(label=_("Premium"), minimum=0))
        if self.totals_only:
            total = self._ask(f"{name}-total", NumberField(label=_("Total of its claims"), minimum=0), 0)
            period["claims"] = [{"amount": total}] if total else []
            return period
        count = self._ask(f"{name}-claims", count_field(_("Claims"), 0, MOST_CLAIMS), 0) or 0
        return period | {"claims": [self._claim(f"{name}-{n}", n) for n in range(1, count + 1)]}

    def _claim(self, name: str, number: int) -> PastClaim:
        claim: PastClaim = {}
        which = {"number": number}
        if self.causes:
            cause = forms.ChoiceField(label=_("Claim %(number)s: cause") % which, choices=Cause.choices)
            claim["cause"] = self._ask(f"{name}-cause", cause, Cause.AT_FAULT.value)
        if self.paid:
            paid = forms.ChoiceField(
                label=_("Claim %(number)s: paid") % which, choices=[("yes", _("Yes")), ("no", _("No"))]
            )
            claim["paid"] = self._ask(f"{name}-paid", paid, "yes") != "no"
        if self.amounts:
            claim["amount"] = self._ask(
                f"{name}-amount", NumberField(label=_("Claim %(number)s: amount") % which, minimum=0)
            )
        answers = {code: self._answer(f"{name}-answer-{code}", number, question) for code, question in self._asked()}
        return claim | {"answers": answers} if answers else claim

    def _asked(self) -> list[tuple[str, Question]]:
        return [
            (code, question) for code, question in self.bonus_malus.questions.items() if self.bonus_malus.reads(code)
        ]

    def _answer(self, name: str, number: int, question: Question) -> Any:
        field = question_field(question)
        field.label = _("Claim %(number)s: %(question)s") % {"number": number, "question": field.label}
        return as_answered(question, self._ask(name, field, as_shown(question, question.default)))


# As release 0.1.0 named it.
Group = FieldGroup

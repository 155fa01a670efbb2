"""A person's policies, and what was done on them while they were the holder."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from common.language import pick, show_moment
from interventions.models import Overcharge
from interventions.refunds.following import reckoning_of
from policies.models import Charge, Cover, Document, Flag, Mailing, Movement, Payment

from .person import ROLES, Person
from .sections import Section, answers_of, details_of, object_of, role_label


def policies(person: Person) -> Section:
    headings = [_("Policy"), _("Insurer"), _("Role"), _("First day"), _("Last day")]
    headings += [_("Details"), _("Insured object"), _("Answers"), _("Particulars")]
    return Section(_("Policies"), headings, [*_as_party(person), *_as_driver(person)])


def _cover_row(cover: Cover, role: str) -> list[Any]:
    return [cover.policy.number, cover.insurer.name, role, cover.starts, cover.until]


def _as_party(person: Person) -> Iterator[list[Any]]:
    for cover in person.covers:
        for role in ROLES:
            if person.is_party(cover, role):
                said = [
                    details_of(cover.details, role),
                    object_of(cover.details),
                    answers_of(cover.quote, person, role),
                ]
                yield [*_cover_row(cover, role_label(role)), *said, _particulars(cover) if role == "holder" else ""]
            elif person.bears_number(cover, role):
                yield [*_cover_row(cover, _("The number was entered under another name, and corrected")), *[""] * 4]


def _particulars(cover: Cover) -> str:
    labels = {each.code: pick(each.label) for each in cover.quote.particulars} if cover.particulars else {}
    return "; ".join(f"{labels.get(code, code)}: {text}" for code, text in cover.particulars.items())


def _as_driver(person: Person) -> Iterator[list[Any]]:
    driven = Cover.objects.filter(pk__in=person.numbers().values("driven")).order_by("pk")
    for cover in driven.select_related("policy", "insurer", "quote"):
        said = [object_of(cover.details), answers_of(cover.quote, person, "driver")]
        yield [*_cover_row(cover, role_label("driver")), "", *said, ""]


class _Tenure:
    """A policy may change hands, and what happened under another holder is not this person's."""

    def __init__(self, person: Person) -> None:
        self._held = {cover.pk for cover in person.held}
        self.policies = {cover.policy_id for cover in person.held}
        self._covers: dict[int, list[Cover]] = defaultdict(list)
        for cover in person.covers:
            self._covers[cover.policy_id].append(cover)

    def includes(self, policy_id: int, day: date) -> bool:
        covers = [cover for cover in self._covers[policy_id] if cover.days > 0] or self._covers[policy_id]
        return next((cover for cover in reversed(covers) if cover.starts <= day), covers[0]).pk in self._held

    def rows_of(self, model: Any, *related: str) -> Any:
        return model.objects.filter(policy__in=self.policies).select_related("policy", *related).order_by("pk")


def acts(person: Person) -> Section:
    tenure = _Tenure(person)
    rows = [
        [act.policy.number, act.get_kind_display(), act.starts, act.booked_on, act.total, act.currency, act.reason]
        for act in tenure.rows_of(Movement)
        if tenure.includes(act.policy_id, act.starts)
    ]
    headings = [_("Policy"), _("Act"), _("From"), _("When"), _("Amount"), _("Currency"), _("Why")]
    return Section(_("Acts on their policies"), headings, rows)


def charges(person: Person) -> Section:
    tenure = _Tenure(person)
    rows = [
        [charge.policy.number, charge.due_on, charge.total, charge.currency, charge.get_state_display()]
        for charge in tenure.rows_of(Charge, "movement")
        if tenure.includes(charge.policy_id, charge.movement.starts)
    ]
    return Section(_("Amounts billed"), [_("Policy"), _("Due on"), _("Amount"), _("Currency"), _("Status")], rows)


def payments(person: Person) -> Section:
    tenure = _Tenure(person)
    rows = [
        [paid.policy.number, paid.get_kind_display(), paid.day, paid.total, paid.currency, paid.method, paid.reason]
        for paid in tenure.rows_of(Payment, "charge__movement")
        if tenure.includes(paid.policy_id, paid.charge.movement.starts)
    ]
    headings = [_("Policy"), _("Act"), _("Day"), _("Amount"), _("Currency"), _("Means of payment"), _("Why")]
    return Section(_("Payments"), headings, rows)


def refunds(person: Person) -> Section:
    """Of a term that changed hands, only their own share is given: what was paid back is not kept by holder."""
    tenure = _Tenure(person)
    rows = []
    for row in tenure.rows_of(Overcharge, "term"):
        lines = reckoning_of(row.term).lines
        own = [line for line in lines if tenure.includes(row.policy_id, line.starts)]
        if own or (not lines and tenure.includes(row.policy_id, row.term.starts)):
            owed = sum((line.excess for line in own), Decimal(0)) if lines else None
            settled = [row.refunded, row.set_off, row.outstanding] if own == lines else [None] * 3
            rows.append([row.policy.number, row.cause, row.get_state_display(), owed, *settled, row.currency])
    headings = [_("Policy"), _("Erratum or breach"), _("Status"), _("Charged too much"), _("Paid back")]
    headings += [_("Set against unpaid premium"), _("Still to pay"), _("Currency")]
    return Section(_("Refunds of overcharges"), headings, rows)


def flags(person: Person) -> Section:
    """A flag's note is left out, because it may hold another person's number."""
    tenure = _Tenure(person)
    rows = [
        [
            flag.policy.number,
            flag.get_kind_display(),
            flag.day,
            timezone.localdate(flag.at),
            _("Yes") if flag.undone else _("No"),
        ]
        for flag in tenure.rows_of(Flag)
        if tenure.includes(flag.policy_id, flag.day)
    ]
    return Section(_("Flagged acts"), [_("Policy"), _("Act"), _("Day"), _("When"), _("Undone")], rows)


def documents(person: Person) -> Section:
    issued = Document.objects.filter(cover__in=person.held).select_related("policy").defer("content")
    rows = [
        [each.number, each.get_kind_display(), each.policy.number, timezone.localdate(each.issued_at)]
        for each in issued
    ]
    return Section(_("Documents"), [_("Number"), _("Document"), _("Policy"), _("When")], rows)


def mailings(person: Person) -> Section:
    sent = Mailing.objects.filter(document__cover__in=person.held).select_related("mail", "document__policy")
    rows = [
        [
            each.document.number,
            each.document.policy.number,
            each.mail.to,
            show_moment(each.mail.ended_at or each.mail.queued_at),
            each.mail.get_state_display(),
        ]
        for each in sent.defer("document__content").order_by("pk")
    ]
    return Section(_("E-mails"), [_("Document"), _("Policy"), _("E-mail"), _("When"), _("Status")], rows)

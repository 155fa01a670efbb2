"""The list of claims, one claim's page, and the acts on it."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.calendar import Calendar
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.attachments import download
from common.forms import ReasonForm
from common.language import show_day
from common.lists import NO_WRAP, DayColumn, DayFilter, MoneyColumn, badge, list_page, search
from common.pages import act_page, posted
from quotes.access import READERS
from quotes.lists import BusinessFilter, BusinessTable, tariff_filter
from quotes.replay import Rules, cited
from tariffs.models import Cause, Payee

from ..access import claims_for, policy_for, show_local_time, today_for
from ..claims import money, notices, paying
from ..claims.covers import Claimant, cover_name, payees, rules_of
from ..claims.forms import ClaimActForm, FactsForm
from ..claims.limits import ClaimLimits
from ..claims.questions import ClaimQuestions
from ..claims.reversing import can_be_undone, reverse_event, void_claim
from ..claims.settling import worded
from ..claims.state import BY_TARIFF, facts_asked, ground_of_denial, standing_events
from ..claims.time_limits import deadlines
from ..claims.wording import facts_in_words
from ..documents.prescribed import issue_claim_form, issue_joint_declaration
from ..identity.details import object_label
from ..models import Claim, DocumentKind
from ..timeline.dossier import dossier_of
from ..timeline.flags import has_trip_on
from ..timeline.state import PolicyTimeline
from ..timeline.thefts import theft_before
from .confirming import confirm_page, once
from .settling import payment_page

# Each act's title, function and fields.
ACTS: dict[str, tuple[Any, Callable[..., Any], tuple[str, ...]]] = {
    "third-party": (_("Add a third party"), notices.add_third_party, ("name", "identity", "contact")),
    "reserve": (_("Set the reserve"), money.set_reserve, ("damage", "amount", "note")),
    "payment": (_("Record a payment"), paying.settle_loss, ("damage", "amount", "day", "note")),
    "recourse": (_("Record recourse"), money.record_recourse, ("ground", "amount", "day", "note")),
    "recovery": (_("Record an amount recovered"), money.record_recovery, ("amount", "day", "note")),
    "close": (_("Close the claim"), notices.close_claim, ("note",)),
    "reopen": (_("Reopen the claim"), notices.reopen_claim, ("note",)),
}


class ClaimFilter(BusinessFilter):
    q = django_filters.CharFilter(label=_("Claim or policy number"), method="search")
    tariff = tariff_filter("decree")
    state = django_filters.ChoiceFilter(
        label=_("Status"),
        choices=[("open", _("Open")), ("closed", _("Closed")), ("late", _("Late")), ("void", _("Void"))],
        method="by_state",
    )
    since = DayFilter("occurred_on", "gte", label=_("Accident from"))
    until = DayFilter("occurred_on", "lte", label=_("Accident until"))
    category = django_filters.CharFilter(widget=forms.HiddenInput)

    def search(self, rows: QuerySet[Claim], _name: str, text: str) -> QuerySet[Claim]:
        return search(rows, Q(number=text.upper()), Q(number__icontains=text) | Q(policy__number__icontains=text))

    def by_state(self, rows: Any, _name: str, state: str) -> Any:
        if state == "void":
            return rows.filter(voided_on__isnull=False)
        return (
            rows.late(today_for(self.request.user))
            if state == "late"
            else rows.filter(closed_on__isnull=state == "open")
        )


class ClaimTable(BusinessTable):
    number = tables.Column(_("Number"), linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(_("Insurer"))
    policy = tables.Column(_("Policy"), linkify=True, attrs=NO_WRAP)
    occurred_on = DayColumn(_("Day of the accident"))
    cause = tables.Column(_("Cause"))
    currency = tables.Column(_("Currency"), visible=False)
    reserve = MoneyColumn(_("Reserve"))
    paid = MoneyColumn(_("Paid"))
    closed_on = tables.Column(_("Status"), empty_values=())

    class Meta:
        empty_text = _("No claim has been notified. A claim is notified from its policy's page.")

    def render_closed_on(self, record: Claim) -> str:
        late = badge(_("Late"), "bad") if record.notified_late or record.payment_overdue else ""
        return format_html("{} {}", badge(self.value_closed_on(record), "" if record.closed_on else "warn"), late)

    def value_closed_on(self, record: Claim) -> str:
        return str(_("Void") if record.voided_on else _("Closed") if record.closed_on else _("Open"))


@allow(*READERS)
def claim_list(request: SignedIn) -> HttpResponseBase:
    return list_page(request, claims_for(request), ClaimTable, ClaimFilter, title=str(_("Claims")))


def _offered(claim: Claim, has_grounds: bool, owed: bool) -> list[tuple[str, Any]]:
    people = [payee for payee in payees(claim) if payee != Payee.HOLDER]
    offered = {
        "third-party": bool(people),
        "reserve": True,
        "payment": True,
        "recourse": has_grounds and claim.paid,
        "close": True,
    }
    names = ["reopen"] if claim.closed_on else [name for name, holds in offered.items() if holds]
    labels = {name: title for name, (title, _act, _fields) in ACTS.items()}
    labels |= {} if people == [Payee.THIRD_PARTY] else {"third-party": _("Add a person to be paid")}
    return [(name, labels[name]) for name in [*names, *(["recovery"] if owed else [])]]


def _covers_shown(claim: Claim) -> list[dict[str, Any]]:
    """Each cover with its limits, and what is left of those that are not for each person."""
    limits = ClaimLimits.as_paid(claim)
    shown = []
    for cover in {
        each.coverage.code: replace(each, item=None) for each in limits.covers if limits.rules.states_covers
    }.values():
        with suppress(NotAllowed):
            shown.append(
                {"name": cover_name(cover), "limits": list(limits.of_cover(claim.pk, cover, Claimant(name="?")))}
            )
    return shown


@allow(*READERS)
def claim(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    show_local_time(found.jurisdiction)
    rules = rules_of(found)
    events = list(found.events.select_related("by", "third_party", "reverses", "document"))
    grounds = {rule.code: cited(rule) for rule in rules.all(*money.GROUNDS)}
    owed = sum(event.recourse for event in events) - found.recovered
    standing = standing_events(events)
    shown = ("occurred_on", *facts_asked(rules), *BY_TARIFF)
    asked = ClaimQuestions(found.policy, found)
    context = {
        "claim": found,
        "insured_object": object_label(found.cover.insured),
        "flags": found.flag_rows.filter(undone=False),
        "facts": facts_in_words({name: value for name in shown if (value := getattr(found, name))}, rules, asked),
        "events": [
            (
                event,
                grounds.get(event.ground),
                facts_in_words(event.changes if event.kind == "change" else {}, rules, asked),
                event not in standing and not event.reverses_id,
                can_be_undone(found, event, events) and event.kind != "notice",
                worded(event.working, found.currency),
            )
            for event in reversed(events)
        ],
        "deadlines": deadlines(found),
        "holidays_unknown": found.notice_due
        and not Calendar(found.jurisdiction).knows_holidays_of(found.notice_due.year),
        "evidence_needed": [
            cited(rule) for rule in rules.all("evidence", "theft_report") if rule.subject in ("", found.cause)
        ],
        "owed": owed,
        "acts": _offered(found, bool(grounds), bool(owed)) if request.user.insurer_id and not found.voided_on else [],
        "covers": _covers_shown(found),
        "denied_by": (rule := ground_of_denial(found, rules)) and cited(rule),
        "theft": rules.one("theft_notice") and found.cause != Cause.THEFT and theft_before(found),
        "claim_form": rules.title_of("claim_form") or DocumentKind.CLAIM_FORM.label,
        "joint_form": rules.one("joint_declaration_cap")
        and not found.bars_joint_declaration
        and (rules.title_of("joint_form") or DocumentKind.JOINT_FORM.label),
    }
    return render(request, "policies/claim.html", context)


@allow(*INSURERS)
def notify(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    form = FactsForm(
        Rules(policy.latest_cover().quote), None, *posted(request), initial={"notified_on": policy.jurisdiction.today()}
    ).ask(ClaimQuestions(policy))

    if (cover := policy.cover_on(policy.jurisdiction.today())).hour:
        began = {"day": show_day(cover.starts), "hour": f"{cover.hour:%H:%M}"}
        form.fields["occurred_at"].help_text = (
            _("The cover began at %(hour)s on %(day)s. A claim for that day with no hour is flagged.") % began
        )

    def perform(occurred_on: Any, attachment: Any, **facts: Any) -> Claim:
        is_open = Rules(policy.cover_on(occurred_on).quote).one("open_policy")
        if is_open and not has_trip_on(PolicyTimeline(dossier_of(policy)), occurred_on):
            raise NotAllowed(_("No trip was declared for that day."), "occurred_on")
        return notices.notify_claim(policy, occurred_on, facts, request.user, attachment)

    return act_page(
        request, form, perform, title=_("Notify a claim"), lead=policy.number, done=_("The claim is recorded.")
    )


@allow(*INSURERS)
def change(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)

    def perform(attachment: Any, **facts: Any) -> None:
        notices.change_claim(found, facts, request.user, attachment)

    form = FactsForm(Rules(found.cover.quote), found, *posted(request)).ask(ClaimQuestions(found.policy, found), found)
    return act_page(request, form, once(found, form, perform), title=_("Change the details"), back=found)


@allow(*INSURERS)
def claim_act(request: SignedIn, number: str, name: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    if name not in ACTS:
        raise Http404
    if name == "payment":
        return payment_page(request, found)
    title, perform, fields = ACTS[name]
    form = ClaimActForm(found, fields, *posted(request))
    return act_page(request, form, once(found, form, partial(perform, found, request.user)), title=title, back=found)


@allow(*INSURERS)
@require_POST
def print_form(request: SignedIn, number: str, joint: bool = False) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    try:
        return redirect((issue_joint_declaration if joint else issue_claim_form)(found, request.user))
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
        return redirect(found)


@allow(*INSURERS)
def void(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    return confirm_page(
        request,
        found.policy,
        ReasonForm(*posted(request)),
        partial(void_claim, found, request.user),
        title=_("Void the claim"),
        notes=[_("It keeps its number and counts nowhere. The authority sees every void.")],
        back=found,
        done=_("The claim is void."),
    )


@allow(*INSURERS)
def undo(request: SignedIn, number: str, pk: int) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    event = get_object_or_404(found.events, pk=pk)
    return confirm_page(
        request,
        found.policy,
        ReasonForm(*posted(request)),
        partial(reverse_event, event, request.user),
        title=_("Undo an act"),
        lead=f"{event.get_kind_display()} · {show_day(event.day)}",
        back=found,
        done=_("The act is undone, and its note is ready."),
    )


@allow(*READERS)
def attachment(request: SignedIn, number: str, pk: int) -> FileResponse:
    found = get_object_or_404(claims_for(request), number=number)
    return download(get_object_or_404(found.events, pk=pk).attachment)

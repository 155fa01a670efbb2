"""The list of claims, one claim's page, and the acts on it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import Q, QuerySet
from django.http import FileResponse, Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.calendar import Calendar
from accounts.models import INSURERS
from common.acts import NotAllowed, act
from common.attachments import download
from common.language import show_day
from common.lists import NO_WRAP, DayColumn, DayFilter, MoneyColumn, badge, list_page, search
from common.pages import act_page, posted
from quotes.replay import Rules, cited
from quotes.views.filed import READERS, BusinessFilter, BusinessTable, tariff_filter
from tariffs.models import Cause

from ..claims import money, notices
from ..claims.forms import ClaimActForm, FactsForm
from ..claims.reversing import can_be_undone, reverse_event, void_claim
from ..claims.state import FACTS, facts_asked, standing_events
from ..claims.time_limits import deadlines
from ..identity.details import object_label
from ..models import Claim
from .confirming import ReasonForm, confirm_page
from .policies import policy_for, show_local_time, today_for

# Each act's title, function and fields.
ACTS: dict[str, tuple[Any, Callable[..., Any], tuple[str, ...]]] = {
    "third-party": (_("Add a third party"), notices.add_third_party, ("name", "identity", "contact")),
    "reserve": (_("Set the reserve"), money.set_reserve, ("damage", "amount", "note")),
    "payment": (_("Record a payment"), money.pay_claim, ("third_party", "damage", "amount", "day", "note")),
    "recourse": (_("Record recourse"), money.record_recourse, ("ground", "amount", "day", "note")),
    "recovery": (_("Record an amount recovered"), money.record_recovery, ("amount", "day", "note")),
    "close": (_("Close the claim"), notices.close_claim, ("note",)),
    "reopen": (_("Reopen the claim"), notices.reopen_claim, ("note",)),
}


def claims_for(request: SignedIn) -> QuerySet[Claim]:
    return Claim.objects.visible_to(request.user).select_related("policy", "insurer", "jurisdiction")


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


def _fact(name: str, value: Any, rules: Rules) -> tuple[str, Any]:
    field: Any = Claim._meta.get_field(name)
    if name.endswith("_on") and value:
        value = show_day(value)
    elif name == "occurred_at" and value:
        value = str(value)[:5]
    elif name == "cause":
        value = Cause(value).label
    elif name == "denial":
        value = next((cited(rule) for rule in rules.all("exclusion", "exoneration") if rule.code == value), "")
    elif isinstance(value, bool):
        value = _("Yes") if value else _("No")
    return capfirst(field.verbose_name), value or "—"


@allow(*READERS)
def claim(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    show_local_time(found.jurisdiction)
    rules, events = (
        Rules(found.cover.quote),
        list(found.events.select_related("by", "third_party", "reverses", "document")),
    )
    grounds = {rule.code: cited(rule) for rule in rules.all(*money.GROUNDS)}
    owed = sum(event.recourse for event in events) - found.recovered
    offered = ["reopen"] if found.closed_on else ["third-party", "reserve", "payment", "recourse", "close"]
    if not (grounds and found.paid) and "recourse" in offered:
        offered.remove("recourse")
    standing = standing_events(events)
    context = {
        "claim": found,
        "insured_object": object_label(found.cover.insured),
        "flags": found.flag_rows.filter(undone=False),
        "facts": [
            _fact(n, getattr(found, n), rules) for n in ("occurred_on", *facts_asked(rules)) if getattr(found, n)
        ],
        "events": [
            (
                event,
                grounds.get(event.ground),
                [_fact(n, v, rules) for n, v in event.changes.items() if event.kind == "change" and n in FACTS],
                event not in standing and not event.reverses_id,
                can_be_undone(found, event, events) and event.kind != "notice",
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
        "acts": [
            (name, ACTS[name][0])
            for name in [*offered, *(["recovery"] if owed else [])]
            if request.user.insurer_id and not found.voided_on
        ],
    }
    return render(request, "policies/claim.html", context)


@allow(*INSURERS)
def notify(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    form = FactsForm(
        Rules(policy.latest_cover().quote), None, *posted(request), initial={"notified_on": policy.jurisdiction.today()}
    )

    if (cover := policy.cover_on(policy.jurisdiction.today())).hour:
        began = {"day": show_day(cover.starts), "hour": f"{cover.hour:%H:%M}"}
        form.fields["occurred_at"].help_text = (
            _("The cover began at %(hour)s on %(day)s. A claim for that day with no hour is flagged.") % began
        )

    def perform(occurred_on: Any, attachment: Any, **facts: Any) -> Claim:
        return notices.notify_claim(policy, occurred_on, facts, request.user, attachment)

    return act_page(
        request, form, perform, title=_("Notify a claim"), lead=policy.number, done=_("The claim is recorded.")
    )


@allow(*INSURERS)
def change(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)

    def perform(attachment: Any, **facts: Any) -> None:
        notices.change_claim(found, facts, request.user, attachment)

    form = FactsForm(Rules(found.cover.quote), found, *posted(request))
    return act_page(request, form, _once(found, form, perform), title=_("Change the details"), back=found)


@allow(*INSURERS)
def claim_act(request: SignedIn, number: str, name: str) -> HttpResponse:
    found = get_object_or_404(claims_for(request), number=number)
    if name not in ACTS:
        raise Http404
    title, perform, fields = ACTS[name]
    form = ClaimActForm(found, fields, *posted(request))
    return act_page(request, form, _once(found, form, partial(perform, found, request.user)), title=title, back=found)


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


def _once(found: Claim, form: forms.Form, perform: Callable[..., Any]) -> Callable[..., Any]:
    """A form holds for the claim as it was when the form was opened, so a double click pays nothing twice."""
    form.fields["seen"] = forms.IntegerField(widget=forms.HiddenInput, initial=found.events.count())

    @act()
    def if_unchanged(seen: int, **values: Any) -> Any:
        if seen != (now := found.events.count()):
            form.data = {**form.data.dict(), "seen": now}  # type: ignore[attr-defined]
            raise NotAllowed(
                _("The claim has changed since you opened this page. Check it before you send this again.")
            )
        return perform(**values)

    return if_unchanged


@allow(*READERS)
def attachment(request: SignedIn, number: str, pk: int) -> FileResponse:
    found = get_object_or_404(claims_for(request), number=number)
    return download(get_object_or_404(found.events, pk=pk).attachment)

from datetime import date
from functools import partial
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import SignedIn, allow
from accounts.models import Role
from common.forms import reason_field
from common.lists import NO_WRAP, DayColumn, badge, list_page
from common.pages import act_page, posted
from common.period import Period
from quotes.lists import BusinessFilter, BusinessTable, tariff_filter
from tariffs.catalogue import Catalogue

from ..books import timelines_of
from ..models import Return, ReturnCalendar, ReturnStatus
from ..return_lines import Line, digest_of, draw_lines
from ..return_periods import returns_owed
from ..return_tables import return_tables
from ..returns import move_return, next_steps, set_calendar, submit_return
from ..summary.freshness import freshen
from ..tables import ShownDay
from .reports import Report, download, facts_of, period_words
from .return_form import ReturnForm
from .scoping import timeline_or_404
from .statements import SUPERVISED

AWAITING_AUTHORITY = (ReturnStatus.SUBMITTED, ReturnStatus.ANSWERED)


class ReturnFilter(BusinessFilter):
    tariff = tariff_filter("decree")
    status = django_filters.ChoiceFilter(
        label=gettext_lazy("Status"),
        choices=[("open", gettext_lazy("Awaiting the authority")), *ReturnStatus.choices],
        method="by_status",
    )

    def by_status(self, returns: QuerySet[Any], _name: str, status: str) -> QuerySet[Any]:
        return returns.filter(status__in=AWAITING_AUTHORITY if status == "open" else [status])


class ReturnTable(BusinessTable):
    number = tables.Column(gettext_lazy("Number"), linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(gettext_lazy("Insurer"))
    tariff = tables.Column(gettext_lazy("Tariff"), accessor="decree__code", attrs=NO_WRAP)
    starts = DayColumn(gettext_lazy("First day"))
    until = DayColumn(gettext_lazy("Last day"))
    submitted_on = DayColumn(gettext_lazy("Submitted"))
    status = tables.Column(gettext_lazy("Status"))

    class Meta:
        empty_text = gettext_lazy("No return has been submitted yet. One is owed as soon as a period ends.")

    def render_status(self, value: str) -> str:
        return badge(ReturnStatus(value).label, ReturnStatus(value).tone)

    def value_status(self, value: str) -> object:
        return ReturnStatus(value).label


def _returns(request: SignedIn) -> QuerySet[Any]:
    returns = Return.objects.visible_to(request.user).with_status()
    return returns.select_related("insurer", "decree__jurisdiction")


@allow(*SUPERVISED)
def returns(request: SignedIn) -> HttpResponseBase:
    freshen(request)
    user = request.user
    context = {
        "template": "supervision/returns.html",
        "title": _("Returns"),
        "lead": _("Premiums, expenses and claims, declared for each tariff and period."),
        "owed": returns_owed(user),
        "calendars": [each.decree for each in timelines_of(user).values()] if user.has_role(Role.INSPECTOR) else [],
    }
    return list_page(request, _returns(request).defer("lines"), ReturnTable, ReturnFilter, **context)  # type: ignore[arg-type]


@allow(Role.MANAGER)
def new_return(request: SignedIn, code: str) -> HttpResponseBase:
    timeline = timeline_or_404(request, code)
    user = request.user
    freshen(request)
    owed = next((each for each in returns_owed(user) if each.timeline.decree == timeline.decree), None)
    asked = request.POST.get("until") or request.GET.get("until")
    period = next((each for each in owed.choices if asked in (None, str(each.until))), None) if owed else None
    if owed is None or period is None:
        messages.info(request, _("No return is owed for that period. It may be submitted already."))
        return redirect("returns")
    lines = draw_lines(owed, period)
    shown = list(return_tables(timeline, period.until, lines, with_expenses=False))
    facts = facts_of(timeline.decree, period, user.employer)
    report = Report(_("Draft return"), shown, timeline.decree, facts, is_demo=user.employer.is_demo)
    form = ReturnForm(posted(request)[0], timeline, period, lines)

    def perform(seen: str, note: str, until: date, **expenses: Any) -> Return:
        return submit_return(user, timeline.decree, until, expenses, seen, note)

    return download(request, report) or act_page(
        request,
        form,
        perform,
        done=_("The return is submitted."),
        template="supervision/new_return.html",
        title=report.title,
        report=report,
        digest=digest_of(lines),
        period=period,
        due_on=owed.due_on(period),
        periods=[(each, period_words(each)) for each in owed.choices],
    )


@allow(*SUPERVISED)
def one_return(request: SignedIn, number: str) -> HttpResponseBase:
    subject = get_object_or_404(_returns(request), number=number)
    user = request.user
    timeline = Catalogue().timeline(subject.decree.code)
    status = ReturnStatus(subject.status)
    facts = facts_of(subject.decree, Period(subject.starts, subject.until), subject.insurer)
    facts += [(_("Due on"), ShownDay(subject.due_on)), (_("Submitted"), ShownDay(subject.submitted_on))]
    facts += [(_("Status"), str(status.label))]
    shown = list(return_tables(timeline, subject.until, [Line.from_json(line) for line in subject.lines]))
    report = Report(_("Periodic return"), shown, subject.decree, facts, number, subject.insurer.is_demo)
    may_act = user.has_role(Role.INSPECTOR, Role.MANAGER)
    if request.method == "POST" and not may_act:
        raise PermissionDenied
    form = forms.Form(*posted(request))
    form.fields["step"] = forms.CharField(widget=forms.HiddenInput)
    form.fields["text"] = reason_field(_("Your answer") if user.insurer_id else _("Query or comment"), required=False)

    def perform(step: str, text: str) -> Return:
        move_return(subject, user, step, text)
        return subject

    thread = [(each, ReturnStatus(each.status)) for each in subject.thread.select_related("by")]
    context = {"report": report, "status": status, "steps": next_steps(subject, user) if may_act else []}
    return download(request, report) or act_page(
        request, form, perform, template="supervision/return.html", title=number, thread=thread, **context
    )


@allow(Role.INSPECTOR)
def calendar(request: SignedIn, code: str) -> HttpResponse:
    decree = timeline_or_404(request, code).decree
    way_back = reverse("returns")
    form_class = forms.modelform_factory(ReturnCalendar, fields=["months", "days_to_submit"])
    form = form_class(*posted(request), instance=ReturnCalendar.objects.filter(decree=decree).first())
    save = partial(set_calendar, decree, request.user)
    return act_page(
        request,
        form,
        lambda **terms: save(**terms) or way_back,
        done=_("The calendar is changed. It holds from each insurer's next return."),
        template="supervision/form.html",
        title=_("Calendar of returns"),
        lead=decree,
        button=_("Save"),
        way_back=way_back,
    )

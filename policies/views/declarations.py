from decimal import Decimal
from functools import partial

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import Role
from common.acts import NotAllowed
from common.forms import ReasonForm, show_refusal
from common.language import show_day, show_number
from common.lists import AMOUNT, DayColumn, badge, list_page, spreadsheet_response
from common.only_choice import skip_if_only_choice
from common.pages import act_page, posted
from quotes.access import DECIDERS, READERS
from quotes.forms.decision import DecisionForm
from quotes.in_use import timelines_in_use
from quotes.lists import ApprovalFilter, BusinessTable
from quotes.models import Approval
from quotes.templatetags.quoting import standing_words
from tariffs.models import Cause
from tariffs.wording.words import say

from ..history.declarations import decide_declaration, declare_history, rows_before_policies, withdraw_declaration
from ..history.declared_file import COLUMNS, LIMITS, Unreadable
from ..models import Declaration, DeclaredPeriod
from ..models.declared import DeclaredClaim

MOST_ROWS_NAMED = 50


class DeclarationTable(BusinessTable):
    file_name = tables.Column(_("File"), linkify=True)
    insurer = tables.Column(_("Insurer"))
    tariff = tables.Column(_("Tariff"), accessor="decree__code")
    filed_at = DayColumn(_("Filed"))
    period_count = tables.Column(_("Periods"), attrs=AMOUNT)
    claim_count = tables.Column(_("Claims"), attrs=AMOUNT)
    status = tables.Column(_("Status"), accessor="status_words", order_by="status")

    class Meta:
        empty_text = _(
            "Nothing is declared. An insurer's manager uploads the policies and claims from before the register."
        )

    def render_status(self, value: str, record: Declaration) -> str:
        return badge(value, "bad" if record.is_withdrawn else Approval(record.status).tone)

    def value_status(self, value: str) -> str:
        return value


class PeriodTable(tables.Table):
    row = tables.Column(_("Row"))
    holder_key = tables.Column(_("Policyholder"))
    plate = tables.Column(_("Plate"))
    chassis = tables.Column(_("Chassis number"))
    ship_number = tables.Column(_("Ship's number"))
    category = tables.Column(_("Category"))
    starts = DayColumn(_("First day"))
    until = DayColumn(_("Last day"))
    premium = tables.Column(_("Premium"), attrs=AMOUNT, orderable=False)
    claims = tables.Column(_("Claims"), orderable=False)
    opening = tables.Column(COLUMNS["class"], orderable=False)

    def render_until(self, record: DeclaredPeriod) -> str:
        return show_day(record.until) if record.days else "—"

    def render_opening(self, value: dict[str, str]) -> str:
        return " · ".join(map(standing_words, value.values()))

    def render_premium(self, value: Decimal) -> str:
        return show_number(value)

    def render_claims(self, value: list[DeclaredClaim]) -> str:
        return "; ".join(map(_claim_words, value))


def _claim_words(claim: DeclaredClaim) -> str:
    amount = [show_number(claim["amount"])] if claim["amount"] else []
    return ", ".join(
        map(
            str,
            [
                show_day(claim["day"]),
                Cause(claim["cause"]).label,
                *amount,
                _("Paid") if claim["paid"] else _("Not paid"),
                *(f"{code}: {say(answer)}" for code, answer in claim.get("answers", {}).items()),
            ],
        )
    )


@allow(*READERS)
def declarations(request: SignedIn) -> HttpResponseBase:
    rows = Declaration.objects.visible_to(request.user).select_related("insurer", "decree", "withdrawal")
    links = [(_("Declare earlier history"), reverse("declare_history"))] if request.user.has_role(Role.MANAGER) else []
    lead = _(
        "Policies and claims from before the register. They count for bonus-malus once the authority approves them."
    )
    return list_page(
        request, rows, DeclarationTable, ApprovalFilter, title=str(_("Declared history")), lead=lead, links=links
    )


@allow(*READERS)
def declaration(request: SignedIn, pk: int) -> HttpResponseBase:
    found = get_object_or_404(Declaration.objects.visible_to(request.user), pk=pk)
    decides = found.status == Approval.FILED and request.user.has_role(*DECIDERS)
    links = [(_("Decide"), reverse("decide_declaration", args=[pk]))] if decides else []
    if found.status == Approval.APPROVED and not found.is_withdrawn and request.user.has_role(*DECIDERS):
        links.append((_("Withdraw the approval"), reverse("withdraw_declaration", args=[pk])))
    comment = found.withdrawal.reason if found.is_withdrawn else found.comment
    lead = " · ".join(map(str, filter(None, [found.insurer, found.decree, found.status_words, comment])))
    if decides:
        _warn_of_policies(request, found)
    return list_page(request, found.periods.order_by("row"), PeriodTable, title=found.file_name, lead=lead, links=links)


def _warn_of_policies(request: SignedIn, found: Declaration) -> None:
    if request.method == "GET" and (rows := rows_before_policies(found, MOST_ROWS_NAMED)):
        text = _(
            "These rows give a class to somebody who already has a policy, and may change its next price: %(rows)s."
        )
        messages.warning(request, text % {"rows": ", ".join(map(str, rows))})


@allow(Role.MANAGER)
def declare(request: SignedIn) -> HttpResponseBase:
    if "template" in request.GET:
        return spreadsheet_response(str(_("Declared history")), [[str(label) for label in COLUMNS.values()]], "xlsx")
    decrees = {code: each.decree for code, each in timelines_in_use(request.user).items()}
    form = forms.Form(*posted(request))
    problems = []
    form.fields["decree"] = forms.TypedChoiceField(label=_("Tariff"), choices=list(decrees.items()), coerce=decrees.get)
    skip_if_only_choice(form.fields["decree"])
    form.fields["file"] = forms.FileField(label=_("File"), help_text=_("CSV, XLSX, XLS or ODS."))
    if form.is_valid():
        upload = form.cleaned_data["file"]
        try:
            found = declare_history(
                request.user, form.cleaned_data["decree"], upload.name, upload.read(LIMITS.max_bytes + 1)
            )
        except Unreadable as unreadable:
            problems = unreadable.problems
        except NotAllowed as refusal:
            show_refusal(form, refusal)
        else:
            messages.success(request, _("The authority has been told."))
            return redirect(found)
    return render(
        request, "policies/declare.html", {"title": _("Declare earlier history"), "form": form, "problems": problems}
    )


@allow(*DECIDERS)
def decide(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Declaration.objects.visible_to(request.user), pk=pk)
    form = DecisionForm(*posted(request))
    del form.fields["valid_from"]
    _warn_of_policies(request, found)
    perform = partial(decide_declaration, found, request.user)
    return act_page(request, form, perform, title=_("Decide"), back=found, done=_("The insurer has been told."))


@allow(*DECIDERS)
def withdraw(request: SignedIn, pk: int) -> HttpResponse:
    found = get_object_or_404(Declaration.objects.visible_to(request.user), pk=pk)
    page = {"title": _("Withdraw the approval"), "back": found, "done": _("The insurer has been told.")}
    lead = _(
        "None of its rows will count again. No issued price changes, and the insurer can declare a corrected file."
    )
    perform = partial(withdraw_declaration, found, request.user)
    return act_page(request, ReasonForm(*posted(request)), perform, lead=lead, **page)  # type: ignore[arg-type]

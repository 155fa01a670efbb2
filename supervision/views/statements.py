from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from urllib.parse import urlencode

from django import forms
from django.http import Http404, HttpResponse, HttpResponseBase
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import SignedIn, allow
from accounts.models import Insurer, Role
from common.forms import DayField, NumberField, reason_field
from common.language import editable_number, show_money
from common.pages import act_page, posted
from common.period import Period
from policies.outlets.finding import BrokerNames

from ..books import Scope
from ..models import BrokerTotal
from ..reserves import compared, record_reserve, reserve_tables, year_figures, year_of
from ..statements import broker_table, levy_tables, settle_levies
from ..summary.figures import month_end
from .reports import scoped_page
from .scoping import ScopeForm

SUPERVISED = (Role.INSPECTOR, Role.APPROVER, Role.MANAGER)
# Only where the forms start: the authority types its own.
USUAL_LOSS_RATIO = Decimal(70)
_FORM = "supervision/form.html"


def ratio_field(label: str) -> NumberField:
    return NumberField(label=label, places=2, minimum=1, maximum=200)


def _statement(request: SignedIn, code: str, by_broker: bool = False) -> tuple[ScopeForm, Scope]:
    form = ScopeForm(request, code)
    form.ask_months(12)
    form.ask_insurer()
    if by_broker:
        totals = BrokerTotal.objects.visible_to(request.user).filter(decree=form.timeline.decree).exclude(broker="")
        names = BrokerNames()
        spelled = list(totals.values_list("insurer", "broker").distinct().order_by())
        # An address may still name a broker as a policy spells it.
        asked = {text for _pk, text in spelled if text == request.GET.get("broker")}
        offered = sorted({names.of(pk, text) for pk, text in spelled} | asked)
        choices = [("", _("All brokers")), *((name, name) for name in offered)]
        form.ask("broker", forms.ChoiceField(label=_("Broker"), choices=choices, required=False))
    scope = form.scope()
    return form, replace(scope, period=Period(scope.period.starts, month_end(scope.period.until)))


def _address(page: str, scope: Scope, **query: object) -> str:
    return f"{reverse(page, args=[scope.book.decree.code])}?{urlencode({'currency': scope.book.currency, **query})}"


@allow(*SUPERVISED)
def levies(request: SignedIn, code: str) -> HttpResponseBase:
    form, scope = _statement(request, code)
    tables = list(levy_tables(scope))
    may_settle = tables[0].rows and request.user.has_role(Role.INSPECTOR, Role.MANAGER)
    links = [(_("Record a settlement"), _address("settle_levies", scope))] if may_settle else []
    return scoped_page(form, scope, _("Levies owed and settled"), tables, links=links)


class SettlementForm(forms.Form):
    amount = NumberField(label=gettext_lazy("Amount"), help_text=gettext_lazy("A negative one takes back a mistake."))
    paid_on = DayField(label=gettext_lazy("Paid on"))
    reference = forms.CharField(label=gettext_lazy("Reference of the payment"), max_length=100)


@allow(Role.INSPECTOR, Role.MANAGER)
def settle(request: SignedIn, code: str) -> HttpResponse:
    scoping, scope = _statement(request, code)
    form = SettlementForm(*posted(request), initial={"paid_on": scoping.today})
    form.fields["amount"].label = f"{_('Amount')} ({scope.book.currency})"
    if "insurer" in scoping.fields:
        field = scoping.fields["insurer"]
        field.required = True
        field.empty_label = "—"  # type: ignore[attr-defined]
        form.fields = {"insurer": field, **form.fields}

    def perform(amount: Decimal, paid_on: date, reference: str, insurer: Insurer | None = None) -> str:
        settle_levies(scope.book, request.user, insurer or request.user.employer, amount, paid_on, reference)
        return _address("levies_tariff", scope)

    context = {
        "title": _("Record a settlement"),
        "lead": scope.book.decree,
        "way_back": _address("levies_tariff", scope),
    }
    return act_page(request, form, perform, done=_("The settlement is recorded."), template=_FORM, **context)


@allow(*SUPERVISED)
def brokers(request: SignedIn, code: str) -> HttpResponseBase:
    form, scope = _statement(request, code, by_broker=True)
    facts = [(_("Broker"), broker)] if (broker := form.value("broker")) else []
    return scoped_page(form, scope, _("Brokers' fees"), [broker_table(scope, broker)], facts)


def _year(request: SignedIn, code: str) -> tuple[ScopeForm, Scope]:
    form = ScopeForm(request, code)
    last = form.today.year - 1
    years = [(year, str(year)) for year in range(last, min(form.first_month.year, last) - 1, -1)]
    form.ask("year", forms.TypedChoiceField(label=_("Year"), choices=years, coerce=int), last)
    form.ask("ratio", ratio_field(_("Expected loss ratio, %")), USUAL_LOSS_RATIO)
    form.ask_insurer()
    return form, form.scope(year_of(form.value("year")))


@allow(*SUPERVISED)
def reserves(request: SignedIn, code: str) -> HttpResponseBase:
    form, scope = _year(request, code)
    terms = {"year": form.value("year"), "ratio": editable_number(form.value("ratio"))}

    def recording(insurer: Insurer) -> str:
        return _address("record_reserve", scope, **terms, insurer=insurer.code)

    tables = reserve_tables(scope, form.value("ratio"), recording if request.user.has_role(Role.INSPECTOR) else None)
    return scoped_page(form, scope, _("Stabilisation reserve"), tables)


@allow(Role.INSPECTOR)
def set_reserve(request: SignedIn, code: str) -> HttpResponse:
    scoping, scope = _year(request, code)
    if scoping.errors or scope.insurer is None:
        raise Http404
    book = scope.book
    insurer = scope.insurer
    year = scoping.value("year")
    ratio = scoping.value("ratio")
    form = forms.Form(*posted(request))
    form.fields["amount"] = NumberField(label=f"{_('Stabilisation reserve')} ({book.currency})", minimum=0)
    form.fields["grounds"] = reason_field(_("Grounds"), required=False)
    figures = compared(book, year_figures(book, insurer, year), ratio)
    shown = {name: show_money(value, book.currency) for name, value in figures.items()}
    note = _("Premium earned was %(earned)s. Claims were %(actual)s, against %(expected)s expected.") % shown
    way_back = _address("reserves_tariff", scope, year=year, ratio=editable_number(ratio))
    record = partial(record_reserve, book, request.user, insurer, year, ratio)
    context = {"title": _("Set the reserve"), "lead": f"{insurer} · {book.decree.code} · {year}", "notes": [note]}

    def perform(amount: Decimal, grounds: str) -> str:
        record(amount, grounds)
        return way_back

    done = _("The reserve is recorded.")
    return act_page(request, form, perform, done=done, template=_FORM, way_back=way_back, **context)

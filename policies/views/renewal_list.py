"""What falls due, at what price and why."""

from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from functools import partial
from typing import Any

import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.forms import DayField
from common.language import show_day, show_money
from common.lists import AMOUNT, NO_WRAP, DayColumn, badge
from quotes.filing import QuoteChecker

from ..access import policies_for, today_for
from ..bulk.offers import offers_for
from ..models import Policy
from ..outlets.fields import BrokerColumn
from ..searching import PolicyFilter
from ..timeline.due import falling_due
from .selectable import SelectColumn, selectable_page

DAYS_AHEAD = 60
DAYS_BACK = 30
# Each row of a download is priced.
MOST_PRICED = 5000


class WindowForm(forms.Form):
    field_order = ["q"]

    since = DayField(label=_("Ending from"))
    until = DayField(label=_("Ending until"))


class RenewalFilter(PolicyFilter):
    standing = since = until = None  # type: ignore[assignment]

    class Meta:
        form = WindowForm

    def __init__(self, data: Any, *args: Any, request: SignedIn) -> None:
        today = today_for(request.user)
        self.usual = {"since": today - timedelta(DAYS_BACK), "until": today + timedelta(DAYS_AHEAD)}
        window = {name: data.get(name) or day.isoformat() for name, day in self.usual.items()}
        super().__init__(data.dict() | window, *args, request=request)
        self.form.initial = self.usual

    def filter_queryset(self, policies: QuerySet[Policy]) -> Any:
        window = {name: self.form.cleaned_data.pop(name, day) for name, day in self.usual.items()}
        return super().filter_queryset(falling_due(policies, window["until"]).filter(until__gte=window["since"]))


class _OfferedMoney(tables.Column):
    """An amount of the offer, in the currency of one of its terms."""

    attrs = AMOUNT

    def __init__(self, label: object, amount: str, term: str, visible: bool = True) -> None:
        super().__init__(label, f"offer__renewal__{amount}", orderable=False, visible=visible)
        self.currency = tables.A(f"offer__renewal__{term}__currency")

    def render(self, value: Decimal, record: Policy) -> str:
        return show_money(value, self.currency.resolve(record))

    def value(self, value: Decimal) -> Decimal:
        return value


def _downloaded(label: object, accessor: str) -> tables.Column:
    return tables.Column(label, accessor, orderable=False, visible=False)


class RenewalTable(tables.Table):
    select = SelectColumn("policy", "number")
    number = tables.Column(_("Policy"), linkify=True, attrs=NO_WRAP)
    holder_name = tables.Column(_("Policyholder"))
    object_label = _downloaded(_("Insured object"), "object_label")
    until = DayColumn(_("Last day"))
    old_currency = _downloaded(_("Currency of the last premium"), "offer__renewal__cover__term__currency")
    old_premium = _OfferedMoney(_("Last premium"), "old_price__premium", "cover__term")
    new_starts = _downloaded(_("First day of the new term"), "offer__renewal__term__starts")
    currency = _downloaded(_("Currency"), "offer__renewal__term__currency")
    premium = _OfferedMoney(_("New premium"), "price__premium", "term")
    total = _OfferedMoney(_("To be billed"), "price__total", "term", visible=False)
    why = tables.Column(_("Why it changes"), "offer", orderable=False)
    broker = BrokerColumn()
    branch = _downloaded(_("Branch"), "branch")
    renew = tables.Column(_("Renewal"), "number", orderable=False, exclude_from_export=True)

    class Meta:
        empty_text = _("No policy falls due on these days. Choose other days to look further.")

    def render_holder_name(self, value: str, record: Policy) -> str:
        return format_html("{}<small>{}</small>", value, record.object_label)

    def value_holder_name(self, value: str) -> str:
        return value

    def render_until(self, record: Policy) -> str:
        day = show_day(record.until)
        return format_html("{}<small>{}</small>", day, _("Renews by itself")) if record.renews_itself else day

    def value_until(self, record: Policy) -> object:
        return record.until

    def render_why(self, value: Any) -> str:
        if isinstance(value, NotAllowed):
            return format_html("{} {}", badge(_("Needs attention"), "bad"), value)
        return format_html_join("", "<div>{}</div>", ((reason,) for reason in value.reasons)) or "—"

    def value_why(self, value: Any) -> str:
        return f"{_('Needs attention')}: {value}" if isinstance(value, NotAllowed) else " ".join(value.reasons)

    def render_renew(self, value: str) -> str:
        return format_html('<a href="{}">{}</a>', reverse("renew", args=[value]), _("Renew"))


def _add_offers(request: SignedIn, policies: Sequence[Policy]) -> None:
    for policy, offer in offers_for(policies, QuoteChecker(request.user.employer, request.user)).items():
        vars(policy)["offer"] = offer


@allow(*INSURERS)
def renewals(request: SignedIn) -> HttpResponseBase:
    return selectable_page(
        request,
        "renewals",
        policies_for(request.user),
        RenewalTable,
        RenewalFilter,
        title=str(_("Renewals")),
        lead=_("What falls due, at the tariff, index value and claims history of its new year."),
        prepare=partial(_add_offers, request),
        most_exported=MOST_PRICED,
    )

"""The list of transfers, and that of one transfer's policies."""

import django_filters
import django_tables2 as tables
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common.lists import NO_WRAP, DayColumn, MoneyColumn, badge

from ..models import ItemState, TransferItem


class TransferTable(tables.Table):
    day = DayColumn(_("First day"), linkify=True)
    source = tables.Column(_("Earlier insurer"))
    receiver = tables.Column(_("New insurer"))
    jurisdiction = tables.Column(_("Jurisdiction"))
    stage = tables.Column(_("Status"))

    class Meta:
        empty_text = _("No portfolio has been transferred. An approver begins from the list of insurers.")


class ItemFilter(django_filters.FilterSet):
    number = django_filters.CharFilter("policy__number", "iexact", label=_("Earlier policy"), max_length=40)
    state = django_filters.ChoiceFilter(label=_("Status"), choices=ItemState.choices)


class ItemTable(tables.Table):
    policy = tables.Column(_("Policy"), linkify=True, attrs=NO_WRAP)
    # For the receiver, who cannot open it.
    earlier = tables.Column(_("Earlier policy"), "policy__number", attrs=NO_WRAP)
    successor = tables.Column(_("New policy"), linkify=True, attrs=NO_WRAP)
    holder = tables.Column(_("Policyholder"), "policy__holder_name")
    starts = DayColumn(_("First day"))
    currency = tables.Column(_("Currency"), visible=False)
    unexpired = MoneyColumn(_("Price of the days to come"))
    prepaid = MoneyColumn(_("Paid in advance"), visible=False)
    state = tables.Column(_("Status"))
    obstacle = tables.Column(_("Why it stays"))
    refusal = tables.Column(_("Details"), orderable=False)
    undo = tables.Column(_("Decision"), "pk", orderable=False, exclude_from_export=True)

    class Meta:
        empty_text = _("It holds no policy.")

    def render_unexpired(self, record: TransferItem) -> str:
        return MoneyColumn().render(record.unexpired, record) if record.starts else "—"

    def render_state(self, value: str, record: TransferItem) -> str:
        return badge(value, ItemState(record.state).tone)

    def value_state(self, value: str) -> str:
        return value

    def render_undo(self, record: TransferItem) -> str:
        if record.state != ItemState.MOVED:
            return "—"
        url = reverse("undo_policy_transfer", args=[record.transfer_id, record.policy.number])
        return format_html('<a href="{}">{}</a>', url, _("Undo"))

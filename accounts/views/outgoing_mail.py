"""The operator's view of the e-mail that the site has queued."""

import django_filters
import django_tables2 as tables
from django.core.exceptions import PermissionDenied
from django.http import HttpResponseBase
from django.utils.translation import gettext_lazy as _

from common.lists import DayColumn, badge, list_page

from ..access import SignedIn, allow
from ..models import AUTHORITY, MailState, OutgoingMail


class MailTable(tables.Table):
    queued_at = DayColumn(_("When"), order_by="pk")
    to = tables.Column(_("E-mail address"))
    state = tables.Column(_("Status"))
    attempts = tables.Column(_("Attempts"))
    problem = tables.Column(_("Reason"), orderable=False)
    reply = tables.Column(_("Technical detail"), orderable=False)

    class Meta:
        empty_text = _("No e-mail has been queued lately.")

    def value_state(self, value: str) -> str:
        return value

    def render_state(self, value: str, record: OutgoingMail) -> str:
        return badge(value, record.tone)


class MailFilter(django_filters.FilterSet):
    to = django_filters.CharFilter(label=_("E-mail address"), lookup_expr="icontains", max_length=254)
    state = django_filters.ChoiceFilter(label=_("Status"), choices=MailState.choices)


@allow(*AUTHORITY)
def outgoing_mail(request: SignedIn) -> HttpResponseBase:
    if not request.user.is_superuser:
        raise PermissionDenied
    rows = OutgoingMail.objects.defer("text")
    return list_page(request, rows, MailTable, MailFilter, title=str(_("Outgoing e-mail")))

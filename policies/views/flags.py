"""The one list of what was backdated, voided or otherwise needs an inspector's eye."""

from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Count
from django.http import HttpResponseBase
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from common.lists import NO_WRAP, DayColumn, MomentFilter, MoneyColumn, badge, list_page
from quotes.access import READERS
from quotes.lists import BusinessFilter, BusinessTable, tariff_filter

from ..models import Flag, FlagKind


class FlagFilter(BusinessFilter):
    kind = django_filters.ChoiceFilter(label=_("What"), choices=FlagKind.choices)
    tariff = tariff_filter("policy__decree")
    undone = django_filters.TypedChoiceFilter(
        label=_("Status"),
        choices=[("", "—"), ("false", _("Stands")), ("true", _("Undone"))],
        coerce=lambda text: text == "true",
    )
    since = MomentFilter("at", "gte", label=_("Recorded from"))
    until = MomentFilter("at", "lte", label=_("Recorded until"))


class FlagTable(BusinessTable):
    at = DayColumn(_("Recorded"))
    insurer = tables.Column(_("Insurer"))
    policy = tables.Column(_("Policy"), linkify=True, attrs=NO_WRAP)
    claim = tables.Column(_("Claim"), linkify=True, visible=False)
    kind = tables.Column(_("What"))
    day = DayColumn(_("In effect from"))
    currency = tables.Column(_("Currency"), visible=False)
    amount = MoneyColumn(_("Amount"))
    by = tables.Column(_("Recorded by"), visible=False)
    note = tables.Column(_("Note"), orderable=False)

    class Meta:
        empty_text = _("Nothing has been flagged.")

    def render_kind(self, value: str, record: Flag) -> str:
        claim = (
            format_html('<br><a href="{}">{}</a>', record.claim.get_absolute_url(), record.claim)
            if record.claim
            else ""
        )
        return format_html("{} {}{}", value, badge(_("Undone")) if record.undone else "", claim)

    def value_kind(self, value: str, record: Flag) -> str:
        return f"{value} ({_('Undone')})" if record.undone else value


def _by_insurer(request: SignedIn, rows: Any) -> list[dict[str, Any]]:
    """What stands, counted for each insurer and kind."""
    found: dict[str, dict[str, Any]] = {}
    counts = FlagFilter(request.GET, rows, request=request).qs.filter(undone=False).order_by("insurer__name", "kind")
    for code, name, kind, count in counts.values_list("insurer__code", "insurer__name", "kind").annotate(Count("pk")):
        found.setdefault(code, {"code": code, "name": name, "kinds": []})["kinds"].append((FlagKind(kind), count))
    return list(found.values())


@allow(*READERS)
def flags(request: SignedIn) -> HttpResponseBase:
    rows = Flag.objects.visible_to(request.user).select_related("insurer", "policy", "claim", "by")
    return list_page(
        request,
        rows if request.GET.get("kind") or "export" in request.GET else rows.filter(of_import=False),
        FlagTable,
        FlagFilter,
        title=str(_("Flagged acts")),
        template="policies/flags.html",
        lead=_(
            "Accepted acts that the authority looks at: past dates, voids, corrected numbers and earlier contracts."
        ),
        hides_imports=not request.GET.get("kind") and rows.filter(of_import=True).exists(),
        insurers=[] if request.user.insurer_id or "export" in request.GET else _by_insurer(request, rows),
    )

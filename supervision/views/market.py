from django.http import HttpResponseBase
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from accounts.access import SignedIn, allow
from accounts.models import AUTHORITY, Role

from ..books import timelines_of
from ..cells import cells_hit_in, cells_hit_lately
from ..compliance import compliance_in, compliance_lately
from ..market import Market, by_tariff
from ..models import MarketTotal
from ..summary.freshness import freshen
from .reports import Report, holds_demo, report_page, scoped_page
from .scoping import ScopeForm


@allow(*AUTHORITY, Role.MANAGER)
def market(request: SignedIn) -> HttpResponseBase:
    codes = list(timelines_of(request.user))
    if len(codes) == 1 and "export" not in request.GET:
        return redirect("market_tariff", *codes)
    freshen(request)
    report = Report(
        _("Market"),
        [table(request.user) for table in (by_tariff, compliance_lately, cells_hit_lately)],
        is_demo=holds_demo(request, MarketTotal.objects.visible_to(request.user)),
    )
    return report_page(request, report, lead=_("Choose a tariff to see it by month, category and insurer."))


@allow(*AUTHORITY, Role.MANAGER)
def market_tariff(request: SignedIn, code: str) -> HttpResponseBase:
    form = ScopeForm(request, code)
    form.ask_months(12)
    form.ask_insurer()
    form.ask_category(_("All categories"))
    scope = form.scope()
    seen = Market(scope)
    tables = [seen.by_month(), seen.by_category(), *([] if scope.insurer else [seen.by_insurer()])]
    tables += [compliance_in(scope), seen.late_claims(), cells_hit_in(scope)]
    written, incurred = map(scope.book.money, (seen.total.written, seen.total.incurred))
    return scoped_page(
        form,
        scope,
        _("Market"),
        tables,
        template="supervision/market.html",
        total=seen.total,
        written=written,
        incurred=incurred,
    )

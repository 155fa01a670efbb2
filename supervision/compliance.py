"""The share of each insurer's quotes that lie outside the tariff."""

from collections import Counter, defaultdict
from collections.abc import Callable
from functools import partial
from typing import Any

from django.db.models import QuerySet, Sum
from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from common.period import Period
from policies.access import today_for
from quotes.lists import FILED, OUTSIDE
from quotes.models import Verdict

from .books import Scope, records_url
from .charts import bar_chart
from .market import MOST_BARS, last_twelve_months, ratio_bar
from .models import QuoteTotal
from .summary.figures import percent
from .tables import Table, linked


def compliance_in(scope: Scope) -> Table:
    table = _table(scope.rows(QuoteTotal), scope.period, partial(scope.records, category=""))
    table.note = _("These are the quotes of every category.") if scope.category else ""
    return table


def compliance_lately(user: User) -> Table:
    table = _table(QuoteTotal.objects.visible_to(user), last_twelve_months(today_for(user)), partial(records_url, user))
    table.note = _("These are the quotes of the last twelve months, on every tariff.")
    return table


def _table(totals: QuerySet[Any], period: Period, records: Callable[..., str]) -> Table:
    counts: dict[int, Counter[str]] = defaultdict(Counter)
    within = totals.filter(day__range=(period.starts, period.until))
    for pk, verdict, count in within.values_list("insurer", "verdict").annotate(count=Sum("quotes")):
        counts[pk][verdict] = count
    rows: list[list[Any]] = []
    # Few tariffs fix their loadings, so that column shows only where it counts something.
    shown = [each for each in FILED[1:] if each != Verdict.BETWEEN or any(own[each] for own in counts.values())]
    for insurer in Insurer.objects.filter(pk__in=counts):
        own = counts[insurer.pk]
        link = partial(records, "quotes", period, insurer=insurer)
        cells = [linked(own.total(), link()), *(linked(own[each], link(verdict=each.value)) for each in shown)]
        rows.append([insurer.name, *cells, percent(sum(own[each] for each in OUTSIDE), own.total())])
    bars = sorted((ratio_bar(row[0], row[-1], "bad") for row in rows), key=lambda bar: -(bar.value or 0))[:MOST_BARS]
    return Table(
        _("Quotes outside the tariff"),
        [_("Insurer"), _("Quotes filed"), *(str(each.label) for each in shown), _("Outside the tariff, %")],
        rows,
        empty=_("No quote was filed in this period."),
        charts=lambda: [bar_chart(_("Share of the quotes filed"), bars, full=100)] if len(bars) > 1 else [],
    )

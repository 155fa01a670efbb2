"""The market's tables and charts: by tariff, month, category and insurer."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import User
from common.language import show_money
from common.period import Period
from policies.models import Claim
from spreadsheets import Month
from tariffs.engine.term import add_months
from tariffs.wording.words import percentage

from .books import BookOfBusiness, Scope, show_month, timelines_of
from .charts import Bar, Series, bar_chart, column_chart
from .models import MarketTotal
from .summary.figures import Figures, figures_by, figures_by_month, regrouped
from .tables import Cell, Table, linked

MOST_BARS = 8


def last_twelve_months(today: date) -> Period:
    return Period(add_months(today.replace(day=1), -11), today)


def ratio_bar(label: str, ratio: Any, tone: str = "") -> Bar:
    return Bar(label, ratio, "" if ratio is None else percentage(ratio), tone)


def _headings() -> list[str]:
    return [
        _("Policies in force"),
        _("Premium written"),
        _("Premium earned"),
        _("Claims"),
        _("Claims per 100 policy-years"),
        _("Claims incurred"),
        _("Loss ratio, %"),
    ]


def _values(book: BookOfBusiness, figures: Figures, policies: str = "", claims: str = "") -> list[Any]:
    return [
        linked(figures.in_force, policies),
        book.money(figures.written),
        book.money(figures.earned),
        linked(figures.claims, claims),
        figures.frequency,
        book.money(figures.incurred),
        figures.loss_ratio,
    ]


def by_tariff(user: User) -> Table:
    """Each tariff over its own last twelve months. There is no total, because currencies are never added."""
    rows = []
    bars = []
    for code, timeline in timelines_of(user).items():
        period = last_twelve_months(timeline.today())
        totals = MarketTotal.objects.visible_to(user).filter(decree=timeline.decree)
        found = figures_by(totals, period, "currency") or {("",): Figures()}
        for (currency,), figures in sorted(found.items(), key=lambda each: each[0]):
            book = BookOfBusiness(timeline, currency, period.until)
            name = f"{timeline.decree.jurisdiction} · {code}"
            scope = Scope(user, book, period, {})
            url = reverse("market_tariff", args=[code]) + (f"?currency={currency}" if len(found) > 1 else "")
            links = scope.records("policies", standing="valid"), scope.records("claims", period)
            rows.append([Cell(name, url), currency or "—", *_values(book, figures, *links)])
            bars.append((name, figures))
    return Table(
        _("The last twelve months, by tariff"),
        [_("Tariff"), _("Currency"), *_headings()],
        rows,
        empty=_("No tariff is published yet."),
        charts=lambda: [
            bar_chart(_("Policies in force"), [Bar(name, each.in_force) for name, each in bars]),
            bar_chart(_("Loss ratio"), [ratio_bar(name, each.loss_ratio) for name, each in bars], full=100),
        ],
    )


class Market:
    """One book's market, as a reader may see it."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.book = scope.book
        self.period = scope.period
        lines = figures_by(scope.rows(MarketTotal), self.period, "category", "insurer")
        self.categories = regrouped(lines, 0)
        self.insurers = regrouped(lines, 1)
        self.total = Figures.sum(lines.values())

    def _row(self, name: Any, figures: Figures, period: Period | None = None, **terms: Any) -> list[Any]:
        period = period or self.period
        # The list of policies knows which are valid today, not which were on an earlier day.
        policies = self.scope.records("policies", standing="valid", **terms) if period.until == self.book.day else ""
        return [name, *_values(self.book, figures, policies, self.scope.records("claims", period, **terms))]

    def _table(self, title: str, name: str, rows: list[list[Any]], charts: Callable[[], list[str]]) -> Table:
        total = self._row(_("Total"), self.total)
        empty = _("Nothing was insured in this period.")
        return Table(title, [name, *_headings()], rows, total, self.book.currency, empty=empty, charts=charts)

    def _bars(self, named: list[tuple[str, Figures]]) -> list[str]:
        largest = sorted(named, key=lambda each: -each[1].earned)[:MOST_BARS]
        book = self.book
        if len(largest) < 2:
            return []
        earned = [Bar(name, each.earned, show_money(book.money(each.earned), book.currency)) for name, each in largest]
        return [
            bar_chart(_("Premium earned") if len(named) <= MOST_BARS else _("Premium earned: the largest"), earned),
            bar_chart(_("Loss ratio"), [ratio_bar(name, each.loss_ratio) for name, each in largest], full=100),
        ]

    def by_month(self) -> Table:
        months = figures_by_month(self.scope.rows(MarketTotal), self.period) if self.total else {}
        names = [show_month(month) for month in months]
        figures = list(months.values())
        rows = [
            self._row(Cell(name, exported=Month(month.year, month.month, 1)), each, self.period.within(month))
            for name, (month, each) in zip(names, months.items(), strict=True)
        ]

        def charts() -> list[str]:
            earned = Series(_("Premium earned"), [self.book.money(each.earned) for each in figures])
            incurred = Series(_("Claims incurred"), [self.book.money(each.incurred) for each in figures])
            in_force = Series(_("Policies in force"), [each.in_force for each in figures])
            return [
                column_chart(self.book.currency, names, [earned, incurred]),
                column_chart(in_force.label, names, [in_force]),
            ]

        return self._table(_("By month"), _("Month"), rows, charts)

    def by_category(self) -> Table:
        named = {
            code: (self.book.category(code), self.categories[code]) for code in self.book.in_order(self.categories)
        }
        rows = [self._row(*each, category=code) for code, each in named.items()]
        return self._table(_("By category"), _("Category"), rows, lambda: self._bars(list(named.values())))

    def by_insurer(self) -> Table:
        named = {each: (each.name, self.insurers[each.pk]) for each in self.scope.by_name(self.insurers)}
        rows = [self._row(*each, insurer=insurer) for insurer, each in named.items()]
        return self._table(_("By insurer"), _("Insurer"), rows, lambda: self._bars(list(named.values())))

    def late_claims(self) -> Table:
        scope = self.scope
        rows = []
        overdue = scope.rows(Claim).filter(payment_due__lt=self.book.day, first_paid_at=None, closed_on=None, denial="")
        overdue = overdue.filter(occurred_on__range=(self.period.starts, self.period.until))
        unpaid = dict(overdue.order_by().values_list("insurer").annotate(count=Count("pk")))
        for insurer in scope.by_name(self.insurers):
            figures = self.insurers[insurer.pk]
            url = scope.records("claims", self.period, insurer=insurer, state="late")
            if figures.late_claims or insurer.pk in unpaid:
                late = linked(figures.late_claims, url), linked(unpaid.get(insurer.pk, 0), url)
                rows.append([insurer.name, figures.claims, *late])
        headings = [_("Insurer"), _("Claims"), _("Notified late"), _("Payment overdue")]
        return Table(_("Late claims"), headings, rows, empty=_("No claim of this period is late."))

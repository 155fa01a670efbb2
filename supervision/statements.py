"""Statements of levies owed and settled, and of brokers' fees."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.models import Insurer, User
from audit import log
from common.acts import NotAllowed, act
from common.language import show_money
from policies.outlets.finding import BrokerNames
from spreadsheets import Month
from tariffs.engine.arithmetic import ZERO

from .books import BookOfBusiness, Scope, show_month
from .charts import Bar, Series, bar_chart, column_chart
from .market import MOST_BARS
from .models import BrokerTotal, LevySettlement, MarketTotal
from .summary.figures import grouped, month_end
from .tables import Cell, Table


@act()
def settle_levies(
    book: BookOfBusiness, by: User, insurer: Insurer, amount: Decimal, paid_on: date, reference: str
) -> None:
    owners = {"insurer": insurer, "decree": book.decree}
    if not amount or amount != book.money(amount):
        raise NotAllowed(_("Enter a multiple of %(unit)s.") % {"unit": show_money(book.unit, book.currency)}, "amount")
    if paid_on > book.timeline.today():
        raise NotAllowed(_("That day is still to come."), "paid_on")
    if LevySettlement.objects.filter(**owners, reference=reference).exists():
        raise NotAllowed(_("A settlement with this reference is already recorded."), "reference")
    settlement = LevySettlement.objects.create(
        **owners,
        jurisdiction=book.decree.jurisdiction,
        currency=book.currency,
        amount=amount,
        paid_on=paid_on,
        reference=reference,
        by=by,
    )
    log.record(log.Action.LEVY_SETTLED, by, settlement, **log.sealed(settlement))


def levy_tables(scope: Scope) -> Iterator[Table]:
    """A running account of whole months."""
    book = scope.book
    starts = scope.period.starts
    until = month_end(scope.period.until)
    totals = scope.rows(MarketTotal).filter(whole_month__in=[True], day__lte=until)
    settlements = list(scope.rows(LevySettlement).filter(paid_on__lte=until).select_related("by"))
    charged = grouped(totals, ("insurer", "day"), ["levies"])
    entries = [(insurer, month, sums["levies"], ZERO) for (insurer, month), sums in charged.items()]
    entries += [(each.insurer_id, each.paid_on.replace(day=1), ZERO, each.amount) for each in settlements]
    # Each account holds what was owed before the period, what fell due in it, and what was settled in it.
    accounts: dict[Any, list[Decimal]] = defaultdict(lambda: [ZERO] * 3)
    for insurer, month, owed, settled in entries:
        amounts = (owed - settled, ZERO, ZERO) if month < starts else (ZERO, owed, settled)
        for key in (insurer, month, None) if owed or settled else ():
            accounts[key] = [one + other for one, other in zip(accounts[key], amounts, strict=True)]

    def row(name: Any, opening: Decimal, owed: Decimal, settled: Decimal) -> list[Any]:
        return [name, *map(book.money, (opening, owed, settled, opening + owed - settled))]

    headings = [_("Owed at the start"), _("Levies charged"), _("Settled"), _("Owed at the end")]
    months: list[list[Any]] = []
    has_levies = bool(accounts)
    for month in scope.period.months if has_levies else ():
        opening = months[-1][-1] if months else accounts[None][0]
        months.append(
            row(Cell(show_month(month), exported=Month(month.year, month.month, 1)), opening, *accounts[month][1:])
        )
    total = row(_("Total"), *accounts[None])
    if has_levies and not scope.insurer:
        rows = [row(each.name, *accounts[each.pk]) for each in scope.by_name(accounts)]
        yield Table(_("By insurer"), [_("Insurer"), *headings], rows, total, book.currency)
    series = [Series(headings[place], [each[place + 1] for each in months]) for place in (1, 2)]
    yield Table(
        _("By month"),
        [_("Month"), *headings],
        months,
        total,
        book.currency,
        empty=_("No levy has been charged on this tariff."),
        charts=lambda: [column_chart(book.currency, [each[0].value for each in months], series)],
    )
    if rows := [
        [each.reference, scope.insurers[each.insurer_id].name, str(each.by), each.paid_on, book.money(each.amount)]
        for each in settlements
        if each.paid_on >= starts
    ]:
        headings = [_("Reference"), _("Insurer"), _("Recorded by"), _("Paid on"), _("Amount")]
        yield Table(_("Settlements"), headings, rows, [_("Total"), "", "", "", total[3]], book.currency)


def _by_broker(totals: QuerySet[Any], only: str) -> dict[tuple[str, bool, int], dict[str, Any]]:
    """All the spellings of one of an insurer's records count together, under its name."""
    names = BrokerNames()
    found: dict[tuple[str, bool, int], dict[str, Any]] = defaultdict(lambda: defaultdict(int))
    by_text = grouped(totals, ("broker", "assigned", "insurer"), ["terms", "written", "commission"])
    for (text, assigned, pk), sums in by_text.items():
        name = names.of(pk, text)
        if not only or name == names.of(pk, only):
            for column, amount in sums.items():
                found[name, assigned, pk][column] += amount
    return found


def broker_table(scope: Scope, only: str = "") -> Table:
    book = scope.book
    rows = []
    totals = scope.rows(BrokerTotal).filter(day__range=(scope.period.starts, scope.period.until))
    found = _by_broker(totals, only)
    fees: dict[str, Decimal] = defaultdict(Decimal)
    for (broker, assigned, pk), sums in sorted(found.items(), key=lambda each: each[0]):
        insurer = scope.insurers[pk]
        name = broker or _("No broker named")
        policies = scope.records("policies", insurer=insurer, broker=broker) if broker else ""
        named = Cell(name, policies, _("Assigned to an association") if assigned else "")
        rows.append([named, insurer.name, sums["terms"], book.money(sums["written"]), book.money(sums["commission"])])
        fees[name] += book.money(sums["commission"])
    total = [sum(sums[name] for sums in found.values()) for name in ("terms", "written", "commission")]
    largest = sorted(fees.items(), key=lambda each: -each[1])[:MOST_BARS]
    bars = [Bar(name, fee, show_money(fee, book.currency)) for name, fee in largest]
    return Table(
        _("By broker"),
        [_("Broker"), _("Insurer"), _("Issued or renewed"), _("Premium written"), _("Commission")],
        rows,
        [_("Total"), "", total[0], *map(book.money, total[1:])],
        book.currency,
        _("The commission lies within the premium, and what was refunded is taken off both."),
        _("No broker earned a fee in this period."),
        lambda: [bar_chart(_("Commission"), bars)] if len(bars) > 1 else [],
    )

"""The stabilisation reserve that the authority sets for an insurer's year, beside actual and expected claims."""

from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Insurer, User
from accounts.notifications import managers_of, notify
from audit import log
from common.acts import NotAllowed, act
from common.language import show_money
from common.local_time import zone_of
from common.period import Period

from .books import BookOfBusiness, Scope
from .models import MarketTotal, StabilisationReserve
from .summary.figures import Figures, figures_by
from .summary.folding import require_caught_up
from .tables import Cell, Table


def year_of(year: int) -> Period:
    return Period(date(year, 1, 1), date(year, 12, 31))


def compared(book: BookOfBusiness, figures: Figures, ratio: Decimal) -> dict[str, Decimal]:
    earned = book.money(figures.earned)
    expected = book.money(earned * ratio / 100)
    actual = book.money(figures.incurred)
    return {"earned": earned, "expected_ratio": ratio, "expected": expected, "actual": actual}


def year_figures(book: BookOfBusiness, insurer: Insurer, year: int) -> Figures:
    totals = MarketTotal.objects.filter(decree=book.decree, currency=book.currency, insurer=insurer)
    return Figures.sum(figures_by(totals, year_of(year), "currency").values())


@act()
def record_reserve(
    book: BookOfBusiness, by: User, insurer: Insurer, year: int, ratio: Decimal, amount: Decimal, grounds: str = ""
) -> None:
    """Recording a year again replaces its reserve. The earlier one stays on record."""
    if year >= book.timeline.today().year:
        raise NotAllowed(_("A reserve is set once its year has ended."))
    if amount != book.money(amount):
        raise NotAllowed(_("Enter a multiple of %(unit)s.") % {"unit": show_money(book.unit, book.currency)}, "amount")
    require_caught_up()
    facts = {"insurer": insurer, "decree": book.decree, "currency": book.currency, "year": year}
    terms = {**compared(book, year_figures(book, insurer, year), ratio), "amount": amount, "grounds": grounds}
    last = StabilisationReserve.objects.filter(**facts).last()
    if last and all(getattr(last, name) == value for name, value in terms.items()):
        return
    reserve = StabilisationReserve.objects.create(**facts, **terms, jurisdiction=book.decree.jurisdiction, by=by)
    log.record(log.Action.RESERVE_RECORDED, by, reserve, reason=grounds, **log.sealed(reserve))
    url = reverse("reserves_tariff", args=[book.decree.code])
    notify(managers_of(insurer.pk), gettext_noop("The authority has set a reserve: %(subject)s."), reserve, url)


def reserve_tables(scope: Scope, ratio: Decimal, recording: Callable[[Insurer], str] | None) -> Iterator[Table]:
    """`recording` gives the address at which the reader sets an insurer's reserve."""
    book = scope.book
    year = scope.period.starts.year
    found = {pk: each for (pk,), each in figures_by(scope.rows(MarketTotal), scope.period, "insurer").items()}
    recorded = list(scope.rows(StabilisationReserve).order_by("-year", "-pk"))
    standing = {(each.insurer_id, each.year): each for each in reversed(recorded)}
    headings = [_("Premium earned"), _("Expected ratio, %"), _("Expected claims"), _("Actual claims")]
    headings += [_("Expected less actual"), _("Stabilisation reserve")]

    def values(earned: Decimal, expected_ratio: Decimal, expected: Decimal, actual: Decimal) -> list[object]:
        return [earned, expected_ratio, expected, actual, expected - actual]

    rows = []
    for insurer in scope.by_name(found):
        reserve = standing.get((insurer.pk, year))
        figures = values(**compared(book, found[insurer.pk], ratio))
        name = Cell(insurer.name, recording(insurer) if recording else "")
        rows.append([name, *figures, reserve and book.money(reserve.amount)])
    amounts = [book.money(sum(row[-1] or 0 for row in rows))]  # type: ignore[misc]
    yield Table(
        _("%(year)s, as the register stands now") % {"year": year},
        [_("Insurer"), *headings],
        rows,
        [_("Total"), *values(**compared(book, Figures.sum(found.values()), ratio)), *amounts],
        book.currency,
        _("Choose an insurer to set its reserve.") if recording else "",
        _("Nothing was insured in this period."),
    )
    rows = []
    for each in recorded:
        replaced = "" if standing[each.insurer_id, each.year] == each else _("Replaced")
        figures = values(each.earned, each.expected_ratio, each.expected, each.actual)
        name = Cell(scope.insurers[each.insurer_id].name, remark=replaced)
        recorded_on = each.at.astimezone(zone_of(each)).date()
        rows.append([name, str(each.year), *figures, book.money(each.amount), recorded_on, each.grounds])
    yield Table(
        _("Reserves recorded"),
        [_("Insurer"), _("Year"), *headings, _("Recorded"), _("Grounds")],
        rows,
        currency=book.currency,
        note=_("Each is shown with the figures of the day on which it was set."),
        empty=_("The authority has set no reserve on this tariff yet."),
    )

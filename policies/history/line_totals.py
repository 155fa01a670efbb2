"""Keeps each line's running totals, so that a pooled history costs the same however many policies the line has.

Every line has them, because a later version of a tariff may pool a line that is not pooled today.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import chain
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import BooleanField, Count, ExpressionWrapper, Max, Q, QuerySet

from common.acts import act, snapshot
from common.batches import put_off
from common.sums import ExactSum, exact_addition
from quotes.models import Approval
from tariffs.engine.arithmetic import EXACT, ZERO

from ..models import Claim, DeclaredPeriod, LineTotal, Movement


class LineKey(NamedTuple):
    decree_id: int
    category: str
    starts: date
    cause: str = ""
    paid: bool = False


# What some records add to one total: an amount, and how many they are.
Contribution = tuple[LineKey, Decimal, int]
Totals = dict[LineKey, tuple[Decimal, int]]


def of_movements(movements: QuerySet[Movement]) -> Iterator[Contribution]:
    """A term counts by the steps of its latest movement that has them, or else by its movements themselves."""
    stepped = movements.filter(steps__isnull=False).order_by()
    days = (
        movements.exclude(term__in=stepped.values("term")).order_by().values_list("decree", "category", "term__starts")
    )
    for *key, premium, count in days.annotate(written=ExactSum("premium"), count=Count("pk")):
        yield LineKey(*key), premium, count
    latest = Movement.objects.filter(pk__in=stepped.values("term").annotate(last=Max("pk")).values("last"))
    for decree, starts, steps in latest.order_by().values_list("decree", "term__starts", "steps").iterator():
        yield from _of_steps(decree, starts, steps or [])


def _of_steps(decree: int, starts: date, steps: list[dict[str, Any]]) -> list[Contribution]:
    return [(LineKey(decree, step["category"], starts), Decimal(step.get("premium", 0)), 1) for step in steps]


def of_movement(movement: Movement) -> list[Contribution]:
    own = [{"category": movement.category, "premium": movement.premium}]
    return _of_steps(movement.decree_id, movement.term.starts, own if movement.steps is None else movement.steps)


def taken_out(shares: Iterable[Contribution]) -> list[Contribution]:
    return [(key, -amount, -count) for key, amount, count in shares]


def of_claims(claims: QuerySet[Claim]) -> Iterator[Contribution]:
    is_paid = ExpressionWrapper(Q(first_paid_at__isnull=False), BooleanField())
    covered = claims.filter(denial="", voided_on=None).annotate(is_paid=is_paid).order_by()
    kinds = covered.values_list("decree", "category", "cover__term__starts", "proven_cause", "is_paid")
    sums = kinds.annotate(total_paid=ExactSum("paid"), total_reserve=ExactSum("reserve"), count=Count("pk"))
    for *key, paid, reserve, count in sums:
        yield LineKey(*key), EXACT.add(paid, reserve), count


def of_declared(periods: QuerySet[DeclaredPeriod]) -> Iterator[Contribution]:
    rows = periods.values_list("decree", "category", "starts", "premium", "claims")
    for decree, category, starts, premium, claims in rows.iterator():
        key = LineKey(decree, category, starts)
        yield key, premium or ZERO, 1
        for claim in claims:
            yield key._replace(cause=claim["cause"], paid=claim["paid"]), Decimal(claim["amount"] or 0), 1


def _summed(shares: Iterable[Contribution]) -> Totals:
    totals: Totals = defaultdict(lambda: (ZERO, 0))
    for key, amount, count in shares:
        totals[key] = EXACT.add(totals[key][0], amount), totals[key][1] + count
    return dict(totals)


def _of_totals(rows: QuerySet[LineTotal]) -> Iterator[Contribution]:
    for *key, amount, count in rows.values_list(*LineKey._fields, "amount", "count").iterator():
        yield LineKey(*key), amount, count


def kept(**among: Any) -> Totals:
    totals = _summed(_of_totals(LineTotal.objects.filter(**among)))
    return {key: total for key, total in totals.items() if any(total)}


def counted_afresh() -> Totals:
    approved = DeclaredPeriod.objects.filter(declaration__status=Approval.APPROVED, declaration__withdrawal=None)
    return _summed(chain(of_movements(Movement.objects.all()), of_claims(Claim.objects.all()), of_declared(approved)))


def add(shares: Iterable[Contribution], insurer_id: int = 0) -> None:
    put_off(LineTotal, _add_to_parts, [(insurer_id, share) for share in shares])


def _add_to_parts(shares: list[tuple[int, Contribution]]) -> None:
    """The database adds, so that no other act's share can be lost between a read and a write."""
    amount = exact_addition("policies_linetotal.amount", "excluded.amount", connection)
    statement = (
        "INSERT INTO policies_linetotal (decree_id, category, starts, cause, paid, part, amount, count) "
        "VALUES (%s, %s, %s, %s, %s, %s, %s, %s) ON CONFLICT (decree_id, category, starts, cause, paid, part) "
        f"DO UPDATE SET amount = {amount}, count = policies_linetotal.count + excluded.count "
        "RETURNING id, amount, count"
    )
    emptied = []
    with connection.cursor() as cursor:
        for part in sorted({part for part, _share in shares}):
            changes = _summed(share for each, share in shares if each == part)
            for key, (change, count) in sorted(item for item in changes.items() if any(item[1])):
                place: list[Any] = [
                    key.decree_id,
                    key.category,
                    key.starts.isoformat(),
                    str(key.cause),
                    bool(key.paid),
                    part,
                ]
                cursor.execute(statement, [*place, format(change, "f"), count])
                emptied += [pk for pk, total, left in cursor.fetchall() if not (left or Decimal(total))]
    if emptied:
        LineTotal.objects.filter(pk__in=emptied).delete()


def save_claim(claim: Claim) -> None:
    """Saves it, and moves its share from the total that it was in to the one that it is in now."""
    before = list(of_claims(Claim.objects.filter(pk=claim.pk))) if claim.pk else []
    claim.save()
    add([*taken_out(before), *of_claims(Claim.objects.filter(pk=claim.pk))], claim.insurer_id)


def recount() -> None:
    """Counts on a snapshot, with no lock, and adds what was missing in it. What acts add meanwhile stays."""
    with snapshot():
        recounted = kept(part=0)
        right, wrong = ([(key, *total) for key, total in totals.items()] for totals in (counted_afresh(), kept()))
    with act():
        # Another recount has mended the same faults, if it came in between.
        if kept(part=0) == recounted:
            add([*right, *taken_out(wrong)])


# As release 0.1.0 named them.
Key = LineKey
Share = Contribution

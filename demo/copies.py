"""Fills a large demo with copies of the policies that were played. A copy has its own holder, object and numbers."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from copy import deepcopy
from typing import Any

from django.db.models import F, Max, Model

from accounts.models import AuditEntry
from audit import log
from audit.log.chaining import chain_waiting
from common.acts import act
from common.locks import REGISTER
from common.models import Counter
from policies.history import line_totals
from policies.models import (
    Charge,
    Claim,
    ClaimEvent,
    Cover,
    Document,
    Fact,
    Flag,
    Identifier,
    Identity,
    Movement,
    Payment,
    Policy,
    Term,
    ThirdParty,
)
from quotes.models import Quote, Review, ReviewMessage

from .loading import load
from .stencil import Frontier, Stencil

# A policy's tag begins with one of these.
PLAYED = "DM"
COPIED = "DC"
BATCH = 1000
_OF_QUOTE: dict[Any, str] = {Quote: "reference", Review: "quote__reference", ReviewMessage: "review__quote__reference"}
_OF_POLICY: dict[Any, str] = {
    Identity: "identifiers__policy",
    Policy: "pk",
    **dict.fromkeys([Term, Identifier, Cover, Fact, Movement, Charge, Claim, Flag], "policy"),
    **dict.fromkeys([ThirdParty, ClaimEvent], "claim__policy"),
    **dict.fromkeys([Document, Payment], "policy"),
}
Lines = dict[type[Model], list[str]]


def copy_policies(count: int, progress: Callable[[int], None]) -> None:
    """Each batch is an act of its own, so an interrupted run keeps what it made and the site can stay open."""
    chain_waiting()
    stencils = _stencils() if count > 0 else []
    made = 0
    # The next batch is drawn up while the database takes this one.
    with ThreadPoolExecutor(1) as drawer:
        while stencils and made < count:
            start = _frontier()
            drawn = drawer.submit(_draw, stencils, start, min(BATCH, count - made))
            while made < count:
                lines, end = drawn.result()
                size = len(lines[Policy])
                drawn = drawer.submit(_draw, stencils, end, min(BATCH, count - made - size))
                if not _store(lines, start, end):
                    break
                start = end
                made = made + size
                progress(made)


def _stencils() -> list[Stencil]:
    tags = (PLAYED + "0", PLAYED + "9")
    terms = Term.objects.filter(quote__reference__range=tags, quote__insurer__is_demo=True)
    tag_of = dict(terms.values_list("policy", "quote__reference"))
    records: dict[str, list[Any]] = {tag: [] for tag in sorted(tag_of.values())}
    for model, path in _OF_QUOTE.items():
        rows = model.objects.filter(**{f"{path}__in": list(records)})
        for record in rows.annotate(tag=F(path)).order_by("pk"):
            records[record.tag].append(record)
    for model, path in _OF_POLICY.items():
        rows = model.objects.annotate(of_policy=F(path)).filter(of_policy__in=list(tag_of))
        for record in (rows.distinct() if model is Identity else rows).order_by("pk"):
            records[tag_of[record.of_policy]].append(record)
    for group in records.values():
        numbers = [record.number for record in group if hasattr(record, "number")]
        group.extend(AuditEntry.objects.filter(subject__in=numbers).order_by("sequence"))
    return [Stencil(tag, group) for tag, group in records.items()]


def _frontier() -> Frontier:
    models = (*_OF_QUOTE, *_OF_POLICY, AuditEntry)
    return Frontier(
        {model: model.objects.aggregate(last=Max("pk"))["last"] or 0 for model in models},
        dict(Counter.objects.values_list("series", "last")),
        AuditEntry.objects.values_list("digest", flat=True).first() or "",
    )


def _draw(stencils: list[Stencil], start: Frontier, count: int) -> tuple[Lines, Frontier]:
    lines: Lines = defaultdict(list)
    frontier = deepcopy(start)
    for _copy in range(count):
        serial = frontier.keys[Policy] + 1
        stencils[serial % len(stencils)].copy(f"{COPIED}1{serial:08d}", frontier, lines)
    frontier.numbers[log.LENGTH] += len(lines[AuditEntry])
    return lines, frontier


@act(REGISTER)
def _store(lines: Lines, start: Frontier, end: Frontier) -> bool:
    """False if someone else has acted since the batch was drawn up: its numbers and its chain are then stale."""
    if _frontier() != start:
        return False
    for model, rows in lines.items():
        load(model, rows)
    line_totals.add(line_totals.of_movements(Movement.objects.filter(pk__gt=start.keys[Movement])))
    line_totals.add(line_totals.of_claims(Claim.objects.filter(pk__gt=start.keys[Claim])))
    moved = [Counter(series, last) for series, last in end.numbers.items() if last != start.numbers[series]]
    Counter.objects.bulk_update(moved, ["last"])
    return True

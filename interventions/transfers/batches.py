"""One batch of each stage of a transfer. A batch stores how far it got, so any worker can go on from there."""

from datetime import date
from operator import attrgetter

from django.utils.translation import gettext_noop

from accounts.locks import locks_of
from accounts.models import User
from accounts.notifications import managers_of, notify
from audit import log
from common.acts import NotAllowed, act, hold
from policies.identity.linking import Linker
from policies.identity.numbers import Formats
from policies.money.prices import Price
from policies.timeline.dossier import dossier_of, dossiers_of
from policies.timeline.planning import Plan
from policies.timeline.state import PolicyTimeline
from quotes.filing import require_licence
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.term import DAY

from ..models import ItemState, Obstacle, Stage, Transfer, TransferItem
from .moving import move_policy, plan_handover
from .obstacles import obstacle_to
from .portfolio import portfolio, unchecked
from .returning import is_in_use, return_policy

CHECKED_AT_ONCE = 200
MOVED_AT_ONCE = 10


def _first_day(transfer: Transfer) -> date:
    """Cover changes hands only at a midnight that is still to come, so no hour has two insurers or none."""
    return max(transfer.day, transfer.jurisdiction.today() + DAY)


def _examine(item: TransferItem, timeline: PolicyTimeline, transfer: Transfer, linker: Linker) -> Plan | None:
    """Notes in the item what would move, or why nothing can."""
    day = _first_day(transfer)
    if obstacle := obstacle_to(timeline, day, linker):
        _hold(item, obstacle)
        return None
    plan = plan_handover(timeline, transfer, day)
    item.state = ItemState.READY
    item.obstacle = item.refusal = ""
    item.starts = plan.fact.starts
    item.currency = plan.fact.term.currency
    item.unexpired = -Price.sum(booking.price for booking in plan.bookings).total
    return plan


def _hold(item: TransferItem, obstacle: Obstacle, refusal: object = "") -> None:
    item.state = ItemState.HELD
    item.obstacle = obstacle
    item.refusal = str(refusal)
    item.starts = None
    item.unexpired = ZERO


def check_batch(transfer: Transfer) -> None:
    ahead = portfolio(transfer).filter(pk__gt=transfer.last_policy).order_by("pk")
    policies = list(ahead.select_related("insurer", "jurisdiction").prefetch_related("void_requests")[:CHECKED_AT_ONCE])
    linker = Linker(Formats.of(transfer.jurisdiction_id))
    dossiers = dossiers_of(policies)
    linker.preload([cover for dossier in dossiers for cover in dossier.covers])
    items = [TransferItem(transfer=transfer, policy=policy) for policy in policies]
    for item, dossier in zip(items, dossiers, strict=True):
        try:
            _examine(item, PolicyTimeline(dossier), transfer, linker)
        except NotAllowed as refusal:
            _hold(item, Obstacle.REFUSED, refusal)
    with act(*transfer.locks):
        if not _is_still_at(transfer):
            return
        TransferItem.objects.bulk_create(items)
        if _advance(transfer, items, CHECKED_AT_ONCE, Stage.CHECKED):
            news = gettext_noop("The transfer %(subject)s is checked, and awaits your confirmation.")
            notify([transfer.by], news, transfer, transfer.get_absolute_url())


def move_batch(transfer: Transfer) -> None:
    with act(*transfer.locks):
        if not _is_still_at(transfer):
            return
        items = _locked(_next_to_move(transfer))
        require_licence(transfer.receiver, transfer.jurisdiction)
        for item in items:
            _move(item, transfer)
        if _advance(transfer, items, MOVED_AT_ONCE, Stage.DONE):
            _announce(transfer, gettext_noop("The transfer %(subject)s has been carried out."))


def _move(item: TransferItem, transfer: Transfer) -> None:
    """The policy may have changed since the check, for better or worse."""
    linker = Linker(Formats.of(transfer.jurisdiction_id))
    try:
        with act():
            if plan := _examine(item, PolicyTimeline(dossier_of(item.policy)), transfer, linker):
                item.successor, handovers = move_policy(plan, transfer)
                item.prepaid = sum((handover.prepaid for handover in handovers), ZERO)
                item.state = ItemState.MOVED
    except NotAllowed as refusal:
        _hold(item, Obstacle.REFUSED, refusal)
    item.save()


def return_batch(transfer: Transfer) -> None:
    with act(*transfer.locks):
        if not _is_still_at(transfer):
            return
        items = _locked(_next_items(transfer, ItemState.MOVED))
        for item in items:
            take_back(item, transfer.by, transfer.undo_reason)
        if _advance(transfer, items, MOVED_AT_ONCE, Stage.UNDONE):
            _announce(transfer, gettext_noop("The transfer %(subject)s has been undone."))


def take_back(item: TransferItem, by: User, reason: str) -> None:
    """Within an act that holds both locks. Where the policy has to stay, the item says why."""
    assert item.successor is not None
    successor = PolicyTimeline(dossier_of(item.successor))
    item.obstacle = item.refusal = ""
    try:
        with act():
            if is_in_use(successor):
                item.obstacle = Obstacle.IN_USE
            else:
                return_policy(item.policy, successor, by, reason)
                item.state = ItemState.RETURNED
    except NotAllowed as refusal:
        item.obstacle = Obstacle.REFUSED
        item.refusal = str(refusal)
    item.save()


def _is_still_at(transfer: Transfer) -> bool:
    """Another worker may have done this batch, or an approver may have ended the stage."""
    return Transfer.objects.filter(pk=transfer.pk, stage=transfer.stage, last_policy=transfer.last_policy).exists()


def _next_items(transfer: Transfer, *states: ItemState) -> list[TransferItem]:
    ahead = transfer.items.filter(state__in=states, policy__gt=transfer.last_policy)
    return list(ahead.select_related("policy", "successor")[:MOVED_AT_ONCE])


def _next_to_move(transfer: Transfer) -> list[TransferItem]:
    """Whatever the check said of a policy, and whether or not it saw it."""
    items = _next_items(transfer, ItemState.READY, ItemState.HELD)
    ahead = unchecked(transfer).filter(pk__gt=transfer.last_policy).order_by("pk")
    if len(items) == MOVED_AT_ONCE:
        # Without this bound, every batch would search the whole rest of the portfolio.
        ahead = ahead.filter(pk__lt=items[-1].policy_id)
    items += [TransferItem(transfer=transfer, policy=policy) for policy in ahead[:MOVED_AT_ONCE]]
    return sorted(items, key=attrgetter("policy_id"))[:MOVED_AT_ONCE]


def _locked(items: list[TransferItem]) -> list[TransferItem]:
    hold(*{lock for item in items for lock in locks_of(item.policy)})
    return items


def _advance(transfer: Transfer, items: list[TransferItem], size: int, following: Stage) -> bool:
    """Gives whether the stage is over."""
    is_over = len(items) < size
    transfer.last_policy = 0 if is_over else items[-1].policy_id
    transfer.stage = following if is_over else transfer.stage
    transfer.problem = ""
    transfer.save(update_fields=["last_policy", "stage", "problem"])
    return is_over


def log_step(transfer: Transfer, by: User, reason: str = "") -> None:
    """Each insurer reads only its own entries, so each has one."""
    for insurer in (transfer.source, transfer.receiver):
        entry = log.entry(log.Action.PORTFOLIO_TRANSFER, by, transfer, reason=reason, stage=transfer.stage)
        entry.insurer = insurer
        log.append([entry])


def _announce(transfer: Transfer, news: str) -> None:
    log_step(transfer, transfer.by)
    readers = [transfer.by, *managers_of(transfer.source_id, transfer.receiver_id)]
    notify(readers, news, transfer, transfer.get_absolute_url())

"""The authority's acts on records: merging two, splitting one, and reading all again by a changed format."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from accounts.models import NumberFormat, User
from audit import log
from common.acts import NotAllowed, act, require_reason
from common.locks import REGISTER
from common.saving import save_columns

from ..models import Cover, Identifier, Identity, Likeness, Policy, Resemblance
from .linking import ROLES
from .numbers import Formats

_BATCH = 2000
_MOST_LOGGED = 200


def label_of(record: Identity) -> str:
    numbers = record.identifiers.filter(former=False).order_by("written").values_list("written", flat=True).distinct()
    return " · ".join(numbers[:5]) or str(record)


def _move(policies: Collection[int] | None, source: Identity, target: Identity) -> list[str]:
    """Point these policies, or all, at another record. Gives their numbers, for the log."""
    within = Q() if policies is None else Q(policy__in=policies)
    named = source.identifiers.filter(within)
    numbers = Policy.objects.filter(pk__in=named.values("policy")).order_by("pk").values_list("number", flat=True)
    moved = list(numbers[:_MOST_LOGGED])
    Policy.objects.filter(pk__in=named.values("policy"), insured_object=source).update(insured_object=target)
    for role in ROLES:
        Cover.objects.filter(policy__in=named.values("policy"), **{role: source}).update(**{role: target})
    named.update(identity=target)
    return moved


def _require_no_double_cover(one: Identity, other: Identity) -> None:
    today = one.jurisdiction.today()
    running = Cover.objects.with_days().filter(until__gte=today)
    same_days = running.filter(
        insured_object=other, decree=OuterRef("decree"), starts__lte=OuterRef("until"), until__gte=OuterRef("starts")
    )
    if cover := running.filter(Exists(same_days), insured_object=one).first():
        twin = running.filter(insured_object=other, decree=cover.decree_id).during(cover.starts, cover.until)[0]
        message = _("Policies %(one)s and %(other)s would insure one object on the same days. One has to end first.")
        raise NotAllowed(message % {"one": cover.policy, "other": twin.policy})


@act(REGISTER)
def merge_records(kept: Identity, merged: Identity, by: User, reason: str) -> Identity:
    """From now on each one's numbers find the history and the covers of both. No issued price changes."""
    require_reason(reason)
    if kept == merged or (kept.is_party, kept.jurisdiction_id) != (merged.is_party, merged.jurisdiction_id):
        raise NotAllowed(_("Choose another record of the same kind and jurisdiction."), "number")
    if not (kept.identifiers.exists() and merged.identifiers.exists()):
        raise NotAllowed(_("One of these records has already been merged into another."))
    _require_no_double_cover(kept, merged)
    labels = {"kept": label_of(kept), "merged": label_of(merged)}
    Likeness.objects.filter(Q(one=merged) | Q(other=merged)).delete()
    merged.identifiers.update(compared=False)
    policies = _move(None, merged, kept)
    log.record(log.Action.RECORDS_MERGED, by, kept, reason=reason, policies=policies, **labels)
    return kept


@act(REGISTER)
def split_record(record: Identity, policies: Collection[int], by: User, reason: str) -> Identity:
    """Give these policies a record of their own. It also undoes a merge."""
    require_reason(reason)
    named = record.identifiers.all()
    if not named.filter(policy__in=policies).exists() or not named.exclude(policy__in=policies).exists():
        raise NotAllowed(_("Choose some of its policies, and not all."), "policies")
    other = Identity.objects.create(jurisdiction=record.jurisdiction, is_party=record.is_party)
    moved = _move(policies, record, other)
    _keep_apart(record, other)
    log.record(log.Action.RECORDS_SPLIT, by, record, reason=reason, policies=moved, other=label_of(other))
    return other


def _keep_apart(one: Identity, other: Identity) -> None:
    first, second = sorted((one, other), key=lambda record: record.pk)
    new = {"jurisdiction": one.jurisdiction, "resemblance": Resemblance.SAME_NUMBER, "apart": True}
    Likeness.objects.update_or_create(one=first, other=second, defaults={"apart": True}, create_defaults=new)


@act()
def keep_apart(one: Identity, other: Identity, by: User, reason: str) -> None:
    """They are two, and are not offered as duplicates again. They can still be merged."""
    require_reason(reason)
    _keep_apart(one, other)
    log.record(log.Action.RECORDS_SPLIT, by, one, reason=reason, other=label_of(other))


@act(REGISTER)
def read_again(form: NumberFormat) -> None:
    """After a format has changed. Records that now share a number are read as one, and offered for merging."""
    formats = Formats.of(form.jurisdiction_id)
    last = 0
    rows = Identifier.objects.filter(jurisdiction=form.jurisdiction_id, kind=form.kind).order_by("pk")
    while page := list(rows.filter(pk__gt=last).only("written", "key", "compared")[:_BATCH]):
        changed = []
        last = page[-1].pk
        for row in page:
            key = "".join(number.key for number in formats.read(form.kind, row.written))
            if key != row.key:
                row.key = key
                row.compared = False
                changed.append(row)
        save_columns(changed, ["key", "compared"])

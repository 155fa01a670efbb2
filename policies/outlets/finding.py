"""Says which broker or branch a text means, and which policies were sold through it."""

from functools import cache
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet, Subquery
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed
from common.batches import once_a_batch
from common.compiled import compiled
from spreadsheets import fold
from tariffs.engine.messages import echo

from ..models import BranchMember, Outlet, OutletKind, OutletName, Policy
from ..models.outlets import LONGEST_NAME


class SoldThrough(NamedTuple):
    broker: str
    branch: Outlet | None


def key_of(name: str) -> str:
    return fold(name)[:LONGEST_NAME]


def outlets_of(user: User) -> QuerySet[Outlet]:
    return Outlet.objects.filter(insurer=user.employer.pk)


def branch_of(user: User) -> Outlet | None:
    return Outlet.objects.filter(members__user=user, retired=False).first()


@compiled
def _of_a_sale(insurer_id: int, broker_key: str, branch_key: str, member_id: int) -> QuerySet[Outlet]:
    names = OutletName.objects.filter(insurer=insurer_id).order_by()
    broker = names.filter(kind=OutletKind.BROKER.value, key=broker_key).values("outlet")
    branch = names.filter(kind=OutletKind.BRANCH.value, key=branch_key).values("outlet")
    own_branch = BranchMember.objects.filter(user=member_id).values("branch")
    wanted = Q(pk=Subquery(broker)) | Q(pk=Subquery(branch)) | Q(pk=Subquery(own_branch))
    return Outlet.objects.filter(wanted, insurer=insurer_id).order_by()


@once_a_batch
def sold_through(insurer_id: int, by: User | None, broker: str, branch: str) -> SoldThrough:
    """In one query. A broker with no record stays as typed. With no branch named, it is the seller's own."""
    member_id = by.pk if by and not branch else 0
    found = {each.kind: each for each in _of_a_sale(insurer_id, key_of(broker), key_of(branch), member_id)}
    office = found.get(OutletKind.BRANCH)
    if office and office.retired:
        office = None
    if branch and office is None:
        raise NotAllowed(_("You have no branch in use called “%(name)s”.") % {"name": echo(branch)}, "branch")
    return SoldThrough(str(found.get(OutletKind.BROKER, broker)), office)


class BrokerNames:
    """A policy's broker is frozen as text. This gives the present name of the record that such a text means."""

    def __init__(self) -> None:
        self._of_insurer = cache(self._read)

    def _read(self, insurer_id: int) -> dict[str, str]:
        names = OutletName.objects.filter(insurer=insurer_id, kind=OutletKind.BROKER)
        return dict(names.values_list("key", "outlet__name"))

    def of(self, insurer_id: int, text: str) -> str:
        return self._of_insurer(insurer_id).get(key_of(text), text)


def _meant_by(text: str, kind: OutletKind, reader: User) -> QuerySet[OutletName, Any]:
    names = OutletName.objects.filter(kind=kind, key=key_of(text))
    return names.filter(insurer=reader.insurer_id) if reader.insurer_id else names


def with_broker(text: str, reader: User, path: str = "") -> Q:
    """The policies that bear the text, or any spelling of a record that it means. `path` leads to a row's policy."""
    condition = Q(**{f"{path}broker": text})
    for insurer_id, outlet_id in _meant_by(text, OutletKind.BROKER, reader).values_list("insurer", "outlet"):
        keys = set(OutletName.objects.filter(outlet=outlet_id).values_list("key", flat=True))
        borne = Policy.objects.filter(insurer=insurer_id).exclude(broker="").order_by()
        spellings = [each for each in borne.values_list("broker", flat=True).distinct() if key_of(each) in keys]
        condition |= Q(**{"insurer": insurer_id, f"{path}broker__in": spellings})
    return condition


def with_branch(text: str, reader: User, path: str = "") -> Q:
    return Q(**{f"{path}branch__in": list(_meant_by(text, OutletKind.BRANCH, reader).values_list("outlet", flat=True))})

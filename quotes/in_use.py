"""The tariffs that a reader's reports and filters cover. A hidden one stays in them if it has business."""

from django.db.models import Exists, OuterRef, Q, QuerySet

from accounts.models import User
from tariffs.catalogue import Catalogue, Timeline
from tariffs.models import Decree

from .models import Quote


def has_business() -> Exists:
    """A condition on decrees. Every policy has a quote."""
    return Exists(Quote.objects.filter(version__decree=OuterRef("pk")))


def decrees_in_use(user: User) -> QuerySet[Decree]:
    own = Decree.objects.filter(jurisdiction__in=user.workplaces()).select_related("jurisdiction")
    return own.filter(Q(hidden=False) | has_business())


def timelines_in_use(user: User) -> dict[str, Timeline]:
    codes = set(decrees_in_use(user).values_list("code", flat=True))
    return {code: timeline for code, timeline in Catalogue().timelines.items() if code in codes}

from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from accounts.access import SignedIn
from policies import models
from policies.outlets.finding import outlets_of

from ..routing import Operations
from ..schemas.outlets import Outlet

router = Operations(tags=[gettext_noop("Brokers and branches")])


@router.answers("GET", "brokers", list[Outlet], gettext_noop("List your brokers"))
def list_brokers(request: SignedIn) -> QuerySet[models.Outlet]:
    return outlets_of(request.user).filter(kind=models.OutletKind.BROKER).prefetch_related("names")


@router.answers("GET", "branches", list[Outlet], gettext_noop("List your branches"))
def list_branches(request: SignedIn) -> QuerySet[models.Outlet]:
    return outlets_of(request.user).filter(kind=models.OutletKind.BRANCH).prefetch_related("names")

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from accounts.access import EVERY_ROLE, public
from accounts.models import AUTHORITY, Role, User
from policies.documents.key_expiry import expiry_warnings
from tariffs.publishing.offered import tariff_cards

from .cells import cells_hit_lately
from .compliance import compliance_lately
from .first_steps import first_steps
from .market import by_tariff
from .summary.freshness import freshen
from .todo import licence_notices, tariffs_running_out, tasks_of, versions_in_hand

# In the order of the market's overview, which their downloads come from.
_TABLES = (
    (by_tariff, (Role.INSPECTOR, Role.APPROVER, Role.MANAGER)),
    (compliance_lately, (Role.INSPECTOR, Role.MANAGER)),
    (cells_hit_lately, AUTHORITY),
)


@public
def home(request: HttpRequest) -> HttpResponse:
    user = request.user
    if isinstance(user, User) and user.has_role(Role.POLICE):
        return redirect("cover")
    if not (isinstance(user, User) and user.has_role(*EVERY_ROLE)):
        return render(request, "supervision/welcome.html", {"tariffs": tariff_cards(request)})
    if user.has_role(*AUTHORITY, Role.MANAGER):
        freshen(request)
    steps = first_steps(user)
    context = {
        "licence_notices": licence_notices(user),
        "first_steps": steps,
        "tasks": tasks_of(user),
        "versions": versions_in_hand(user),
        "key_warnings": expiry_warnings() if user.is_superuser else [],
        "running_out": tariffs_running_out(user),
        "tables": [(number, table(user)) for number, (table, roles) in enumerate(_TABLES, 1) if user.has_role(*roles)],
        "tariffs": tariff_cards(request),
    }
    return render(request, "supervision/home.html", context)

"""Where an approver decides how the site presents the authority, and which tariffs it shows."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from accounts.access import SignedIn, allow
from accounts.models import Role
from accounts.team_forms import ReasonForm
from common.pages import act_page, posted

from ..catalogue import Catalogue
from ..models import Decree
from ..publishing.hiding import set_hidden


@allow(Role.APPROVER)
def own_site(request: SignedIn) -> HttpResponse:
    context = {
        "title": _("The authority's site"),
        "lead": _("The name and crest that the public sees, and the tariffs that it is shown."),
        "places": request.user.workplaces().order_by("-heads_site", "code").prefetch_related("decrees"),
        "published": Catalogue().timelines,
    }
    return render(request, "authority/site.html", context)


@allow(Role.APPROVER)
def hide_or_show(request: SignedIn, code: str, hidden: bool) -> HttpResponse:
    decree = get_object_or_404(Decree, code=code, jurisdiction__in=request.user.workplaces())

    def perform(reason: str) -> str:
        set_hidden(decree, hidden, reason, request.user)
        return "own_site"

    effects = [
        _("It leaves the public pages and the lists of tariffs. You can show it again at any time."),
        _(
            "Its policies run and renew as before, its certificates still verify, and insurers' systems can still "
            "use it. To stop its sale, repeal the decree."
        ),
    ]
    return act_page(
        request,
        ReasonForm(*posted(request)),
        perform,
        template="authority/form.html",
        title=_("Hide the tariff") if hidden else _("Show the tariff again"),
        lead=str(decree),
        notes=effects if hidden else [],
        done=_("The tariff is hidden.") if hidden else _("The tariff is shown again."),
    )

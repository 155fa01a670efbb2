"""The checklist that leads from an empty installation to its first certificate."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models import AUTHORITY, INSURERS, Invitation, Licence, Role, User
from policies.models import Policy
from quotes.models import Quote, Verdict
from tariffs.catalogue import Catalogue, Timeline
from tariffs.models import Status, TariffVersion
from tariffs.publishing.offered import new_quote_url


@dataclass(frozen=True)
class FirstStep:
    label: str
    is_done: bool
    # Who takes it. With none, it is the operator.
    roles: tuple[Role, ...]
    url: str = ""
    advice: str = ""

    def is_for(self, user: User) -> bool:
        return user.has_role(*self.roles) if self.roles else user.is_superuser

    @property
    def taken_by(self) -> str:
        return ", ".join(str(role.label) for role in self.roles) or _("Operator")


def first_steps(user: User) -> list[tuple[FirstStep, bool]]:
    """Each step, and whether it is the reader's to take. There are none once the reader's register has a policy."""
    if not user.has_role(*AUTHORITY, *INSURERS) or Policy.objects.visible_to(user).exists():
        return []
    steps = _insurer_steps(user) if user.insurer_id else _authority_steps(user)
    return [(step, step.is_for(user)) for step in steps]


def _authority_steps(user: User) -> Iterator[FirstStep]:
    places = list(user.workplaces())
    if not places:
        if user.is_superuser:
            yield FirstStep(_("Add your jurisdiction"), False, (), reverse("admin:accounts_jurisdiction_add"))
        else:
            yield FirstStep(_("Assign your account to a jurisdiction"), False, ())
        return
    yield FirstStep(
        _("Give the authority's name, crest and contact"),
        any(place.default_language for place in places),
        (Role.APPROVER,),
        reverse("authority", args=[places[0].code]) if len(places) == 1 else reverse("own_site"),
    )
    staff = User.objects.filter(is_active=True, role__in=AUTHORITY, jurisdictions__in=places)
    yield FirstStep(
        _("Invite the authority's staff"),
        staff.exclude(pk=user.pk).exists(),
        (Role.APPROVER,),
        reverse("invite"),
        _("A tariff is entered by an editor, and published by someone else."),
    )
    yield from _tariff_steps(user)
    licences = Licence.objects.filter(jurisdiction__in=places, suspended=False)
    yield FirstStep(_("Add an insurer"), licences.exists(), (Role.APPROVER,), reverse("add_insurer"))
    of_insurers = Q(insurer__in=licences.values("insurer"))
    is_invited = any(not each.has_expired for each in Invitation.objects.filter(of_insurers))
    yield FirstStep(
        _("Invite an insurer's manager"),
        User.objects.filter(of_insurers, is_active=True, role__in=INSURERS).exists(),
        (Role.APPROVER,),
        reverse("invite_manager") if licences else "",
        _("An invitation was sent, and is not accepted yet.") if is_invited else "",
    )
    yield FirstStep(_("Issue the first policy and print its certificate"), False, INSURERS)


def _tariff_steps(user: User) -> Iterator[FirstStep]:
    timelines = list(Catalogue().listed_in(user.workplaces()).values())
    own = TariffVersion.objects.filter(decree__jurisdiction__in=user.workplaces()).defer("document")
    versions = own.filter(decree__hidden=False)
    in_review = versions.filter(status=Status.IN_REVIEW).first()
    draft = versions.filter(status=Status.DRAFT).first()
    if own and not versions:
        yield FirstStep(_("Show the tariff again"), False, (Role.APPROVER,), reverse("own_site"))
        return
    yield FirstStep(
        _("Enter the tariff and send it for review"),
        bool(timelines or in_review),
        (Role.EDITOR,),
        draft.get_absolute_url() if draft else reverse("admin:index"),
    )
    yield FirstStep(
        _("Review the tariff and publish it"),
        bool(timelines),
        (Role.APPROVER,),
        in_review.get_absolute_url() if in_review else "",
        _("Compare it with the official text. Nobody can quote on it until then."),
    )
    if timelines and all(map(_lacks_index_value, timelines)):
        page = reverse("admin:tariffs_indexvalue_add")
        yield FirstStep(_("Enter today's value of the tariff's index unit"), False, (Role.EDITOR,), page)


def _lacks_index_value(timeline: Timeline) -> bool:
    today = timeline.today()
    version = timeline.nearest(today)
    values = version.decree.jurisdiction.index_values.filter(unit=version.currency)
    return version.indexed and not values.on(today).exists()


def _insurer_steps(user: User) -> Iterator[FirstStep]:
    insurer = user.employer
    places = [place for place in user.workplaces() if insurer.may_write_in(place)]
    yield FirstStep(_("License the insurer"), bool(places), (Role.APPROVER,))
    yield from _tariff_steps(user)
    yield FirstStep(
        _("Complete the letterhead"),
        bool(insurer.address and insurer.contact),
        (Role.MANAGER,),
        reverse("letterhead"),
        _("Your documents carry your address and contact."),
    )
    quote = Quote.objects.visible_to(user).filter(verdict=Verdict.COMPLIANT).order_by("pk").last()
    may_quote = Catalogue().listed_in(places)
    yield FirstStep(_("Quote a risk and file it"), bool(quote), INSURERS, new_quote_url(user) if may_quote else "")
    page = quote.get_absolute_url() if quote else ""
    advice = _("A manager brings in the policies that you already have under Policies → Imported policies.")
    yield FirstStep(_("Issue the first policy and print its certificate"), False, INSURERS, page, advice)

"""The list of policies, one policy's timeline, and its documents."""

from datetime import date
from functools import reduce
from operator import or_
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import Case, Exists, F, OuterRef, Q, QuerySet, When
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, Jurisdiction, User
from accounts.searches import log_search
from common.acts import NotAllowed
from common.language import pick
from common.lists import FEW, NO_WRAP, DayColumn, DayFilter, badge, search
from common.pdf import pdf_response
from quotes.insured import ALL_DETAILS
from quotes.replay import Rules, corrected_rules, explanation
from quotes.views.filed import READERS, BusinessTable, quote_again, tariff_filter
from tariffs.engine.term import DAY
from tariffs.views import new_quote_url

from ..documents.issuing import issue_statement
from ..documents.prescribed import has_cover_note, issue_cover_note
from ..documents.printing import pdf_of, zipped
from ..identity.details import OBJECT, PARTIES, name_key, object_details
from ..identity.numbers import Formats
from ..models import Document, DocumentKind, Fact, Identifier, Mailing, MovementKind, Policy, Term
from ..models.policies import Standing
from ..timeline.cancelling import refundable
from ..timeline.completeness import first_incomplete
from ..timeline.dossier import dossiers_of
from ..timeline.due import not_moved
from ..timeline.effects import span_words
from ..timeline.imports import own_key
from ..timeline.next_term import next_request
from ..timeline.reversing import misbooked
from ..timeline.state import PolicyTimeline
from .outlet_fields import BrokerColumn, OutletFilter
from .selectable import SelectColumn, selectable_page
from .story import story_of

MOST_CERTIFICATES = 200
TRANSFERRED = pgettext_lazy("policy", "Transferred")


def policies_for(user: User) -> QuerySet[Policy]:
    return Policy.objects.visible_to(user).select_related("insurer", "jurisdiction", "decree", "branch")


def policy_for(request: SignedIn, number: str) -> Policy:
    policy = get_object_or_404(policies_for(request.user), number=number)
    show_local_time(policy.jurisdiction)
    return policy


def show_local_time(jurisdiction: Jurisdiction) -> None:
    """For the rest of this request, even to a reader who works in several time zones."""
    timezone.activate(jurisdiction.time_zone)


def today_for(user: User) -> date:
    """For filters that span jurisdictions: the day in the first of the reader's."""
    first = user.workplaces().first()
    return first.today() if first else date.today()


def _is_transferred() -> Exists:
    """A condition on policies. A transfer that was taken back never stands again: a later one is another fact."""
    taken_back = Fact.objects.filter(policy=OuterRef("policy"), reverses=OuterRef("place"))
    return Exists(Fact.objects.filter(~Exists(taken_back), policy=OuterRef("pk"), kind=MovementKind.TRANSFER))


def _status(standing: Standing, is_transferred: bool) -> tuple[str, str]:
    """Its label and its tone. A transfer ends a policy as a cancellation does, but its holder stays insured."""
    if is_transferred and standing == Standing.CANCELLED:
        return str(TRANSFERRED), ""
    return str(standing.label), standing.tone


class PolicyFilter(OutletFilter):
    q = django_filters.CharFilter(label=_("Number, plate or holder"), method="search")
    tariff = tariff_filter("decree")
    standing = django_filters.ChoiceFilter(
        label=_("Status"),
        choices=[*(each for each in Standing.choices if each[0] != "replaced"), ("transferred", TRANSFERRED)],
        method="by_standing",
    )
    since = DayFilter("starts", "gte", label=_("Starting from"))
    until = DayFilter("starts", "lte", label=_("Starting until"))
    category = django_filters.CharFilter(widget=forms.HiddenInput)
    batch = django_filters.CharFilter("terms__quote__batch", widget=forms.HiddenInput)

    unloaded = django_filters.BooleanFilter(widget=forms.HiddenInput, method="with_no_loading")

    def with_no_loading(self, policies: QuerySet[Policy], _name: str, wanted: bool) -> QuerySet[Policy]:
        """Those with a term sold on a tariff of expense loadings while the insurer had none approved."""
        terms = Term.objects.filter(quote__loading=None, quote__version__loading_minimum__isnull=False)
        return policies.filter(Exists(terms.filter(policy=OuterRef("pk")))) if wanted else policies

    def search(self, policies: QuerySet[Policy], _name: str, text: str) -> QuerySet[Policy]:
        log_search(self.request.user, text)
        indexed = Q(number=text.upper())
        if key := own_key(text):
            indexed |= Q(own_key=key)
        places = self.request.user.workplaces().values_list("pk", flat=True)
        numbers = {
            (place, number)
            for place, formats in Formats.of_each(places).items()
            for number in formats.of_any_kind(text)
        }
        if numbers:
            alike = reduce(or_, (Q(jurisdiction=place, kind=number.kind, key=number.key) for place, number in numbers))
            rows = Identifier.objects.filter(alike, key__in={number.key for _place, number in numbers})
            named = rows.filter(policy__isnull=False).values_list("policy", flat=True)
            found = list(named[: FEW + 1])
            indexed |= Q(pk__in=named if len(found) > FEW else found)
        anywhere = Q(number__icontains=text) | Q(own_number__icontains=text) | Q(object_label__icontains=text)
        if name := name_key(text):
            # A range, because SQLite uses no index for LIKE.
            indexed |= Q(name_key__gte=name, name_key__lt=name + "zzzzzz", name_key__startswith=name)
            anywhere |= Q(name_key__contains=name)
        return search(policies, indexed, anywhere)

    def by_standing(self, policies: QuerySet[Policy], _name: str, standing: str) -> QuerySet[Policy]:
        today = today_for(self.request.user)
        in_a_gap = Q(resumes_on__gt=today)
        return policies.filter(
            {
                "valid": Q(starts__lte=today, until__gte=today) & ~in_a_gap,
                "not_yet_valid": (Q(starts__gt=today) | in_a_gap) & Q(cancelled=False),
                "expired": Q(until__lt=today, cancelled=False),
                "cancelled": Q(cancelled=True) & ~_is_transferred(),
                "transferred": Q(cancelled=True) & _is_transferred(),
            }[standing]
        )


class PolicyTable(BusinessTable):
    select = SelectColumn("policy", "number")
    number = tables.Column(_("Number"), linkify=True, attrs=NO_WRAP)
    insurer = tables.Column(_("Insurer"))
    holder_name = tables.Column(_("Policyholder"))
    object_label = tables.Column(_("Insured object"))
    tariff = tables.Column(_("Tariff"), accessor="decree__code", attrs=NO_WRAP)
    starts = DayColumn(_("First day"))
    until = DayColumn(_("Last day"))
    standing = tables.Column(_("Status"), orderable=False)
    broker = BrokerColumn()
    branch = tables.Column(_("Branch"), visible=False)
    own_number = tables.Column(_("The insurer's own number"), visible=False)

    class Meta:
        empty_text = _("No policy has been issued yet. A policy is issued from a filed quote.")

    def render_number(self, value: str, record: Policy) -> str:
        return format_html("{}<br><small>{}</small>", value, record.own_number) if record.own_number else value

    def value_number(self, value: str) -> str:
        return value

    def render_standing(self, value: Standing, record: Any = None) -> str:
        return badge(*_status(value, getattr(record, "is_transferred", False)))

    def value_standing(self, value: Standing, record: Any = None) -> str:
        return _status(value, getattr(record, "is_transferred", False))[0]


@allow(*READERS)
def policies(request: SignedIn) -> HttpResponseBase:
    links = [(_("New quote"), new_quote_url(request.user))] if request.user.insurer_id else []
    if request.user.insurer_id and (request.GET.get("q") or request.GET.get("batch")):
        links.insert(0, (_("Download their certificates"), f"{reverse('certificates')}?{request.GET.urlencode()}"))
    title = _("Policies sold with no approved loading") if request.GET.get("unloaded") == "true" else _("Policies")
    rows = policies_for(request.user).annotate(
        is_transferred=Case(When(cancelled=True, then=_is_transferred()), default=False)
    )
    return selectable_page(request, "policies", rows, PolicyTable, PolicyFilter, title=str(title), links=links)


@allow(*INSURERS)
def certificates(request: SignedIn) -> HttpResponseBase:
    """The standing certificates of the policies that a search finds, in one ZIP file, or in parts."""
    found = PolicyFilter(request.GET, policies_for(request.user), request=request).qs
    documents = Document.objects.visible_to(request.user).filter(policy__in=found, kind=DocumentKind.CERTIFICATE)
    documents = documents.filter(cover__ended="", cover__until=F("policy__until")).select_related("jurisdiction")
    parts, part = -(-documents.count() // MOST_CERTIFICATES), request.GET.get("part", "")
    if parts == 0:
        messages.warning(request, _("These policies have no certificate that stands."))
        return redirect(f"{reverse('policies')}?{request.GET.urlencode()}")
    if parts > 1 and part not in map(str, range(1, parts + 1)):
        context = {"title": _("Download their certificates"), "parts": range(1, parts + 1), "size": MOST_CERTIFICATES}
        return render(request, "policies/certificates.html", context)
    first = (int(part) - 1) * MOST_CERTIFICATES if parts > 1 else 0
    archive = zipped(documents[first : first + MOST_CERTIFICATES], request.user)
    return FileResponse(archive, as_attachment=True, filename=f"certificates-{part if parts > 1 else 1}.zip")


@allow(*READERS)
def policy(request: SignedIn, number: str) -> HttpResponse:
    found = policy_for(request, number)
    timeline, latest = PolicyTimeline(dossiers_of([found])[0]), found.latest_cover()
    cover = found.cover_on(found.jurisdiction.today())
    rules, corrected, quote = Rules(cover.quote), corrected_rules(cover.quote), cover.quote
    context = {
        "policy": found,
        "status": badge(*_status(found.standing, timeline.transfer is not None)),
        "cover": cover,
        "documents": {each.kind: each for each in cover.documents.defer("content")},
        "details": [
            (ALL_DETAILS[name][0], cover.details[name]) for name in (*PARTIES, *OBJECT) if name in cover.details
        ],
        "particulars": [
            (pick(each.label), cover.particulars[each.code])
            for each in quote.particulars
            if each.code in cover.particulars
        ],
        "answer": explanation(quote),
        "timeline": story_of(timeline, request.user),
        "spans": [span_words(span) for span in timeline.spans if not span.route],
        "charges": found.charges.select_related("movement").prefetch_related("payments__document"),
        "flags": found.flag_rows.filter(undone=False, claim=None),
        "mailings": Mailing.objects.filter(document__policy=found).select_related("mail", "document", "by"),
        "void_request": found.void_requests.first(),
        "is_misbooked": misbooked(timeline),
        "may_refund": refundable(timeline),
        "has_moved": found.renewable and not not_moved(Policy.objects.filter(pk=found.pk)).exists(),
        "is_void": not timeline.terms and "voided" in found.flags,
        "transfer": timeline.transfer,
        "first_day_without": found.until + DAY,
        "has_days": timeline.spans,
        "today": found.jurisdiction.today(),
        "acts": bool(request.user.insurer_id),
        "is_open": rules.one("open_policy"),
        "may_report_theft": rules.one("theft_notice"),
        "titles": {kind: corrected.title_of(kind) or kind.label for kind in DocumentKind},
        "has_cover_note": has_cover_note(cover) and cover.standing in (Standing.VALID, Standing.NOT_YET_VALID),
        "incomplete": first_incomplete(timeline),
        "may_revise": rules.one("revision"),
        "has_object": object_details(quote),
        "again": quote_again(next_request(latest), latest.insured),
    }
    return render(request, "policies/policy.html", context)


@allow(*READERS)
def document(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(Document.objects.visible_to(request.user), number=number)
    return pdf_response(pdf_of(found, request.user), found.number)


@allow(*INSURERS)
@require_POST
def statement(request: SignedIn, number: str) -> HttpResponse:
    return redirect(issue_statement(policy_for(request, number), request.user))


@allow(*INSURERS)
@require_POST
def cover_note(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    try:
        return redirect(issue_cover_note(policy, request.user))
    except NotAllowed as refusal:
        messages.error(request, str(refusal))
        return redirect(policy)

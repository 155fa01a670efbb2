"""The list of policies, one policy's timeline, and its documents."""

from typing import Any

import django_tables2 as tables
from django.contrib import messages
from django.db.models import Case, F, When
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import SignedIn, allow
from accounts.models import INSURERS
from common.acts import NotAllowed
from common.language import pick
from common.lists import NO_WRAP, DayColumn, badge
from common.moved import names_of
from common.pdf import pdf_response
from quotes.access import READERS
from quotes.insured import ALL_DETAILS
from quotes.lists import BusinessTable
from quotes.presenting import quote_again
from quotes.replay import Rules, corrected_rules, explanation
from tariffs.engine.term import DAY
from tariffs.publishing.offered import new_quote_url

from ..access import document_for, policies_for, policy_for
from ..documents.issuing import issue_statement
from ..documents.prescribed import has_cover_note, issue_cover_note
from ..documents.printing import pdf_of, zipped
from ..identity.details import OBJECT, PARTIES, object_details
from ..models import Document, DocumentKind, Mailing, Policy
from ..models.policies import Standing
from ..outlets.fields import BrokerColumn
from ..searching import TRANSFERRED, PolicyFilter, was_transferred
from ..timeline.cancelling import refundable
from ..timeline.completeness import first_incomplete
from ..timeline.dossier import dossiers_of
from ..timeline.due import not_moved
from ..timeline.effects import span_words
from ..timeline.next_term import next_request
from ..timeline.reversing import misbooked
from ..timeline.state import PolicyTimeline
from .selectable import SelectColumn, selectable_page
from .story import story_of

__getattr__ = names_of(__name__, "policies.access")

MOST_CERTIFICATES = 200


def _status(standing: Standing, is_transferred: bool) -> tuple[str, str]:
    """Its label and its tone. A transfer ends a policy as a cancellation does, but its holder stays insured."""
    if is_transferred and standing == Standing.CANCELLED:
        return str(TRANSFERRED), ""
    return str(standing.label), standing.tone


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
        is_transferred=Case(When(cancelled=True, then=was_transferred()), default=False)
    )
    return selectable_page(request, "policies", rows, PolicyTable, PolicyFilter, title=str(title), links=links)


@allow(*INSURERS)
def certificates(request: SignedIn) -> HttpResponseBase:
    """The standing certificates of the policies that a search finds, in one ZIP file, or in parts."""
    found = PolicyFilter(request.GET, policies_for(request.user), request=request).qs
    documents = Document.objects.visible_to(request.user).filter(policy__in=found, kind=DocumentKind.CERTIFICATE)
    documents = documents.filter(cover__ended="", cover__until=F("policy__until")).select_related("jurisdiction")
    parts = -(-documents.count() // MOST_CERTIFICATES)
    part = request.GET.get("part", "")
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
    timeline = PolicyTimeline(dossiers_of([found])[0])
    latest = found.latest_cover()
    cover = found.cover_on(found.jurisdiction.today())
    rules = Rules(cover.quote)
    corrected = corrected_rules(cover.quote)
    quote = cover.quote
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
    found = document_for(request, number)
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

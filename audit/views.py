"""The audit log, to search and to read."""

import json
from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache

from accounts.access import SignedIn, allow, public
from accounts.models import AUTHORITY, AuditEntry, Insurer, Role, User
from common.lists import NO_WRAP, DayColumn, MomentFilter, list_page, search
from enforcement.look_up_log import log_those_set_aside
from policies.models import Claim, Document, Policy
from quotes.access import READERS
from quotes.lists import BusinessFilter, BusinessTable
from quotes.models import Quote
from tariffs.wording.logged_changes import actor_name, what_changed

from .checkpoints import Published
from .checks.chain import entry_name
from .log import Action
from .log.chaining import chain_some
from .log.searches import log_search
from .log.subjects import subject_words
from .models import Checkpoint

LOG_READERS = (*AUTHORITY, Role.MANAGER)
_LABELS = dict(Action.choices)
_SEARCHES = (Action.PERSON_SEARCHED, Action.PERSON_EXPORTED)
# They concern no one insurer, and still are not for those who only edit tariffs.
_NAMING_PEOPLE = (Action.COVER_LOOKED_UP, *_SEARCHES, Action.RECORDS_MERGED, Action.RECORDS_SPLIT)
_OF_VEHICLES = (Action.VEHICLES_CHECKED, Action.VEHICLES_DELETED)


def entries_for(user: User) -> QuerySet[AuditEntry]:
    entries = AuditEntry.objects.select_related("insurer", "jurisdiction")
    if user.is_superuser:
        return entries
    if user.insurer_id:
        return entries.visible_to(user)
    if not user.has_role(*READERS):
        return entries.visible_to(user).filter(insurer=None).exclude(action__in=(*_NAMING_PEOPLE, *_OF_VEHICLES))
    places = list(user.workplaces().values_list("pk", flat=True))
    licensed = list(Insurer.objects.filter(licences__jurisdiction__in=places).values_list("pk", flat=True))
    # An insurer's accounts belong to no one jurisdiction.
    return entries.filter(Q(jurisdiction__in=places) | Q(jurisdiction=None, insurer__in=licensed))


class EntryFilter(BusinessFilter):
    q = django_filters.CharFilter(label=_("Record, user or reason"), method="search")
    action = django_filters.ChoiceFilter(label=_("Act"), choices=Action.choices)
    since = MomentFilter("at", "gte", label=_("From"))
    until = MomentFilter("at", "lte", label=_("Until"))

    def search(self, entries: QuerySet[AuditEntry], _name: str, text: str) -> QuerySet[AuditEntry]:
        anywhere = Q(subject__icontains=text) | Q(actor__icontains=text) | Q(reason__icontains=text)
        if User.objects.filter(username=text).exists():
            return entries.filter(anywhere)
        exactly = Q(subject__in=[text, text.upper()])
        # An earlier search for this very text must not pass for the record that is sought.
        is_a_record = entries.filter(exactly).exclude(action__in=_SEARCHES).exists()
        found = search(entries, exactly if is_a_record else Q(pk=None), anywhere) | entries.filter(exactly)
        if found.filter(action=Action.HISTORY_LOOKED_UP).exists():
            log_search(self.request.user, text)
        return found


class EntryTable(BusinessTable):
    sequence = tables.Column(_("No."), linkify=("audit_entry", [tables.A("sequence")]))
    at = DayColumn(_("When"), order_by="sequence")
    actor = tables.Column(_("Who"), attrs=NO_WRAP)
    action = tables.Column(_("Act"))
    subject = tables.Column(_("Record"))
    insurer = tables.Column(_("Insurer"))
    reason = tables.Column(_("Why"), orderable=False)
    digest = tables.Column(_("Digest"), visible=False)

    class Meta:
        empty_text = _("Nothing has been logged yet.")

    def render_actor(self, value: str) -> str:
        return actor_name(value)

    def render_action(self, value: str, record: AuditEntry | None = None) -> str:
        what = Truncator(what_changed(record)).chars(120) if record else ""
        return format_html("{} <small>{}</small>", self.value_action(value), what)

    def value_action(self, value: str) -> str:
        return str(_LABELS.get(value, value))

    def render_subject(self, value: str) -> str:
        return subject_words(value)

    def value_subject(self, value: str) -> str:
        """An export keeps the text that the digest covers."""
        return value

    def render_reason(self, value: str) -> str:
        return Truncator(value).chars(120)

    def value_reason(self, value: str) -> str:
        return value


@allow(*LOG_READERS)
def audit_log(request: SignedIn) -> HttpResponseBase:
    chain_some()
    log_those_set_aside()
    lead = _("Every act, in order. Each entry's digest covers the one before it, so none can change unnoticed.")
    return list_page(request, entries_for(request.user), EntryTable, EntryFilter, title=str(_("Audit log")), lead=lead)


def _record_url(entry: AuditEntry, user: User) -> str:
    for model in (Policy, Quote, Claim, Document) if user.has_role(*READERS) else ():
        if record := model.objects.visible_to(user).filter(number=entry.subject).first():
            return record.get_absolute_url()
    return ""


@allow(*LOG_READERS)
def audit_entry(request: SignedIn, sequence: int) -> HttpResponse:
    entry = get_object_or_404(entries_for(request.user), sequence=sequence)
    previous = AuditEntry.objects.filter(sequence=sequence - 1).values_list("digest", flat=True).first() or ""
    context: dict[str, Any] = {
        "title": entry_name(sequence),
        "entry": entry,
        "subject": subject_words(entry.subject),
        "actor": actor_name(entry.actor),
        "what": what_changed(entry),
        "action": _LABELS.get(entry.action, entry.action),
        "record_url": _record_url(entry, request.user),
        "details": json.dumps(entry.details, indent=2, ensure_ascii=False, sort_keys=True) if entry.details else "",
        "intact": entry.digest == entry.digest_after(previous),
        "log_url": reverse("audit_log"),
    }
    return render(request, "audit/entry.html", context)


@public
@never_cache
def latest_checkpoint(_request: HttpRequest) -> HttpResponse:
    checkpoint = Checkpoint.objects.select_related("key").first()
    if checkpoint is None:
        raise Http404
    return HttpResponse(Published.of(checkpoint).as_line(), "application/json")

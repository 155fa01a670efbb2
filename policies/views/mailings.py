"""Sending a policy's documents by e-mail, what was sent, and the choice to have it done unasked."""

import django_filters
import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, MailState, Role
from common.acts import NotAllowed
from common.language import show_day
from common.lists import NO_WRAP, DayColumn, badge, list_page
from common.pages import act_page, posted

from ..access import policy_for
from ..mailing.automatic import choose_automatic_mailing, mails_automatically
from ..mailing.sendable import holders_address, period_of, sendable_documents
from ..mailing.sending import mail_document, require_mail_server
from ..models import Document, Mailing


def _described(document: Document) -> str:
    period = period_of(document)
    return " · ".join(
        [
            f"{document.get_kind_display()} {document.number}",
            f"{show_day(period.starts)} – {show_day(period.until)}",
            document.content["holder"]["name"],
            holders_address(document) or str(_("no e-mail address recorded")),
        ]
    )


class MailingForm(forms.Form):
    document = forms.ChoiceField(label=_("Document"), widget=forms.RadioSelect)
    to = forms.EmailField(
        label=_("Another address"),
        max_length=200,
        required=False,
        help_text=_("Leave it empty to use the recorded one. To record a new address for good, make a correction."),
    )


@allow(*INSURERS)
def mail_to_holder(request: SignedIn, number: str) -> HttpResponse:
    policy = policy_for(request, number)
    documents = {each.number: each for each in sendable_documents(policy)}
    if not documents:
        messages.warning(request, _("This policy has no valid certificate or renewal notice to send."))
        return redirect(policy)
    try:
        require_mail_server()
    except NotAllowed as refusal:
        messages.warning(request, str(refusal))
        return redirect(policy)
    form = MailingForm(*posted(request), initial={"document": next(iter(documents))})
    form.fields["document"].choices = [  # type: ignore[attr-defined]
        (each.number, _described(each)) for each in documents.values()
    ]
    return act_page(
        request,
        form,
        lambda document, to: mail_document(documents[document], request.user, to),
        title=_("Send by e-mail"),
        lead=_(
            "The document goes as a PDF, in its own language. An e-mail cannot be taken back, so check the address."
        ),
        back=policy,
        done=_("The e-mail is queued. This page shows when it has been sent."),
    )


class MailingTable(tables.Table):
    queued_at = DayColumn(_("When"), "mail__queued_at", order_by="pk")
    policy = tables.Column(_("Policy"), "document__policy", linkify=True, orderable=False, attrs=NO_WRAP)
    document = tables.Column(_("Document"), linkify=True, orderable=False, attrs=NO_WRAP)
    to = tables.Column(_("E-mail address"), "mail__to")
    state = tables.Column(_("Status"), "mail__state")
    problem = tables.Column(_("Reason"), "mail__problem", orderable=False)

    class Meta:
        empty_text = _("Nothing has been sent yet. Open a policy, and choose “Send by e-mail”.")

    def value_state(self, value: str) -> str:
        return value

    def render_state(self, value: str, record: Mailing) -> str:
        return badge(value, record.mail.tone)


class MailingFilter(django_filters.FilterSet):
    to = django_filters.CharFilter("mail__to", "icontains", label=_("E-mail address"), max_length=200)
    state = django_filters.ChoiceFilter("mail__state", label=_("Status"), choices=MailState.choices)


@allow(*INSURERS)
def mailings(request: SignedIn) -> HttpResponseBase:
    rows = Mailing.objects.visible_to(request.user).select_related("mail", "document__policy")
    if mails_automatically(request.user.employer.pk):
        lead = _("Each new certificate and renewal notice is sent to its holder, if the policy records an address.")
    else:
        lead = _("A document is sent only when somebody asks. A manager can have every new one sent.")
    return list_page(
        request,
        rows.defer("document__content"),
        MailingTable,
        MailingFilter,
        title=str(_("E-mails to policyholders")),
        lead=lead,
        links=[(_("Automatic e-mail"), reverse("automatic_mailing"))] if request.user.has_role(Role.MANAGER) else [],
    )


class AutomaticForm(forms.Form):
    is_wanted = forms.BooleanField(label=_("Send every new certificate and renewal notice"), required=False)


@allow(Role.MANAGER)
def automatic_mailing(request: SignedIn) -> HttpResponse:
    def save(is_wanted: bool) -> str:
        choose_automatic_mailing(is_wanted, request.user)
        return "mailings"

    return act_page(
        request,
        AutomaticForm(*posted(request), initial={"is_wanted": mails_automatically(request.user.employer.pk)}),
        save,
        title=_("Automatic e-mail"),
        lead=_("It applies to what is issued from now on, for each holder whose e-mail address the policy records."),
        button=_("Save"),
        done=_("Your choice is saved."),
    )

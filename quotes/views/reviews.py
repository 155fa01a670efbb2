"""The authority's queue, and the steps of a review."""

from functools import partial

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import F, QuerySet
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn, allow
from accounts.models import INSURERS, Role
from common.attachments import AttachmentField, download
from common.forms import NumberField, reason_field
from common.lists import NO_WRAP, DayColumn, MoneyColumn, badge, list_page
from common.pages import act_page, posted

from ..access import READERS
from ..lists import BusinessFilter, BusinessTable, tariff_filter
from ..models import Review, ReviewMessage, ReviewStatus
from ..models.reviews import UNDECIDED
from ..reviews import answer_objection, inspect, inspector_steps

STEPS = {
    ReviewStatus.OBJECTED: _("Object, and ask the insurer to answer"),
    ReviewStatus.UPHELD: _("Decide: the breach is confirmed"),
    ReviewStatus.CLOSED: _("Decide: no further action"),
    ReviewStatus.AUTHORISED: _("Decide: authorise a premium"),
    ReviewStatus.DECLINED: _("Decide: not authorised"),
}


def review_for(request: SignedIn, number: str) -> Review:
    return get_object_or_404(Review.objects.visible_to(request.user).select_related("quote"), quote__number=number)


class ReviewFilter(BusinessFilter):
    status = django_filters.ChoiceFilter(
        label=_("Status"), choices=[("open", _("Not yet decided")), *ReviewStatus.choices], method="by_status"
    )
    tariff = tariff_filter("quote__version__decree")

    def by_status(self, reviews: QuerySet[Review], _name: str, status: str) -> QuerySet[Review]:
        return reviews.filter(status__in=UNDECIDED if status == "open" else [status])


class ReviewTable(BusinessTable):
    number = tables.Column(
        _("Quote"), accessor="quote__number", linkify=lambda record: record.get_absolute_url(), attrs=NO_WRAP
    )
    insurer = tables.Column(_("Insurer"))
    verdict = tables.Column(_("Verdict"), accessor="quote__verdict")
    currency = tables.Column(_("Currency"), visible=False)
    difference = MoneyColumn(_("Difference"), accessor="quote__difference")
    status = tables.Column(_("Status"))
    changed_at = DayColumn(_("Last change"))

    class Meta:
        empty_text = _("The queue is empty. Referrals and quotes outside the tariff arrive here.")

    def render_status(self, value: str, record: Review) -> str:
        return badge(value, record.tone)

    def value_status(self, value: str) -> str:
        return value


@allow(*READERS)
def reviews(request: SignedIn) -> HttpResponseBase:
    rows = (
        Review.objects.visible_to(request.user)
        .select_related("quote", "insurer")
        .annotate(currency=F("quote__currency"))
    )
    return list_page(request, rows.defer("quote__answer"), ReviewTable, ReviewFilter, title=str(_("Review queue")))


class MessageForm(forms.Form):
    text = reason_field(_("Message"))
    attachment = AttachmentField()


@allow(Role.INSPECTOR)
def inspect_quote(request: SignedIn, number: str) -> HttpResponse:
    review = review_for(request, number)
    form = MessageForm(*posted(request))
    steps = inspector_steps(review)
    quote = review.quote
    choices = [(step.value, STEPS[step]) for step in steps]
    form.fields["step"] = forms.ChoiceField(label=_("What you do"), choices=choices, widget=forms.RadioSelect)
    if ReviewStatus.AUTHORISED in steps:
        for name, label in (("premium", _("Authorised premium")), ("levies", _("Levies on top"))):
            form.fields[name] = NumberField(label=f"{label} ({quote.currency})", places=10, minimum=0, required=False)
    form.order_fields(["step", "premium", "levies"])
    perform = partial(inspect, review, request.user)
    return act_page(
        request,
        form,
        perform,
        title=_("Object or decide"),
        button=_("Send"),
        back=review,
        done=_("The insurer has been told."),
    )


@allow(*INSURERS)
def answer_review(request: SignedIn, number: str) -> HttpResponse:
    review = review_for(request, number)
    objection = review.thread.filter(status=ReviewStatus.OBJECTED).last()
    return act_page(
        request,
        MessageForm(*posted(request)),
        partial(answer_objection, review, request.user),
        title=_("Answer the objection"),
        notes=[objection.text] if objection else [],
        button=_("Send"),
        back=review,
        done=_("The authority has been told."),
    )


@allow(*READERS)
def review_attachment(request: SignedIn, number: str, pk: int) -> FileResponse:
    return download(get_object_or_404(ReviewMessage, review=review_for(request, number), pk=pk).attachment)

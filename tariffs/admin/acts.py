"""The pages that move a version through its life."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member
from common.acts import NotAllowed
from common.forms import DayField, reason_field
from common.pages import act_page, posted

from ..checks.report import check_version
from ..checks.timing import date_notices, is_backdated, next_free_day, predecessor, replaced_by
from ..models import Status, TariffVersion
from ..publishing import versions
from ..publishing.readiness import transcription_notices
from .pages import ACT_TEMPLATE, require_editable
from .reports import changes_since, correction_context


class AmendForm(forms.Form):
    valid_from = DayField(
        label=_("In force from"), help_text=_("With a published version's first day, the draft is an erratum to it.")
    )
    purpose = forms.CharField(label=_("Reason for this version"), max_length=500)


class CommentForm(forms.Form):
    comment = reason_field(_("Comment"))


class SubmitForm(forms.Form):
    comment = reason_field(_("Note for the approver"), required=False)


class PublishForm(forms.Form):
    comment = reason_field(_("Comment"), required=False)
    backdate = forms.BooleanField(label=_("It applies to the days since its first day too"), required=False)
    replace = forms.BooleanField(label=_("It replaces the version that has the same first day"))
    reviewed_hash = forms.CharField(widget=forms.HiddenInput)


def version_act_page(
    request: HttpRequest, version: TariffVersion, form: forms.Form, perform: Callable[..., Any], **context: Any
) -> HttpResponse:
    """The next page is what `perform` returns, or else the version's."""
    context = {"template": ACT_TEMPLATE, "version": version, **context}
    return act_page(request, form, lambda **values: perform(**values) or version, **context)


def _require(version: TariffVersion, status: Status, otherwise: str) -> None:
    if version.status != status:
        raise NotAllowed(otherwise)


def amend_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    _require(version, Status.PUBLISHED, gettext("Only a published version is amended. A draft is edited as it is."))
    first_day = version.valid_from if "erratum" in request.GET else next_free_day(version.decree)
    form = AmendForm(*posted(request), initial={"valid_from": first_day})

    def perform(valid_from: date, purpose: str) -> TariffVersion:
        return versions.amend(version, valid_from, purpose, staff_member(request))

    notes = [gettext("You get a draft copy. This version stays in force until the new one is published and starts.")]
    if version.decree.versions.exclude(status=Status.PUBLISHED).exists():
        notes.append(gettext("This decree already has a draft. The two will not share their changes."))
    title = gettext("Correct it by an erratum") if "erratum" in request.GET else gettext("Amend")
    return version_act_page(request, version, form, perform, title=title, button=gettext("Start a draft"), notes=notes)


def withdraw_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    if problem := versions.why_not_withdrawn(version):
        raise NotAllowed(problem)
    return version_act_page(
        request,
        version,
        CommentForm(*posted(request)),
        lambda comment: versions.withdraw(version, comment, staff_member(request)),
        title=gettext("Withdraw the version"),
        danger=True,
        done=gettext("The version is withdrawn."),
        notes=[
            gettext(
                "The version before it goes on. Policies already issued under this one keep their price, and its "
                "other quotes have to be filed again. To bring it back, amend it."
            )
        ],
    )


def discard_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)

    def perform(comment: str) -> str:
        versions.discard(version, comment, staff_member(request))
        return reverse("admin:index")

    about = {"done": gettext("The draft is discarded."), "notes": [gettext("All that is in this draft is deleted.")]}
    form = CommentForm(*posted(request))
    return version_act_page(request, version, form, perform, title=gettext("Discard the draft"), danger=True, **about)


def submit_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)
    return version_act_page(
        request,
        version,
        SubmitForm(*posted(request)),
        lambda comment: versions.submit(version, staff_member(request), comment),
        title=gettext("Send for review"),
        done=gettext("It is in review. An approver who did not work on it can now publish it."),
        notes=list(date_notices(version)),
        report=check_version(version),
    )


def return_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    _require(version, Status.IN_REVIEW, gettext("This version is not in review."))
    return version_act_page(
        request,
        version,
        CommentForm(*posted(request)),
        lambda comment: versions.return_to_draft(version, comment, staff_member(request)),
        title=gettext("Return to draft"),
        done=gettext("It is a draft again."),
    )


def publish_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    _require(version, Status.IN_REVIEW, gettext("This version is not in review."))
    form = PublishForm(*posted(request), initial={"reviewed_hash": versions.review_hash(version)})
    if not is_backdated(version):
        del form.fields["backdate"]
    if not replaced_by(version):
        del form.fields["replace"]
    other = predecessor(version)
    return version_act_page(
        request,
        version,
        form,
        lambda replace=False, **values: versions.publish(version, staff_member(request), **values),
        template="admin/workbench/publish.html",
        title=gettext("Review and publish"),
        button=gettext("Publish"),
        done=gettext("The version is published."),
        notes=[*transcription_notices(version), *date_notices(version)],
        other=other,
        difference=changes_since(other, version),
        **correction_context(version),
        report=check_version(version),
    )

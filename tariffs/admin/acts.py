"""The pages that move a version through its life, and the bulk change."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import staff_member
from common.acts import NotAllowed, act
from common.forms import DayField, NumberField, reason_field
from common.language import show_number
from common.pages import act_page, posted

from .. import versions
from ..bulk import raise_tables
from ..checks.report import check_version
from ..checks.timing import date_notices, is_backdated, predecessor
from ..models import RateTable, Status, TariffVersion
from ..models.decrees import Rounding, above_zero
from .pages import ACT_TEMPLATE, reason_for_change, require_editable
from .reports import changes_since


class AmendForm(forms.Form):
    valid_from = DayField(label=_("In force from"))
    purpose = forms.CharField(label=_("Reason for this version"), max_length=500)


class CommentForm(forms.Form):
    comment = reason_field(_("Comment"))


class SubmitForm(forms.Form):
    comment = reason_field(_("Note for the approver"), required=False)


class PublishForm(forms.Form):
    comment = reason_field(_("Comment"), required=False)
    backdate = forms.BooleanField(label=_("It applies to the days since its first day too"), required=False)
    reviewed_hash = forms.CharField(widget=forms.HiddenInput)


class RaiseForm(forms.Form):
    percent = NumberField(label=_("Rise, %"), places=10, help_text=_("A negative number lowers the figures."))
    rounding_unit = NumberField(
        label=_("Round to a multiple of"),
        required=False,
        validators=[above_zero],
        help_text=_("Such as 0.01, 1 or 100."),
    )
    rounding_mode = forms.ChoiceField(label=_("Rounding"), choices=Rounding)
    tables = forms.MultipleChoiceField(label=_("Tables"), widget=forms.CheckboxSelectMultiple({"data-tick-all": ""}))
    change_reason = reason_for_change()
    loaded_state = forms.CharField(widget=forms.HiddenInput)


def _page(
    request: HttpRequest, version: TariffVersion, form: forms.Form, perform: Callable[..., Any], **context: Any
) -> HttpResponse:
    """The next page is what `perform` returns, or else the version's."""
    context = {"template": ACT_TEMPLATE, "version": version} | context
    return act_page(request, form, lambda **values: perform(**values) or version, **context)


def _require(version: TariffVersion, status: Status, otherwise: str) -> None:
    if version.status != status:
        raise NotAllowed(otherwise)


def amend_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    _require(version, Status.PUBLISHED, gettext("Only a published version is amended. A draft is edited as it is."))
    first_day = max(version.decree.jurisdiction.today(), version.valid_from) + timedelta(days=1)
    form = AmendForm(*posted(request), initial={"valid_from": first_day})

    def perform(valid_from: date, purpose: str) -> TariffVersion:
        return versions.amend(version, valid_from, purpose, staff_member(request))

    notes = [gettext("You get a draft copy. This version stays in force until the new one is published and starts.")]
    if version.decree.versions.exclude(status=Status.PUBLISHED).exists():
        notes.append(gettext("This decree already has a draft. The two will not share their changes."))
    return _page(request, version, form, perform, title=gettext("Amend"), button=gettext("Start a draft"), notes=notes)


def discard_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)

    def perform(comment: str) -> str:
        versions.discard(version, comment, staff_member(request))
        return reverse("admin:index")

    about = {"done": gettext("The draft is discarded."), "notes": [gettext("All that is in this draft is deleted.")]}
    form = CommentForm(*posted(request))
    return _page(request, version, form, perform, title=gettext("Discard the draft"), danger=True, **about)


def submit_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)
    return _page(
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
    return _page(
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
    other = predecessor(version)
    return _page(
        request,
        version,
        form,
        lambda **values: versions.publish(version, staff_member(request), **values),
        template="admin/workbench/publish.html",
        title=gettext("Review and publish"),
        button=gettext("Publish"),
        done=gettext("The version is published."),
        notes=list(date_notices(version)),
        other=other,
        difference=changes_since(other, version),
        report=check_version(version),
    )


def raise_page(request: HttpRequest, version: TariffVersion) -> HttpResponse:
    require_editable(request, version)
    tables = list(RateTable.objects.filter(version=version).exclude(unit="class"))
    if not tables:
        raise NotAllowed(gettext("This draft has no table of figures yet."))
    chosen = [table for table in tables if table.code == request.GET.get("table")]
    ticked = chosen or [table for table in tables if table.unit == "money"]
    initial = {"tables": [table.code for table in ticked], "loaded_state": versions.review_hash(version)}
    if all(table.unit == "money" for table in ticked):
        initial |= {"rounding_unit": version.rounding_unit, "rounding_mode": version.rounding_mode}  # type: ignore[dict-item]
    form = RaiseForm(*posted(request), initial=initial)
    form.fields["tables"].choices = [(t.code, f"{t} ({t.get_unit_display()})") for t in tables]  # type: ignore[attr-defined]

    @act()
    def perform(tables: list[str], change_reason: str, loaded_state: str, **rise: Any) -> str:
        # This also keeps a form that is sent twice from raising the figures twice.
        require_editable(request, version)
        if loaded_state != versions.review_hash(version):
            raise NotAllowed(gettext("The draft changed after you opened this page. Open the page again."))
        count = raise_tables(version, tables, by=staff_member(request), reason=change_reason, **rise)
        messages.success(request, gettext("Saved. Cells changed: %(count)s.") % {"count": show_number(count)})
        return reverse("admin:version_compare", args=[version.pk])

    lead = gettext("Only tables change. Figures that are typed in steps, such as a minimum premium, stay as they are.")
    return _page(request, version, form, perform, title=gettext("Raise the figures"), lead=lead)

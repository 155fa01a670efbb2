from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import RoleAdmin, staff_member
from accounts.models import Role
from audit import log
from common.acts import NotAllowed
from common.forms import DayField, reason_field
from common.pages import act_page, posted

from ..engine import Spec
from ..models import Decree, IndexValue, TariffVersion
from ..publishing.versions import repeal, start_draft
from .guarded import BOOKKEEPING, GuardedForm
from .intake import intake_page
from .pages import ACT_TEMPLATE, editors_page, page, reason_for_change

_FIRST_SETTINGS = ["regime", "currency", "rounding_unit", "rounding_mode"]


class FirstVersionForm(forms.ModelForm):
    valid_from = DayField(label=_("In force from"))

    class Meta:
        model = TariffVersion
        fields = ["valid_from", *_FIRST_SETTINGS]


class NewDecreeForm(forms.ModelForm):
    """A decree is entered together with the settings of its first draft."""

    def clean(self) -> dict[str, Any]:
        self.first_version = FirstVersionForm(self.data)
        for name, errors in self.first_version.errors.items():
            if name not in self.errors:
                self.add_error(name, errors.as_data())
        return self.cleaned_data


NewDecreeForm.declared_fields.update(FirstVersionForm.base_fields)


class ReasonedForm(GuardedForm):
    change_reason = reason_for_change(required=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["change_reason"].required = self.instance.pk is not None


class DayAndReasonForm(forms.Form):
    day = DayField(label=_("First day"))
    reason = reason_field(_("Why"))


def repeal_page(request: HttpRequest, decree: Decree) -> HttpResponse:
    form = DayAndReasonForm(*posted(request))
    form.fields["day"].label = _("Repealed from")

    def perform(day: Any, reason: str) -> str:
        repeal(decree, day, reason, staff_member(request))
        return reverse("admin:index")

    return act_page(
        request,
        form,
        perform,
        done=gettext("The repeal is recorded."),
        template=ACT_TEMPLATE,
        title=gettext("Repeal the decree"),
        lead=decree,
        notes=[gettext("From that day nothing is rated on it. Earlier quotes and policies stay as they are.")],
        danger=True,
    )


def open_decree(request: HttpRequest, decree: Decree) -> HttpResponse:
    """Its latest version; or a new draft, if its only one was discarded."""
    if latest := decree.versions.first():
        return redirect(latest)
    form = FirstVersionForm(*posted(request))
    return act_page(
        request,
        form,
        lambda **_values: _first_draft(request, decree, form),
        template=ACT_TEMPLATE,
        title=gettext("Start a draft"),
        lead=decree,
    )


def _first_draft(request: HttpRequest, decree: Decree, form: FirstVersionForm) -> TariffVersion:
    values = form.cleaned_data
    if decree.versions.exists():
        raise NotAllowed(gettext("This decree already has a version."))
    spec = Spec(**{name: values[name] for name in _FIRST_SETTINGS})
    return start_draft(decree, spec, values["valid_from"], decree.reference, staff_member(request))


@admin.register(Decree)
class DecreeAdmin(RoleAdmin):
    writers = (Role.EDITOR,)
    logged_as = log.Action.DECREE_CHANGED
    list_display = ["__str__", "code", "reference", "repealed_from"]
    list_select_related = ["jurisdiction"]

    def get_urls(self) -> list[URLPattern]:
        return [
            editors_page(self, "read", intake_page, "decree_read"),
            page(self, "open", open_decree, "decree_open"),
            page(self, "repeal", repeal_page, "decree_repeal", (Role.APPROVER,)),
            *super().get_urls(),
        ]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        names = ["jurisdiction", "title", "reference", "code"]
        if obj is None:
            return [*names, "valid_from", *_FIRST_SETTINGS, "notice"]
        return [*names, "notice", *(BOOKKEEPING if self.has_change_permission(request, obj) else ())]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """Quotes and the audit log know a decree by these."""
        return ["jurisdiction", "code"] if obj else []

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **kwargs: Any) -> Any:
        return super().get_form(request, obj, change, **kwargs | {"form": ReasonedForm if obj else NewDecreeForm})

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request, obj) and not (obj and obj.versions.exists())

    def open_record(self, view: Any, request: HttpRequest, object_id: str | None, context: dict[str, Any]) -> Any:
        context |= {"only_save": True} | ({} if object_id else {"title": gettext("Enter a new decree")})
        return super().open_record(view, request, object_id, context)

    def save_related(self, request: HttpRequest, form: Any, formsets: Any, change: bool) -> None:
        super().save_related(request, form, formsets, change)
        if not change:
            _first_draft(request, form.instance, form.first_version)

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: str | None = None) -> HttpResponse:
        messages.success(request, gettext("The decree has its first draft. Work down the list below."))
        return redirect(obj.versions.get())


@admin.register(IndexValue)
class IndexValueAdmin(RoleAdmin):
    writers = (Role.EDITOR,)
    form = ReasonedForm
    list_display = ["__str__", "jurisdiction", "valid_from", "valid_until", "source"]
    list_select_related = ["jurisdiction"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        names = ["jurisdiction", "unit", "value", "currency", "valid_from", "valid_until", "source"]
        return [*names, *(BOOKKEEPING if self.has_change_permission(request, obj) else ())]

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _
from django_otp.plugins.otp_static import admin as static_admin
from django_otp.plugins.otp_totp import admin as totp_admin

from audit import log
from audit.log import Action
from common.acts import act
from common.locales import own_name
from spreadsheets.notation import EXAMPLE, style_of

from . import mail, rights
from .admin_access import RoleAdmin, RoleInline, change_reason, staff_member
from .lockout import unlock
from .models import Holiday, Insurer, Jurisdiction, Licence, Role, User

# Rights come from roles, and django-otp's pages would show the operator everyone's secret key.
admin.site.unregister([Group, totp_admin.TOTPDevice, static_admin.StaticDevice])


@admin.register(Jurisdiction)
class JurisdictionAdmin(RoleAdmin):
    jurisdiction_path = "pk"
    list_display = ["__str__", "code", "authority", "language_name", "number_example", "time_zone"]

    @admin.display(description=_("language of documents"))
    def language_name(self, jurisdiction: Jurisdiction) -> str:
        return own_name(jurisdiction.language)

    @admin.display(description=_("Numbers"))
    def number_example(self, jurisdiction: Jurisdiction) -> str:
        return style_of(jurisdiction.number_locale).write(EXAMPLE)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """The audit log refers to it."""
        return False


@admin.register(Holiday)
class HolidayAdmin(RoleAdmin):
    writers = (Role.EDITOR, Role.APPROVER)
    list_display = ["day", "name", "jurisdiction"]


class NewLicences(forms.BaseInlineFormSet[Licence, Insurer, Any]):
    def clean(self) -> None:
        held = {form.instance.jurisdiction_id for form in self.initial_forms}
        for form in self.extra_forms:
            if place := form.cleaned_data.get("jurisdiction"):
                if place.pk in held:
                    form.add_error("jurisdiction", _("The insurer already holds this licence."))
                held.add(place.pk)


class LicenceInline(RoleInline):
    """A licence is granted here, and suspended on the Licences page, which asks for the reason."""

    model = Licence
    fields = ["jurisdiction"]
    formset = NewLicences

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    has_delete_permission = has_change_permission


@admin.register(Insurer)
class InsurerAdmin(RoleAdmin):
    readers = ()
    logged_as = Action.PERMISSION_CHANGED
    list_display = ["name", "code", "tax_id", "is_demo"]
    search_fields = ["name", "code"]
    inlines = [LicenceInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """An insurer is suspended, so that its register stays whole."""
        return False

    def save_formset(self, request: HttpRequest, form: Any, formset: Any, change: bool) -> None:
        for licence in formset.save():
            changes = [rights.change("licence", _("Licence"), None, licence.jurisdiction.code)]
            log.record(self.logged_as, staff_member(request), licence, changes=changes)


@admin.register(User)
class UserAdmin(RoleAdmin, auth_admin.UserAdmin):
    readers = ()
    logged_as = Action.PERMISSION_CHANGED
    list_display = ["username", "role", "insurer", "is_active", "is_demo"]
    list_filter = ["role", "is_active"]
    list_select_related = ["insurer"]
    filter_horizontal = []
    _person = (_("Person"), {"fields": ["first_name", "last_name", "email", "language"]})
    _rights = (_("Permissions"), {"fields": ["role", "insurer", "jurisdictions", "is_active", "is_superuser"]})
    fieldsets = [(None, {"fields": ["username", "password"]}), _person, _rights]  # type: ignore[list-item]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2"]}), _person, _rights]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request) & rights.persons()

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        """The audit log names people by username. Nobody changes their own rights."""
        own_rights = ["role", "insurer", "jurisdictions", "is_active", "is_superuser"] if obj == request.user else []
        return ["username", *own_rights] if obj else []

    def log(self, request: HttpRequest, obj: Any, changes: list[dict[str, Any]], form: Any) -> None:
        if "is_active" in form.changed_data:
            obj.end_sessions()
        formerly = form.initial.get("jurisdictions", ())
        if changes:
            rights.log_change(obj, staff_member(request), changes, change_reason(request), formerly)

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        if request.method != "POST":
            return super().user_change_password(request, id, form_url)
        with act():
            response = super().user_change_password(request, id, form_url)
            if isinstance(response, HttpResponseRedirect):
                user = User.objects.get(pk=id)
                changes = [rights.change("password", _("New password"), None, True)]
                rights.log_change(user, staff_member(request), changes)
                unlock(user)
                mail.tell(user, _("Your password was changed."))
        return response

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """People are deactivated, so that their acts keep their author."""
        return False

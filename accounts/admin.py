from typing import Any

from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from .admin_access import RoleAdmin, RoleInline
from .audit import Action
from .models import Holiday, Insurer, Jurisdiction, Licence, Role, User

admin.site.unregister(Group)


@admin.register(Jurisdiction)
class JurisdictionAdmin(RoleAdmin):
    jurisdiction_path = "pk"
    list_display = ["__str__", "code", "authority", "language", "time_zone"]


@admin.register(Holiday)
class HolidayAdmin(RoleAdmin):
    writers = (Role.EDITOR, Role.APPROVER)
    list_display = ["day", "name", "jurisdiction"]


class LicenceInline(RoleInline):
    model = Licence


@admin.register(Insurer)
class InsurerAdmin(RoleAdmin):
    readers = ()
    logged_as = Action.PERMISSION_CHANGED
    list_display = ["name", "code", "tax_id", "is_demo"]
    search_fields = ["name", "code"]
    inlines = [LicenceInline]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["code"] if obj else []


@admin.register(Licence)
class LicenceAdmin(RoleAdmin):
    """The authority sees who is licensed in its jurisdiction, and may suspend them."""

    writers = (Role.APPROVER,)
    logged_as = Action.PERMISSION_CHANGED
    list_display = ["insurer", "jurisdiction", "suspended"]
    readonly_fields = ["insurer", "jurisdiction"]
    fields = ["insurer", "jurisdiction", "suspended"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).select_related("insurer", "jurisdiction")

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(User)
class UserAdmin(RoleAdmin, auth_admin.UserAdmin):  # type: ignore[type-arg]
    readers = ()
    logged_as = Action.PERMISSION_CHANGED
    list_display = ["username", "role", "insurer", "is_active", "is_demo"]
    list_filter = ["role", "is_active"]
    list_select_related = ["insurer"]
    filter_horizontal = []
    _person = (_("Person"), {"fields": ["first_name", "last_name", "email", "language"]})
    _rights = (_("Permissions"), {"fields": ["role", "insurer", "jurisdictions", "is_active", "is_superuser"]})
    fieldsets = [(None, {"fields": ["username", "password"]}), _person, _rights]  # type: ignore[list-item]
    add_fieldsets = [(None, {"fields": ["username", "password1", "password2"]}), _person, _rights]  # type: ignore[assignment]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """People are deactivated, so that their acts keep their author."""
        return False

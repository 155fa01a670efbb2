from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from accounts.admin_access import RoleAdmin
from accounts.models import NumberFormat, Role

from .identity.merging import read_again


@admin.register(NumberFormat)
class NumberFormatAdmin(RoleAdmin):
    """It is registered here, because a change reaches the register's records."""

    writers = (Role.EDITOR, Role.APPROVER)
    list_display = ["__str__", "prefixes", "ignore_leading_zeros", "scheme"]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> list[str]:
        return ["jurisdiction", "kind"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        super().save_model(request, obj, form, change)
        read_again(obj)

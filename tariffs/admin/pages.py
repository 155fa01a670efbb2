"""What the workbench's own pages share: finding their record within the reader's jurisdictions, and refusing."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import URLPattern, path
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _

from accounts.admin_access import LONGEST_REASON, staff_member
from accounts.models import AUTHORITY, Role
from common.acts import NotAllowed

from ..authoring.drafts import require_draft
from ..models import TariffVersion

Page = Callable[[HttpRequest, Any], HttpResponseBase]
ACT_TEMPLATE = "admin/workbench/act.html"


def page(
    owner: admin.ModelAdmin,
    route: str,
    view: Page,
    name: str,
    roles: tuple[str, ...] = AUTHORITY,
) -> URLPattern:
    """A page about one of the owner's records. A refusal that the view lets through is told on the record's page."""

    @wraps(view)
    def guarded(request: HttpRequest, pk: int) -> HttpResponseBase:
        record = owner.get_queryset(request).filter(pk=pk).first()
        if record is None:
            raise Http404
        if not staff_member(request).has_role(*roles):
            raise PermissionDenied
        try:
            return view(request, record)
        except NotAllowed as refusal:
            messages.error(request, str(refusal))
            return redirect(getattr(record, "version", record))

    return path(f"<int:pk>/{route}/", owner.admin_site.admin_view(guarded), name=name)


def editors_page(
    owner: admin.ModelAdmin, route: str, view: Callable[[HttpRequest], HttpResponse], name: str
) -> URLPattern:
    """A page about no record yet. A refusal that the view lets through is told on the page itself."""

    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponse:
        if not staff_member(request).has_role(Role.EDITOR):
            raise PermissionDenied
        try:
            return view(request)
        except NotAllowed as refusal:
            messages.error(request, str(refusal))
            return redirect(request.path)

    return path(f"{route}/", owner.admin_site.admin_view(guarded), name=name)


def may_edit(request: HttpRequest, version: TariffVersion) -> bool:
    return version.is_draft and staff_member(request).has_role(Role.EDITOR)


def require_editable(request: HttpRequest, version: TariffVersion) -> None:
    require_draft(version, staff_member(request))


def reason_for_change(required: bool = False) -> forms.CharField:
    return forms.CharField(
        label=_("Why"),
        required=required,
        max_length=LONGEST_REASON,
        help_text=_("It goes in the history.") if required else _("For the history. Empty means the draft's reason."),
    )


def download(content: bytes, name: str) -> HttpResponse:
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet" if name.endswith("xlsx") else "text/csv"
    return HttpResponse(content, kind, headers={"Content-Disposition": content_disposition_header(True, name) or ""})

"""Who may open a view. A view that does not say is closed to everyone."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse

from .models import AUTHORITY, INSURERS, Role, User

View = TypeVar("View", bound=Callable[..., Any])
# Every role that works with the register. The police have only the look-up, and their own account.
EVERY_ROLE = (*AUTHORITY, *INSURERS)
ANY_ACCOUNT = (*EVERY_ROLE, Role.POLICE)
# These check their callers themselves: the admin by role, the API by key.
_SELF_GUARDED = {"admin", "ninja"}


class SignedIn(HttpRequest):
    user: User


def public(view: View) -> View:
    view.is_public = True  # type: ignore[attr-defined]
    return view


def allow(*roles: str) -> Callable[[View], View]:
    def declare(view: View) -> View:
        view.allowed_roles = roles  # type: ignore[attr-defined]
        return view

    return declare


def may_open(user: User | AnonymousUser, view: Callable[..., Any]) -> bool:
    roles = getattr(view, "allowed_roles", ())
    return getattr(view, "is_public", False) or (isinstance(user, User) and user.has_role(*roles))


class AccessMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        return self.get_response(request)

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        if getattr(view, "is_public", False):
            return None
        if request.resolver_match and request.resolver_match.view_name == "admin:view_on_site":
            # It would give any member of staff the address, and so the number, of any jurisdiction's record.
            raise Http404
        if request.resolver_match and request.resolver_match.app_name in _SELF_GUARDED:
            return None
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        if not may_open(request.user, view):
            raise PermissionDenied
        return None

from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.templatetags.static import static
from django.urls import include, path
from django.views.i18n import set_language

from accounts import error_pages
from accounts.access import public

from .number_echo import number_echo


@public
def icon(_request: HttpRequest) -> HttpResponse:
    """A browser asks for it beside a PDF, which cannot name an icon as a page does."""
    return redirect(static("icon.svg"))


urlpatterns = [
    path("", include("accounts.urls")),
    path("", include("tariffs.urls")),
    path("", include("quotes.urls")),
    path("", include("policies.urls")),
    path("", include("policies.wording.urls")),
    path("", include("fleets.urls")),
    path("", include("enforcement.urls")),
    path("", include("supervision.uninsured.urls")),
    path("", include("interventions.urls")),
    path("", include("api.urls")),
    path("", include("supervision.urls")),
    path("", include("audit.urls")),
    path("", include("manual.urls")),
    path("language/", public(set_language), name="set_language"),
    path("numbers/echo/", number_echo, name="number_echo"),
    path("favicon.ico", icon, name="icon"),
    path("admin/", admin.site.urls),
]

handler400 = error_pages.bad_request
handler403 = error_pages.forbidden
handler404 = error_pages.not_found
handler500 = error_pages.server_error

from django.contrib import admin
from django.urls import include, path
from django.views.i18n import set_language

from accounts import error_pages
from accounts.access import public

urlpatterns = [
    path("", include("accounts.urls")),
    path("", include("tariffs.urls")),
    path("", include("quotes.urls")),
    path("", include("policies.urls")),
    path("", include("fleets.urls")),
    path("", include("api.urls")),
    path("", include("supervision.urls")),
    path("", include("audit.urls")),
    path("language/", public(set_language), name="set_language"),
    path("admin/", admin.site.urls),
]

handler400 = error_pages.bad_request
handler403 = error_pages.forbidden
handler404 = error_pages.not_found
handler500 = error_pages.server_error

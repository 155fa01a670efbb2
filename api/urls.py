from django.urls import include, path
from django.views.generic import RedirectView

from accounts.access import public

from .pages import keys, reference
from .root import api
from .serving import not_found, served

# The last route is ninja's root, which only ever answers “not found”.
_routes, _app_name, _namespace = api.urls

urlpatterns = [
    path("api/v1/", include(([served(route) for route in _routes[:-1]], _app_name), _namespace)),
    path("api/v1/", public(RedirectView.as_view(pattern_name="api_docs")), name="api_root"),
    path("api/v1/docs", reference.docs, name="api_docs"),
    path("api/v1/openapi.json", reference.openapi_json, name="openapi_json"),
    path("api/v1/<path:rest>", not_found, name="api_not_found"),
    path("api-keys/", keys.api_keys, name="api_keys"),
    path("api-keys/<slug:prefix>/revoke/", keys.revoke, name="revoke_api_key"),
]

"""The product's own site with an empty view added, for benchmarks/api.py to compare with."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.views.decorators.csrf import csrf_exempt

from config.wsgi import application  # noqa: F401

# isort: split
from accounts.access import public
from api import shortcut
from config import urls


@public
@csrf_exempt
def empty(_request: HttpRequest) -> HttpResponse:
    return HttpResponse()


# It comes first, so that nothing slows the empty view that it could do without.
urlpatterns = [path("empty", empty), path("empty-shortcut", empty), *urls.urlpatterns]
shortcut.VIEWS["/empty-shortcut"] = empty
settings.ROOT_URLCONF = __name__

"""The page that checks a QR code with no signal, and what a phone keeps for it."""

import hashlib
import json
from functools import cache

from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from accounts.access import public
from accounts.error_pages import too_many
from common.fonts import static_path
from common.throttle import seconds_to_wait

from ..documents.offline.cancellations import current_list
from ..documents.verification import may_verify

_PAGE_FILES = (
    "icon.svg",
    "css/site.css",
    "css/tokens.css",
    "css/offline.css",
    "fonts/lato-400.woff2",
    "fonts/lato-600.woff2",
    "fonts/noto-serif-700.woff2",
    "js/offline/page.js",
    "js/offline/codes.js",
    "js/offline/list.js",
    "js/offline/scanning.js",
    "vendor/qr/decode.js",
    "vendor/qr/index.js",
)


@public
def page(_request: HttpRequest) -> HttpResponse:
    """The phone keeps it, so it is drawn without its reader's name, menu or forms."""
    context = {"title": _("Check a certificate with no signal"), "LANGUAGE_CODE": get_language()}
    content = render_to_string("policies/offline.html", context)
    return HttpResponse(content, headers={"Permissions-Policy": "camera=(self), geolocation=(), microphone=()"})


@cache
def _worker_script() -> str:
    # A browser installs the worker anew when its text changes, and so when any of the files does.
    digest = hashlib.sha256(b"".join(static_path(name).read_bytes() for name in _PAGE_FILES))
    site = {"page": reverse("verify_offline"), "files": list(map(static, _PAGE_FILES)), "version": digest.hexdigest()}
    return f"const SITE = {json.dumps(site)};\n{static_path('js/offline/worker.js').read_text('utf-8')}"


@public
def worker(_request: HttpRequest) -> HttpResponse:
    """A service worker answers only for addresses beneath its own, so it cannot lie among the static files."""
    return HttpResponse(_worker_script(), "text/javascript; charset=utf-8")


@public
@never_cache
def cancellations(request: HttpRequest) -> HttpResponse:
    if not may_verify(request):
        return too_many(request, seconds_to_wait())
    return HttpResponse(current_list(), "application/octet-stream")

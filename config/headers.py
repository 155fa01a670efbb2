"""What every answer tells the browser: run and load only this site's own files, and share no page between readers."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponse

CONTENT_POLICY = "; ".join(
    (
        "default-src 'none'",
        "script-src 'self'",
        "style-src 'self'",
        "img-src 'self' data:",
        "font-src 'self'",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        "frame-ancestors 'none'",
    )
)
# Browsers show a PDF through a page of their own making, which the full policy can block.
PDF_POLICY = "frame-ancestors 'none'"
PERMISSIONS = "camera=(), geolocation=(), microphone=(), payment=(), usb=()"


def browser_headers(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        # Django's debug pages are styled inline.
        if not (settings.DEBUG and response.status_code >= 400):
            is_pdf = response.get("Content-Type") == "application/pdf"
            response.headers.setdefault("Content-Security-Policy", PDF_POLICY if is_pdf else CONTENT_POLICY)
        response.headers.setdefault("Permissions-Policy", PERMISSIONS)
        if hasattr(request, "user"):
            response.headers.setdefault("Cache-Control", "private, no-cache")
        return response

    return middleware

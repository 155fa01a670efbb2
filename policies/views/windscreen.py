from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from accounts.access import SignedIn, allow
from common.pdf import pdf_response
from quotes.views.filed import READERS

from ..documents.printing import WINDSCREEN, pdf_of
from ..models import Document, DocumentKind


@allow(*READERS)
def windscreen(request: SignedIn, number: str) -> HttpResponse:
    found = get_object_or_404(Document.objects.visible_to(request.user), number=number, kind=DocumentKind.CERTIFICATE)
    return pdf_response(pdf_of(found, request.user, WINDSCREEN), found.number + WINDSCREEN.suffix)

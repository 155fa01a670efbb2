from django.http import HttpResponse

from accounts.access import SignedIn, allow
from common.pdf import pdf_response
from quotes.access import READERS

from ..access import document_for
from ..documents.printing import WINDSCREEN, pdf_of
from ..models import DocumentKind


@allow(*READERS)
def windscreen(request: SignedIn, number: str) -> HttpResponse:
    found = document_for(request, number, kind=DocumentKind.CERTIFICATE)
    return pdf_response(pdf_of(found, request.user, WINDSCREEN), found.number + WINDSCREEN.suffix)

from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import File, UploadedFile

from policies.documents import verification

from ..errors import ApiError
from ..gate import rate_limited
from ..routing import Operations
from ..schemas.public import Verification
from ..schemas.values import Code

router = Operations(tags=[gettext_noop("Check a certificate")])


def _count(request: HttpRequest) -> None:
    """The page and the API draw on one allowance."""
    if not verification.may_verify(request):
        raise rate_limited()


def _found(found: verification.Verification | None) -> verification.Verification:
    if found is None:
        raise ApiError("not_found", _("No document that was issued here matches."))
    return found


@router.answers(
    "GET",
    "verify",
    Verification,
    gettext_noop("Verify by number and plate"),
    description=gettext_noop(
        "The number is a certificate's or a policy's. The plate may be a chassis or ship's number."
    ),
)
def verify_number(request: HttpRequest, number: Code, plate: Code) -> verification.Verification:
    _count(request)
    return _found(verification.by_number(number, plate))


@router.answers(
    "POST",
    "verify",
    Verification,
    gettext_noop("Verify a PDF"),
    description=gettext_noop("Only the very bytes that were issued match. An altered file is not found."),
)
def verify_file(request: HttpRequest, pdf: File[UploadedFile]) -> verification.Verification:
    _count(request)
    if (pdf.size or 0) > verification.LARGEST_PDF:
        message = _("The file is larger than %(size)s MB.") % {"size": verification.LARGEST_PDF // 2**20}
        raise ApiError("too_large", message, "pdf")
    return _found(verification.by_file(pdf))


@router.answers("GET", "verify/{slug:code}", Verification, gettext_noop("Verify by the code in the QR code"))
def verify_code(request: HttpRequest, code: str) -> verification.Verification:
    _count(request)
    return _found(verification.by_code(code))

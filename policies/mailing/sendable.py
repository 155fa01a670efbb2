"""Which documents may go to a holder: none that would tell them what is no longer true."""

from datetime import date

from common.period import Period

from ..models import Document, DocumentKind, Policy
from ..models.policies import Standing

MAILED_KINDS = (DocumentKind.CERTIFICATE, DocumentKind.RENEWAL_NOTICE)


def still_holds(document: Document) -> bool:
    cover = document.cover
    policy = document.policy
    if cover.documents.filter(kind=document.kind, pk__gt=document.pk).exists():
        return False
    if document.kind == DocumentKind.CERTIFICATE:
        return cover.days > 0 and cover.standing in (Standing.VALID, Standing.NOT_YET_VALID)
    is_on_offer = period_of(document).starts > policy.until
    return is_on_offer and not (policy.cancelled or policy.notice_on) and cover == policy.latest_cover()


def sendable_documents(policy: Policy) -> list[Document]:
    """The latest first."""
    documents = policy.documents.filter(kind__in=MAILED_KINDS).select_related("cover__jurisdiction").order_by("-pk")
    current = documents.exclude(kind=DocumentKind.CERTIFICATE, cover__until__lt=policy.jurisdiction.today())
    return [document for document in current if still_holds(document)]


def holders_address(document: Document) -> str:
    """As it is recorded for the holder whom the document names, who need not be the policy's latest."""
    return document.cover.insured.holder_email


def period_of(document: Document) -> Period:
    """A certificate's cover may have been cut short since it was issued."""
    if document.kind == DocumentKind.CERTIFICATE:
        return document.cover.period
    return Period(date.fromisoformat(document.content["starts"]), date.fromisoformat(document.content["until"]))

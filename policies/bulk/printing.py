"""Finds and prints the current certificates of many policies."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import F
from django.utils.translation import gettext as _

from accounts.models import User
from common.acts import NotAllowed

from ..documents.printing import pdf_of
from ..models import Document, DocumentKind, Ending, Policy
from .outcomes import LeftOut


def current_certificates(policies: Sequence[Policy]) -> tuple[list[Document], list[LeftOut]]:
    """Those of today's cover and of any that is still to come, such as a renewal's. Trips have their own."""
    issued = Document.objects.filter(policy__in=policies, kind=DocumentKind.CERTIFICATE, cover__route="")
    standing = issued.filter(cover__until__gte=F("cover__starts")).exclude(cover__ended=Ending.CANCELLED)
    latest: dict[int, dict[int, Document]] = defaultdict(dict)
    for document in standing.select_related("cover", "jurisdiction", "policy"):
        if document.cover.until >= document.jurisdiction.today():
            latest[document.policy_id][document.cover_id] = document
    found = [document for policy in policies for document in latest[policy.pk].values()]
    reason = _("It has no current certificate.")
    return found, [LeftOut(policy, reason) for policy in policies if not latest[policy.pk]]


def print_each(documents: Sequence[Document], by: User) -> tuple[list[Document], list[LeftOut]]:
    """Those whose PDF is now stored, and the policies of those that could not be drawn or signed."""
    printed = []
    left_out = []
    for document in documents:
        try:
            pdf_of(document, by)
        except NotAllowed as refusal:
            left_out.append(LeftOut(document.policy, str(refusal)))
        else:
            printed.append(document)
    return printed, left_out

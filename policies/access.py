"""Finds the policies, claims and documents that a reader may see."""

from datetime import date

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils import timezone

from accounts.access import SignedIn
from accounts.models import Jurisdiction, User

from .models import Claim, Document, Policy


def policies_for(user: User) -> QuerySet[Policy]:
    return Policy.objects.visible_to(user).select_related("insurer", "jurisdiction", "decree", "branch")


def policy_for(request: SignedIn, number: str) -> Policy:
    policy = get_object_or_404(policies_for(request.user), number=number)
    show_local_time(policy.jurisdiction)
    return policy


def document_for(request: SignedIn, number: str, **wanted: str) -> Document:
    return get_object_or_404(Document.objects.visible_to(request.user), number=number, **wanted)


def show_local_time(jurisdiction: Jurisdiction) -> None:
    """For the rest of this request, even to a reader who works in several time zones."""
    timezone.activate(jurisdiction.time_zone)


def today_for(user: User) -> date:
    """For filters that span jurisdictions: the day in the first of the reader's."""
    first = user.workplaces().first()
    return first.today() if first else date.today()


def claims_for(request: SignedIn) -> QuerySet[Claim]:
    return Claim.objects.visible_to(request.user).select_related("policy", "insurer", "jurisdiction")

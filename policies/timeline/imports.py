"""What sets an imported policy's facts apart. `policies.importing` records them."""

from datetime import date, timedelta

from quotes.insured import normalised

from ..models import Fact
from .state import PolicyTimeline

TIME_TO_TAKE_BACK = timedelta(days=30)
# Among the details of a reversal that takes a whole file back.
WITH_ITS_FILE = {"with_its_file": True}


def own_key(own_number: str) -> str:
    """A spreadsheet may have dropped its leading zeros."""
    letters = normalised(own_number)
    return letters.lstrip("0") or letters[:1]


def is_import(fact: Fact) -> bool:
    return "own_number" in fact.details


def came_with_a_file(fact: Fact) -> bool:
    return is_import(fact) or "with_its_file" in fact.details


def is_suspect_on(fact: Fact, day: date) -> bool:
    """Whether the import may have been made in order to cover an accident of that day."""
    return "suspect_from" in fact.details and fact.details["suspect_from"] <= day.isoformat()


def may_still_be_taken_back(imported_on: date, today: date) -> bool:
    return today <= imported_on + TIME_TO_TAKE_BACK


def is_untouched(timeline: PolicyTimeline) -> bool:
    """Nothing stands on it but its opening: no other act, no claim and no payment."""
    dossier = timeline.dossier
    is_paid = any(charge.standing_payments for charge in dossier.charges)
    return len(timeline.standing) == 1 and not (dossier.standing_claims or is_paid)


def is_fresh_import(timeline: PolicyTimeline, fact: Fact) -> bool:
    """Its insurer may undo it without the authority. Victims keep the cover that they have had until then."""
    if not is_import(fact):
        return False
    return may_still_be_taken_back(fact.recorded_on, timeline.policy.jurisdiction.today()) and is_untouched(timeline)

"""The Python names that programs may rely on. docs/programmers/public-surface.md says what each is for.

Importing this module starts Django on the installation that the environment names, as the `tarifario` command does.
"""

import os

import django
from django.apps import apps

from tarifario import _enter_project

if not apps.ready:
    _enter_project()
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    django.setup()

from accounts.models import User
from common.acts import NotAllowed
from common.locks import Busy
from fleets.reading import Entry, Matching, Survey, Vocabulary, match_columns, open_table, read_entries
from policies.claims.notices import add_third_party, close_claim, notify_claim
from policies.claims.paying import pay_claim, settle_loss
from policies.claims.settling import Loss
from policies.documents.printing import pdf_of
from policies.models import Charge, Claim, Document, Movement, MovementKind, Policy
from policies.money.paying import record_payment
from policies.money.pricing import Ground
from policies.timeline.cancelling import cancel_policy
from policies.timeline.endorsing import Change, endorse_policy
from policies.timeline.issuing import Contract, PriceChanged, issue_policies, issue_policy
from policies.timeline.renewing import renew_policy
from policies.timeline.reversing import reinstate_policy, reverse_movement
from quotes.filing import Proposal, file_quote, file_quotes
from quotes.insured import Insured
from quotes.models import Quote
from spreadsheets import FileProblem
from tariffs.catalogue import Catalogue, Outcome, tariff_of
from tariffs.engine import Rating, Refusal, rate
from tariffs.engine.messages import Refused
from tariffs.wording.answers import answer

__all__ = [
    "Busy",
    "Catalogue",
    "Change",
    "Charge",
    "Claim",
    "Contract",
    "Document",
    "Entry",
    "FileProblem",
    "Ground",
    "Insured",
    "Loss",
    "Matching",
    "Movement",
    "MovementKind",
    "NotAllowed",
    "Outcome",
    "Policy",
    "PriceChanged",
    "Proposal",
    "Quote",
    "Rating",
    "Refusal",
    "Refused",
    "Survey",
    "User",
    "Vocabulary",
    "add_third_party",
    "answer",
    "cancel_policy",
    "close_claim",
    "endorse_policy",
    "file_quote",
    "file_quotes",
    "issue_policies",
    "issue_policy",
    "match_columns",
    "notify_claim",
    "open_table",
    "pay_claim",
    "pdf_of",
    "rate",
    "read_entries",
    "record_payment",
    "reinstate_policy",
    "renew_policy",
    "reverse_movement",
    "settle_loss",
    "tariff_of",
]

"""What becomes of an invented quote that the authority has to see."""

from datetime import date, timedelta
from random import Random

from django.utils.translation import gettext_noop

from quotes.models import Quote, ReviewStatus, Verdict
from quotes.reviews import answer_objection, inspect

from .clock import Story
from .offices import Office, said


def review_story(quote: Quote, day: date, office: Office, random: Random) -> Story:
    """Some are left waiting at each step, so that everyone has something to do."""
    if quote.verdict == Verdict.COMPLIANT:
        return  # A small premium that was meant to be wrong rounded back to the lawful one.
    if quote.verdict == Verdict.REFERRAL:
        steps = [(ReviewStatus.DECLINED, gettext_noop("Demo: the risk is not described well enough to set a premium."))]
    else:
        steps = [
            (ReviewStatus.OBJECTED, gettext_noop("Demo: explain why this premium is outside the tariff.")),
            (ReviewStatus.ANSWERED, gettext_noop("Demo: it was typed by mistake, and the risk was quoted again.")),
            (random.choice([ReviewStatus.UPHELD, ReviewStatus.CLOSED]), gettext_noop("Demo: the answer is noted.")),
        ]
    for status, text in steps:
        if random.random() < 0.2:
            return
        yield (day := day + timedelta(days=random.randint(2, 20)))
        if status == ReviewStatus.ANSWERED:
            answer_objection(quote.review, office.manager, said(text, quote.jurisdiction))
        else:
            inspect(quote.review, office.inspector, status, said(text, quote.jurisdiction))

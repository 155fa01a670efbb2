"""What the invented insurers and their authority file besides policies: loadings, returns, settlements, reserves."""

from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from random import Random

from django.utils.translation import gettext_noop

from accounts.models import Jurisdiction
from quotes.loadings import decide_loading, file_loading
from quotes.models import Approval, LoadingFiling
from supervision.books import BookOfBusiness
from supervision.models import Return, ReturnStatus
from supervision.reserves import record_reserve
from supervision.return_lines import draw_lines
from supervision.return_periods import Owed, returns_owed
from supervision.returns import move_return, submit_return
from supervision.statements import settle_levies
from tariffs.catalogue import Timeline

from .clock import Story
from .offices import Office, said

_QUERY = gettext_noop("Demo: explain how these expenses were shared out.")


def loading_story(timeline: Timeline, office: Office, day: date, approved: bool) -> Story:
    yield day
    version = timeline.nearest(day)
    owners = {"insurer": office.manager.insurer, "decree": timeline.decree}
    if version.loading_minimum and version.loading_maximum and not LoadingFiling.objects.filter(**owners).exists():
        percent = (version.loading_minimum + version.loading_maximum) / 2
        filing = file_loading(office.manager, timeline.decree, percent, day, "Demo")
        if approved:
            decide_loading(filing, office.inspector, Approval.APPROVED, day)


def return_stories(staff: list[Office], random: Random) -> Iterator[tuple[Jurisdiction, Story]]:
    """Each insurer begins two periods back. Some returns are left to submit, to decide on, or to answer for."""
    endings = [None, ReturnStatus.QUERIED, ReturnStatus.SUBMITTED, ReturnStatus.ACCEPTED]
    first_ones = [(office, owed) for office in staff for owed in returns_owed(office.manager) if owed.is_first]
    for number, (office, owed) in enumerate(first_ones):
        yield owed.timeline.decree.jurisdiction, _returns(office, owed, endings[number % len(endings)], random)


def _returns(office: Office, owed: Owed, ending: ReturnStatus | None, random: Random) -> Story:
    for period, status in list(zip(owed.periods[::-1], (ending, ReturnStatus.ACCEPTED), strict=False))[::-1]:
        if status is None:
            return
        yield (day := period.until + timedelta(days=random.randint(1, 20)))
        lines = draw_lines(owed, period)
        books = {line.currency: BookOfBusiness(owed.timeline, line.currency, day) for line in lines}
        share = Decimal(random.randint(10, 20)) / 100
        expenses = {line.key: books[line.currency].money(line.figures.earned * share) for line in lines}
        submitted = submit_return(office.manager, owed.timeline.decree, period.until, expenses)
        for currency, book in books.items():
            if levies := book.money(sum(line.figures.levies for line in lines if line.currency == currency)):
                settle_levies(book, office.manager, owed.insurer, levies, day, f"{submitted} {currency}")
                _reserve(office, book, submitted, levies)
        if status != ReturnStatus.SUBMITTED:
            yield day + timedelta(days=random.randint(1, 9))
            text = said(_QUERY, submitted.jurisdiction) if status == ReturnStatus.QUERIED else ""
            move_return(submitted, office.inspector, status, text)


def _reserve(office: Office, book: BookOfBusiness, submitted: Return, amount: Decimal) -> None:
    if amount > 0 and any(line["earlier"] for line in submitted.lines):
        record_reserve(book, office.inspector, submitted.insurer, book.day.year - 1, Decimal(70), amount, "Demo")

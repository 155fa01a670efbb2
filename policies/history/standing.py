"""The class or coefficient that a policy has, and the one that it is heading for, as a statement gives them."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.models import User
from common.language import pick, show_day, show_number
from quotes.drivers import named_drivers
from quotes.insured import History
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine.carrying import CARRIED
from tariffs.engine.history import read_history
from tariffs.engine.lengths import MOST_YEARS, YEAR, Length
from tariffs.engine.spec import Scheme
from tariffs.engine.succession import written
from tariffs.engine.term import DAY
from tariffs.models import TariffVersion
from tariffs.wording.words import say

from ..models import Cover
from .judging import schemes_of
from .register import Register


def standing_rows(latest: Cover, by: User | None) -> list[list[str]]:
    """Each row holds what is measured, when, where it stands, and the article. Each named driver has their own."""
    today = latest.jurisdiction.today()
    if not any(map(_is_told, latest.quote.compiled_category.program.bonus_malus.schemes)):
        return []
    present = latest.policy.cover_on(today)
    cover = present if (present.holder_id, present.owner_id) == (latest.holder_id, latest.owner_id) else latest
    quote = cover.quote
    whose = next((note["driver"] for note in quote.history_notes if "driver" in note), "")
    priced = _("As priced for the term from %(day)s") % {"day": show_day(cover.term.starts)}
    rows = list(_rows(quote.version, quote.category, History(quote.request.get("history") or [], []), priced, whose))
    following = _end_of_running_year(cover, min(cover.term.until, cover.policy.until), today) + DAY
    version = Catalogue().timeline(quote.version.decree.code).nearest(following)
    if cover.starts > today or quote.category not in tariff_of(version).categories:
        return rows
    when = _("From %(day)s, if no further claim comes") if following > today else _("From %(day)s")
    when %= {"day": show_day(following)}
    register = Register(cover.insurer, by)
    drivers = named_drivers(quote.compiled_category, quote.request.get("risk"))
    if drivers and tariff_of(version).categories[quote.category].has_rule("driver_history"):
        histories = {each: register.look_up_driver(version, quote.category, each, following) for each in drivers}
    else:
        histories = {"": register.look_up(version, quote.category, cover.insured, following)}
    for driver, history in histories.items():
        rows += _rows(version, quote.category, history, when, driver)
    return rows


def _end_of_running_year(cover: Cover, last_day: date, today: date) -> date:
    """The later years of a long term have not begun, and earn nothing yet."""
    ends = (Length(YEAR.months * years).last_day(cover.term.starts) for years in range(1, MOST_YEARS + 1))
    return min(next((end for end in ends if end >= today), last_day), last_day)


def _is_told(scheme: Scheme) -> bool:
    return not scheme.hidden and scheme.kind in (*CARRIED, "claim_free_periods")


def _rows(version: TariffVersion, category: str, history: History, when: str, driver: str = "") -> Iterator[list[str]]:
    schemes = schemes_of(version, category)
    periods = read_history(history.periods)
    state = schemes.states(periods)[-1]
    for scheme in filter(_is_told, schemes.schemes):
        standing = state[scheme.code] if scheme.kind in CARRIED else schemes.measured(scheme, periods)
        words = show_number(written(standing)) if isinstance(standing, Decimal) else standing
        label = pick(scheme.label, scheme.code) + (f" · {driver}" if driver else "")
        yield [label, when, say(history.refusal.message) if history.refusal else words, scheme.source]

"""The class or coefficient that a policy has, and the one that it is heading for, as a statement gives them."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from accounts.models import User
from common.language import pick, show_day, show_number
from quotes.drivers import named_drivers
from quotes.insured import History
from tariffs.catalogue import Catalogue, tariff_of
from tariffs.engine.carrying import CARRIED
from tariffs.engine.history import read_history
from tariffs.engine.spec import Scheme
from tariffs.engine.succession import written
from tariffs.engine.term import DAY
from tariffs.models import TariffVersion
from tariffs.wording import say

from ..models import Cover
from .judging import schemes_of
from .register import Register


def standing_rows(cover: Cover, by: User | None) -> list[list[str]]:
    """Each row holds what is measured, when, where it stands, and the article. Each named driver has their own."""
    quote, today = cover.quote, cover.jurisdiction.today()
    if not any(map(_is_told, quote.compiled_category.program.bonus_malus.schemes)):
        return []
    whose = next((note["driver"] for note in quote.history_notes if "driver" in note), "")
    priced = _("As priced for the term from %(day)s") % {"day": show_day(cover.term.starts)}
    rows = list(_rows(quote.version, quote.category, History(quote.request.get("history") or [], []), priced, whose))
    following = cover.until + DAY
    version = Catalogue().timeline(quote.version.decree.code).nearest(following)
    if cover.starts > today or quote.category not in tariff_of(version).categories:
        return rows
    when = _("From %(day)s, if no further claim comes") if following > today else _("From %(day)s")
    when %= {"day": show_day(following)}
    register = Register(cover.insurer, by)
    drivers = named_drivers(quote.compiled_category, quote.request.get("risk"))
    if not (drivers and tariff_of(version).categories[quote.category].has_rule("driver_history")):
        return [
            *rows,
            *_rows(version, quote.category, register.look_up(version, quote.category, cover.insured, following), when),
        ]
    for driver in drivers:
        rows += _rows(
            version, quote.category, register.look_up_driver(version, quote.category, driver, following), when, driver
        )
    return rows


def _is_told(scheme: Scheme) -> bool:
    return not scheme.hidden and scheme.kind in (*CARRIED, "claim_free_periods")


def _rows(version: TariffVersion, category: str, history: History, when: str, driver: str = "") -> Iterator[list[str]]:
    schemes, periods = schemes_of(version, category), read_history(history.periods)
    state = schemes.states(periods)[-1]
    for scheme in filter(_is_told, schemes.schemes):
        standing = state[scheme.code] if scheme.kind in CARRIED else schemes.measured(scheme, periods)
        words = show_number(written(standing)) if isinstance(standing, Decimal) else standing
        label = pick(scheme.label, scheme.code) + (f" · {driver}" if driver else "")
        yield [label, when, say(history.refusal.message) if history.refusal else words, scheme.source]

"""A book is one tariff in one currency. Amounts are only ever added within a book."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from babel.dates import format_date
from django.db.models import QuerySet
from django.urls import reverse

from accounts.models import Insurer, User
from common.language import locale, pick
from common.period import Period
from policies.money.prices import CENT
from quotes.access import READERS
from quotes.in_use import timelines_in_use
from tariffs.catalogue import Timeline, tariff_of
from tariffs.engine import Spec
from tariffs.engine.arithmetic import round_to
from tariffs.models import Decree


def timelines_of(user: User) -> dict[str, Timeline]:
    return timelines_in_use(user)


def show_month(month: date) -> str:
    return format_date(month, "MMM y", locale())


@dataclass
class BookOfBusiness:
    """`day` picks the version that gives the labels and the rounding."""

    timeline: Timeline
    currency: str
    day: date

    @property
    def decree(self) -> Decree:
        return self.timeline.decree

    @cached_property
    def spec(self) -> Spec:
        return tariff_of(self.timeline.nearest(self.day)).spec

    @cached_property
    def unit(self) -> Decimal:
        unit = CENT if self.spec.indexed else self.spec.rounding_unit or CENT
        return Decimal(1).scaleb(min(int(unit.normalize().as_tuple().exponent), 0))

    def money(self, amount: Decimal | int) -> Decimal:
        return round_to(Decimal(amount), self.unit, "half_up")

    @cached_property
    def categories(self) -> dict[str, str]:
        return {category.code: pick(category.label, category.code) for category in self.spec.categories}

    def in_order(self, codes: Any) -> list[str]:
        """Categories as the tariff lists them, then those that it no longer has."""
        return [code for code in self.categories if code in codes] + sorted(set(codes) - set(self.categories))

    def category(self, code: str) -> str:
        return self.categories.get(code, code)


@dataclass
class Scope:
    """The part of a book that a reader is looking at."""

    user: User
    book: BookOfBusiness
    period: Period
    insurers: dict[int, Insurer]
    insurer: Insurer | None = None
    category: str = ""

    def rows(self, model: Any) -> QuerySet[Any]:
        """The reader's rows of a model, narrowed by whichever of the scope's terms the model has."""
        terms = {"decree": self.book.decree, "currency": self.book.currency}
        terms |= {"insurer": self.insurer, "category": self.category}
        names = {field.name for field in model._meta.fields}
        rows = model.objects.visible_to(self.user) if "insurer" in names else model.objects
        return rows.filter(**{name: value for name, value in terms.items() if value and name in names})

    def by_name(self, insurer_ids: Any) -> list[Insurer]:
        return [insurer for pk, insurer in self.insurers.items() if pk in insurer_ids]

    def records(self, page: str, period: Period | None = None, **terms: Any) -> str:
        own: dict[str, Any] = {"tariff": self.book.decree.code, "insurer": self.insurer, "category": self.category}
        return records_url(self.user, page, period, **own | terms)


def records_url(
    user: User, page: str, period: Period | None = None, insurer: Insurer | None = None, **query: Any
) -> str:
    """The address of the records behind a figure, for a reader who may see records."""
    if not user.has_role(*READERS):
        return ""
    query["insurer"] = insurer.code if insurer and not user.insurer_id else ""
    if period:
        query |= {"since": period.starts, "until": period.until}
    return f"{reverse(page)}?{urlencode({name: value for name, value in query.items() if value})}"


# As release 0.1.0 named it.
Book = BookOfBusiness

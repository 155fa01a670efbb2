"""Finds the version in force, and rates on it. The form, the API, the command and fleet files all come here."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from accounts.models import Jurisdiction
from common.compiled import compiled

from . import engine
from .engine import Message, Rating, Refusal, Spec, Tariff, compile_tariff
from .engine.messages import Refused, echo, gettext_noop, invalid, with_suggestion
from .engine.term import DAY, read_date
from .models import Decree, Status, TariffVersion
from .storage import spec_from_rows

NOTICE_OF_LAST_DAY = timedelta(days=90)
_compiled: dict[str, Tariff] = {}


def tariff_of(version: TariffVersion) -> Tariff:
    """A published version is compiled once in each process. A draft is compiled as it stands."""
    if version.status != Status.PUBLISHED:
        return compile_tariff(spec_from_rows(version))
    if version.content_hash not in _compiled:
        _compiled[version.content_hash] = compile_tariff(Spec.model_validate(version.document))
    return _compiled[version.content_hash]


def spec_of(version: TariffVersion) -> Spec:
    return tariff_of(version).spec if version.status == Status.PUBLISHED else spec_from_rows(version)


@dataclass(frozen=True)
class Outcome:
    """A rating or a refusal, with the version that gave it. A request that found no version has none."""

    result: Rating | Refusal
    version: TariffVersion | None = None


@dataclass(frozen=True)
class Timeline:
    """A decree's standing versions, earliest first."""

    decree: Decree
    versions: list[TariffVersion]

    def today(self) -> date:
        return self.decree.jurisdiction.today()

    def in_force(self, day: date) -> TariffVersion | None:
        if self.decree.repealed_from and day >= self.decree.repealed_from:
            return None
        version = self.nearest(day)
        return version if version.valid_from <= day <= (version.valid_until or day) else None

    def nearest(self, day: date) -> TariffVersion:
        """The version in force, or else the one to show in its place."""
        return next((version for version in reversed(self.versions) if version.valid_from <= day), self.versions[0])

    def last_day(self, version: TariffVersion) -> date | None:
        ends = [later.valid_from for later in self.versions if later.valid_from > version.valid_from]
        ends += [self.decree.repealed_from] if self.decree.repealed_from else []
        ends += [version.valid_until + DAY] if version.valid_until else []
        return min(ends) - DAY if ends else None

    def runs_out_on(self) -> date | None:
        """A version's own last day, if it is near or past and no version takes over on the day after."""
        today = self.today()
        for version in (each for each in self.versions if each.valid_from >= self.nearest(today).valid_from):
            last_day = version.valid_until
            if last_day and last_day == self.last_day(version) and not self.in_force(last_day + DAY):
                is_repealed = self.decree.repealed_from and self.decree.repealed_from <= last_day + DAY
                return last_day if last_day - today <= NOTICE_OF_LAST_DAY and not is_repealed else None
        return None

    def not_in_force(self, day: date) -> Refusal:
        if day < self.versions[0].valid_from:
            template = gettext_noop("This tariff is in force only from %(day)s.")
            edge = self.versions[0].valid_from
        elif self.decree.repealed_from and day >= self.decree.repealed_from:
            template = gettext_noop("This tariff was repealed from %(day)s.")
            edge = self.decree.repealed_from
        else:
            template = gettext_noop("This tariff's last day was %(day)s.")
            edge = self.nearest(day).valid_until or day
        return Refusal("not_in_force", "date", Message(template, day=edge), self.decree.reference)


@compiled
def _standing_versions() -> QuerySet[TariffVersion]:
    versions = TariffVersion.objects.standing().select_related("decree__jurisdiction")
    return versions.defer("document").order_by("decree__code", "valid_from")


class Catalogue:
    """The published tariffs, read in one query. Make one for each web request or batch: it does not refresh."""

    def __init__(self) -> None:
        self.timelines: dict[str, Timeline] = {}
        for version in _standing_versions():
            self.timelines.setdefault(version.decree.code, Timeline(version.decree, [])).versions.append(version)

    @property
    def listed(self) -> dict[str, Timeline]:
        """Those to offer. A hidden one still answers whoever names it: its policies and insurers' programs do."""
        return {code: timeline for code, timeline in self.timelines.items() if not timeline.decree.hidden}

    def listed_in(self, jurisdictions: Iterable[Jurisdiction]) -> dict[str, Timeline]:
        places = {place.pk for place in jurisdictions}
        return {code: timeline for code, timeline in self.listed.items() if timeline.decree.jurisdiction_id in places}

    def timeline(self, code: object) -> Timeline:
        """The published versions of one decree. It raises `Refused` for an unknown code."""
        if isinstance(code, str) and code in self.timelines:
            return self.timelines[code]
        template = gettext_noop("There is no published tariff “%(name)s”. The tariffs are %(codes)s.")
        message = Message(template, name="" if code is None else echo(code), codes=list(self.listed))
        raise Refused("invalid", "tariff", with_suggestion(message, code, self.listed))

    def rate(self, request: Any, charged: Decimal | None = None) -> Outcome:
        """Rate a request on the version in force on its day. Levies are taken on `charged`, if it is given."""
        try:
            if not isinstance(request, Mapping):
                raise invalid("request", gettext_noop("A request is a JSON object."))
            timeline = self.timeline(request.get("tariff"))
            day = timeline.today() if request.get("date") is None else read_date(request["date"], "date")
        except Refused as refused:
            return Outcome(refused.refusal)
        version = timeline.in_force(day)
        if version is None:
            return Outcome(timeline.not_in_force(day))
        return Outcome(engine.rate(tariff_of(version), request, day, charged, explained=True), version)


def rate_on(version: TariffVersion, request: Mapping[str, Any], charged: Decimal | None = None) -> Outcome:
    """Rate on one version whatever its dates: to replay a quote, or to try a draft."""
    return Outcome(engine.rate(tariff_of(version), request, version.valid_from, charged, explained=True), version)

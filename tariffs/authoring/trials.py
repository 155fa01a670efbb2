"""Rates on versions that need not be published, or in force."""

from collections.abc import Mapping
from typing import Any

from .. import engine
from ..catalogue import Outcome, tariff_of
from ..engine import BrokenTariff, Message, Refusal, Tariff
from ..engine.choices import with_choices
from ..engine.messages import Refused, echo, gettext_noop, invalid
from ..models import Status, TariffVersion


class Trials:
    """Each decree's latest unpublished version, or the one with that number. Like a catalogue, it does not refresh."""

    def __init__(self, number: int | None = None) -> None:
        self.number = number
        versions = TariffVersion.objects.select_related("decree").defer("document").order_by("decree__code", "number")
        chosen = versions.exclude(status=Status.PUBLISHED) if number is None else versions.filter(number=number)
        self.versions = {version.decree.code: version for version in chosen}
        self._compiled: dict[int, Tariff] = {}

    def rate(self, request: Any) -> Outcome:
        """A request with no date is rated on the version's first day."""
        if not isinstance(request, Mapping):
            raise invalid("request", gettext_noop("A request is a JSON object."))
        version = self._version(request.get("tariff"))
        try:
            if version.pk not in self._compiled:
                self._compiled[version.pk] = tariff_of(version)
        except BrokenTariff as broken:
            template = gettext_noop("This draft cannot be quoted yet: %(problem)s")
            problem = broken.problems[0]
            where = Message("%(code)s: %(problem)s", code=problem.place.code, problem=problem.message)
            return Outcome(Refusal("no_rate", "tariff", Message(template, problem=where)), version)
        return Outcome(engine.rate(self._compiled[version.pk], request, version.valid_from, explained=True), version)

    def _version(self, code: object) -> TariffVersion:
        if isinstance(code, str) and code in self.versions:
            return self.versions[code]
        if self.number is None:
            template = gettext_noop("No decree “%(name)s” has a draft.")
        else:
            template = gettext_noop("No decree “%(name)s” has a version %(number)s.")
        message = Message(template, name="" if code is None else echo(code), number=self.number)
        raise Refused("invalid", "tariff", with_choices(message, code, self.versions))

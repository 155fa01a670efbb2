"""What a new jurisdiction still needs before its tariff can be approved and sold."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.models import Role

from ..models import Status, TariffVersion


def transcription_notices(version: TariffVersion) -> Iterator[str]:
    if version.status != Status.PUBLISHED and hasattr(version, "transcription"):
        yield _(
            "This transcription came with Tarifario, and no authority has checked it. Compare its tables and readings "
            "with the official text: publishing it accepts it as yours."
        )


def jurisdiction_notices(version: TariffVersion) -> Iterator[str]:
    place = version.decree.jurisdiction
    facts = {"place": place, "unit": version.currency}
    if not place.staff.filter(is_active=True, role=Role.APPROVER).exists():
        yield _("%(place)s has no staff who can approve. The operator assigns them under Users.") % facts
    if not place.licences.exists():
        yield _("No insurer is licensed in %(place)s. An approver adds one under Licences.") % facts
    if version.indexed and not place.index_values.filter(unit=version.currency).exists():
        yield _("No policy can be issued until %(unit)s has a value under Index values.") % facts

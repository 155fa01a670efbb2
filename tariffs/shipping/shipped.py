"""Installs the tariffs that ship with the product."""

from collections.abc import Collection
from datetime import date
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.db.models import QuerySet

from accounts.models import Jurisdiction, NumberFormat
from audit import log
from common.acts import act

from ..models import Decree, IndexValue, ShippedChoice, Status, TariffVersion, Transcription
from ..publishing.versions import discard, freeze, start_draft
from ..storage import content_hash
from .textformat import DATA, TariffFolder, read_folder, read_yaml, shipped_folders

# The demo has policies from earlier years, which need a value too.
EXAMPLE_YEARS = 6


def shipped_by_code() -> dict[str, Path]:
    return {read_yaml(folder / "decree.yaml")["decree"]["code"]: folder for folder in shipped_folders()}


@act()
def choose_shipped(codes: Collection[str]) -> None:
    """From now on, install only these."""
    ShippedChoice.objects.all().delete()
    ShippedChoice.objects.create(codes=sorted(codes))


def install_shipped() -> list[Decree]:
    """Add the chosen ones that are absent. A decree that is there is its staff's: `corrections` only offers a draft."""
    added = []
    choice = ShippedChoice.objects.first()
    for code, folder in shipped_by_code().items():
        with act():
            if Decree.objects.filter(code=code).exists():
                _renew_unaccepted(code, folder)
            elif choice is None or code in choice.codes:
                added.append(_install(read_folder(folder)))
    install_number_formats()
    return added


def awaiting_acceptance() -> QuerySet[TariffVersion]:
    return TariffVersion.objects.filter(status=Status.IN_REVIEW, transcription__isnull=False)


@cache
def _usual_formats() -> dict[str, dict[str, str]]:
    return read_yaml(DATA / "number_formats.yaml")


def usual_format(kind: str, **changes: str) -> NumberFormat:
    """How a kind of number is written where its jurisdiction has not said. It is not stored."""
    stated: dict[str, Any] = _usual_formats()[kind] | changes
    stated["ignore_leading_zeros"] = stated.get("ignore_leading_zeros") == "yes"
    return NumberFormat(kind=kind, **stated | {"shortest": int(stated.get("shortest", 1))})


@act()
def install_number_formats() -> None:
    """For each shipped jurisdiction that has none."""
    for folder in shipped_folders():
        header = read_yaml(folder / "decree.yaml")
        place = Jurisdiction.objects.filter(code=header["jurisdiction"]["code"], number_formats=None).first()
        if place is None:
            continue
        for kind in _usual_formats():
            place.number_formats.add(usual_format(kind, **header.get("number_formats", {}).get(kind, {})), bulk=False)


def _install(folder: TariffFolder) -> Decree:
    jurisdiction, _ = Jurisdiction.objects.get_or_create(code=folder.jurisdiction["code"], defaults=folder.jurisdiction)
    decree = Decree.objects.create(jurisdiction=jurisdiction, **folder.decree)
    IndexValue.objects.bulk_create(IndexValue(jurisdiction=jurisdiction, **value) for value in folder.index_values)
    if settings.PRODUCTION:
        _put_in_review(decree, folder)
    else:
        freeze(_first_draft(decree, folder), None)
    return decree


def _first_draft(decree: Decree, folder: TariffFolder) -> TariffVersion:
    return start_draft(decree, folder.spec, date.fromisoformat(folder.valid_from), decree.reference, None)


def _put_in_review(decree: Decree, folder: TariffFolder) -> None:
    """It has no author, so any approver can publish it. Its warnings are left open for them to read."""
    version = _first_draft(decree, folder)
    version.status = Status.IN_REVIEW
    version.save()
    Transcription.objects.create(
        version=version, document=folder.spec.document(), content_hash=content_hash(folder.spec)
    )
    log.record(log.Action.VERSION_SUBMITTED, None, version, reason=version.purpose)


def _renew_unaccepted(code: str, folder: Path) -> None:
    """So that nobody is asked to accept a transcription that this release has corrected."""
    untouched = awaiting_acceptance().filter(decree__code=code, authors=None).first()
    if untouched is None:
        return
    shipped = read_folder(folder)
    if untouched.transcription.content_hash != content_hash(shipped.spec):
        untouched.status = Status.DRAFT
        untouched.save()
        discard(untouched, "A new release corrected the transcription before it was accepted.", None)
        _put_in_review(untouched.decree, shipped)


def install_example_index_values() -> None:
    """For the demo: an invented value wherever no real one covers today."""
    for folder in shipped_folders():
        header = read_yaml(folder / "decree.yaml")
        example = header.get("example_index_value")
        jurisdiction = Jurisdiction.objects.filter(code=header["jurisdiction"]["code"]).first()
        if example and jurisdiction:
            today = jurisdiction.today()
            values = IndexValue.objects.filter(jurisdiction=jurisdiction)
            if not values.filter(unit=example["unit"]).on(today).exists():
                first_day = date(today.year - EXAMPLE_YEARS, 1, 1)
                values.create(
                    jurisdiction=jurisdiction, valid_from=first_day, source="Demo", is_example=True, **example
                )

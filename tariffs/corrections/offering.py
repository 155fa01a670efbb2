"""Finds the versions that rest on an earlier transcription, and starts an erratum for each."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import Role, User
from accounts.notifications import notify
from common.acts import act

from ..catalogue import Catalogue, Timeline
from ..engine import Spec
from ..models import OfferedCorrection, TariffVersion, Transcription
from ..publishing.versions import start_draft
from ..shipping.textformat import read_corrections, read_folder, read_yaml, shipped_folders
from ..storage import content_hash
from .merging import Merge


def offer_corrections(again: bool = False) -> Iterator[OfferedCorrection]:
    """A version gets each one once. With `again`, also where the staff have discarded its draft."""
    for folder in shipped_folders():
        code = read_yaml(folder / "decree.yaml")["decree"]["code"]
        with act():
            timeline = Catalogue().timelines.get(code)
            offers = [_offer(version, folder, again) for version in _not_ended(timeline)] if timeline else []
        yield from filter(None, offers)


def _not_ended(timeline: Timeline) -> list[TariffVersion]:
    today = timeline.today()
    return [version for version in timeline.versions if (timeline.last_day(version) or today) >= today]


def _transcription_behind(version: TariffVersion) -> OfferedCorrection | Transcription | TariffVersion:
    """The last one that it or a version that it was copied from took in, or else the one that was installed."""
    ancestor: TariffVersion | None = version
    while ancestor and not hasattr(ancestor, "offered_correction"):
        ancestor = ancestor.based_on
    if ancestor:
        return ancestor.offered_correction
    installed = version.decree.versions.earliest("number")
    return getattr(installed, "transcription", installed)


def _reasons_since(transcription: str, folder: Path) -> list[dict[str, Any]]:
    """None for the present transcription, or for a decree that the staff entered under the same code."""
    entries = read_corrections(folder)
    first = next((place for place, entry in enumerate(entries) if entry["replaces"] == transcription), len(entries))
    return [reason for entry in entries[first:] for reason in entry["reasons"]]


def _offer(version: TariffVersion, folder: Path, again: bool) -> OfferedCorrection | None:
    base = _transcription_behind(version)
    reasons = _reasons_since(base.content_hash, folder)
    if not reasons:
        return None
    shipped = read_folder(folder).spec
    offered = OfferedCorrection.objects.filter(version=version, content_hash=content_hash(shipped))
    if (offered.exclude(draft=None) if again else offered).exists():
        return None
    merge = Merge()
    document = merge.value(base.document, version.document, shipped.document())
    if document == version.document:
        return None
    with translation.override(version.decree.jurisdiction.language):
        purpose = _("Corrections to the transcription, from a new release")
    draft = start_draft(version.decree, Spec.model_validate(document), version.valid_from, purpose, None, version)
    editors = User.objects.filter(role=Role.EDITOR, jurisdictions=version.jurisdiction_id)
    news = gettext_noop("A new release offers corrections to the tariff, in the draft %(subject)s.")
    notify(editors, news, draft.audit_name, draft.get_absolute_url())
    return OfferedCorrection.objects.create(
        version=version,
        draft=draft,
        document=shipped.document(),
        content_hash=content_hash(shipped),
        reasons=reasons,
        conflicts=merge.conflicts,
    )

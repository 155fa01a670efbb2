"""What anyone may learn of a document: whether it holds, with no personal data."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile
from django.db.models import QuerySet
from django.http import HttpRequest

from accounts.models import Jurisdiction
from common.digests import file_sha256
from common.language import language
from common.locales import LOCALES, locale_in_country
from common.throttle import client_address, within_limit
from common.writing import Writing
from quotes.insured import IDENTIFIERS, normalised

from ..identity.numbers import Formats
from ..models import Document, DocumentKind, Ending, FlagKind
from ..models.documents import PROOFS_OF_COVER, SIGNED
from ..models.policies import Standing
from ..timeline.dossier import dossiers_of
from ..timeline.state import PolicyTimeline
from ..timeline.victims import victims_covered_until
from .succession import Successor, successor_of

LARGEST_PDF = 10 * 1024 * 1024


@dataclass(frozen=True)
class Verification:
    """A statement has no standing: it is simply genuine."""

    number: str
    kind: DocumentKind
    standing: Standing | None
    insurer: str
    object: str
    category: str
    starts: date
    until: date
    issued_on: date
    is_demo: bool
    starts_at: time | None = None
    flags: list[str] = field(default_factory=list)
    # In local time, where the cover was taken away from a day that had already begun.
    victims_covered_until: datetime | None = None
    category_labels: Mapping[str, str] = field(default_factory=dict)
    # The page shows the result once in each.
    writings: list[Writing] = field(default_factory=list)
    jurisdiction: Jurisdiction | None = None
    # Where the policy was transferred: the cover that the other insurer gives.
    successor: Successor | None = None


def may_verify(request: HttpRequest) -> bool:
    return within_limit(f"verify {client_address(request)}", settings.VERIFICATIONS_A_MINUTE)


def _signed() -> QuerySet[Document]:
    return Document.objects.filter(kind__in=SIGNED).select_related(
        "insurer", "cover__jurisdiction", "cover__quote__version"
    )


def _shown(document: Document | None) -> Verification | None:
    if document is None:
        return None
    cover = document.cover
    is_certificate = document.kind in PROOFS_OF_COVER
    # The description is free text, and may name a person or a home.
    identifiers = [cover.details[name] for name in IDENTIFIERS if cover.details.get(name)]
    successor = successor_of(cover) if is_certificate else None
    standing = Standing.REPLACED if successor and cover.standing == Standing.CANCELLED else cover.standing
    return Verification(
        document.number,
        DocumentKind(document.kind),
        standing if is_certificate else None,
        document.insurer.name,
        " · ".join(identifiers),
        cover.quote.category_label,
        cover.starts,
        cover.until if cover.days else date.fromisoformat(document.content["until"]),
        date.fromisoformat(document.content["issued_on"]),
        document.insurer.is_demo,
        cover.hour if is_certificate else None,
        [FlagKind.BACKDATED.code] if is_certificate and _is_backdated(document) else [],
        _victims_covered_until(document) if is_certificate else None,
        cover.quote.compiled_category.category.label,
        _writings(cover.jurisdiction.current_writing()),
        cover.jurisdiction,
        successor,
    )


def _writings(own: Writing) -> list[Writing]:
    """The reader's language, after the jurisdiction's if that is one which a reader cannot choose."""
    if own.language == language():
        return [own]
    readers = Writing(language(), locale_in_country(language(), ""))
    return [own, readers] if own.phrases and own.language not in LOCALES else [readers]


def _is_backdated(document: Document) -> bool:
    """Whether this certificate's object was given days of cover that were already past."""
    cover = document.cover
    kinds = (FlagKind.BACKDATED, FlagKind.BACKDATED_CHANGE)
    flags = document.policy.flag_rows.filter(kind__in=kinds, day__range=(cover.term.starts, cover.starts), undone=False)
    starts = (
        cover.term.covers.filter(insured_object=cover.insured_object_id).with_days().values_list("starts", flat=True)
    )
    return flags.filter(day=cover.starts if cover.route else min(starts, default=cover.starts)).exists()


def _victims_covered_until(document: Document) -> datetime | None:
    cover = document.cover
    successors = cover.term.covers.filter(insured_object=cover.insured_object_id, until__gt=cover.until).with_days()
    if not cover.ended or (cover.ended == Ending.REPLACED and (cover.days <= 0 or successors.exists())):
        return None
    return victims_covered_until(PolicyTimeline(dossiers_of([document.policy])[0]), cover)


def by_code(code: str) -> Verification | None:
    return _shown(_signed().filter(code=code).first()) if re.fullmatch(r"[0-9a-f]{32}", code) else None


def by_number(number: str, identifier: str) -> Verification | None:
    """`number` is a certificate's or a policy's, however it is spaced. A wrong plate and a wrong number look alike."""
    parts = re.fullmatch(r"([A-Z0-9]+)([CHPV][0-9]{4})([0-9]{6,})", normalised(number))
    if parts is None or not normalised(identifier):
        return None
    number = "-".join(parts.groups())
    if parts[2].startswith("P"):
        documents = _signed().filter(policy__number=number, kind=DocumentKind.CERTIFICATE)
    else:
        documents = _signed().filter(number=number)
    matching = [each for each in documents if _names_its_object(identifier, each)]
    return _shown(max(matching, key=lambda each: (each.cover.standing == Standing.VALID, each.pk), default=None))


def _names_its_object(identifier: str, document: Document) -> bool:
    formats = Formats.of(document.jurisdiction_id)
    insured = document.cover.insured
    keys = {(number.kind, number.key) for number in formats.of_any_kind(identifier)}
    is_alike = any((number.kind, number.key) in keys for number in formats.of_object(insured))
    return is_alike or normalised(identifier) in insured.identifiers.values()


def by_file(upload: UploadedFile[bytes]) -> Verification | None:
    """Only the very bytes that were issued are the original."""
    digest = file_sha256(upload)
    return _shown(_signed().filter(pdf__sha256=digest).first() or _signed().filter(windscreen__sha256=digest).first())

"""Numbers a document and freezes what it says."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import cache, partial

from accounts.locks import insurers_act
from accounts.models import Jurisdiction, User
from audit import log
from common.batches import add, once_a_batch
from common.models import take_numbers
from common.shared_json import sharing
from common.writing import Writing
from quotes.replay import Rules, corrected_rules
from tariffs.engine.arithmetic import ZERO

from ..models import Charge, Cover, Document, DocumentKind, Movement, Payment, Policy
from ..models.documents import SERIES, SIGNED
from ..timeline.dossier import Dossier, dossiers_of
from . import contents
from .content_types import Content, IssuedContent, Schedule
from .writing import frozen_writing, require_printable

# What an insurer's documents of one category say alike, and what sets a schedule apart from its certificate.
_ALIKE_FOR_MANY = {
    *("country", "authority", "authority_contact", "crest", "insurer", "is_demo", "subtitle", "notice", "legal_basis"),
    *("version", "category", "source", "scope", "sums", "monthly", "authorised", "provisional", "change"),
}
_ITS_OWN = {"title", "instalments", "broker", "fee_assigned", "quote", "declarations"}


@once_a_batch
def _writing_of(jurisdiction: Jurisdiction) -> Writing:
    return jurisdiction.current_writing()


def _sharing_its_parts(kind: DocumentKind, content: Content) -> Mapping[str, object]:
    if kind not in (DocumentKind.CERTIFICATE, DocumentKind.SCHEDULE):
        return sharing(content, _ALIKE_FOR_MANY)
    return sharing(content, _ALIKE_FOR_MANY, content.keys() - _ITS_OWN)


def issue_document(
    kind: DocumentKind, cover: Cover, write: Callable[[], Content], by: User | None, **links: Movement | Charge | None
) -> Document:
    """Call it within an act. A document that would say exactly what the last one says is that one."""
    jurisdiction = cover.jurisdiction
    writing = _writing_of(jurisdiction)
    with writing.active():
        said = write()
        title = corrected_rules(cover.quote).title_of(kind) or str(kind.label)
    content: IssuedContent = {**said, "title": title, **frozen_writing(writing)}
    if not links and (last := cover.documents.filter(kind=kind).last()) and last.content == content:
        return last
    if kind in SIGNED:
        require_printable(content, writing, cover.policy)
    document = Document(
        insurer=cover.insurer,
        jurisdiction=jurisdiction,
        number=take_numbers(cover.insurer.series(SERIES[kind], jurisdiction))[0],
        kind=kind,
        policy=cover.policy,
        cover=cover,
        language=jurisdiction.language,
        content=_sharing_its_parts(kind, content),
        **links,
    )
    add(document)
    log.record(log.Action.DOCUMENT_ISSUED, by, document, seal=log.seal(document))
    return document


def issue_cover_documents(cover: Cover, movement: Movement, by: User | None, dossier: Dossier | None = None) -> None:
    """An open policy has a schedule and no certificate. Its trips have a certificate and no schedule."""
    known = dossier or dossiers_of([cover.policy])[0]
    certificate = cache(lambda: contents.certificate(cover, movement, known))

    def schedule() -> Schedule:
        return {**certificate(), **contents.beyond_the_certificate(cover, known)}

    if cover.route or not Rules(cover.quote).one("open_policy"):
        known.issued.append(issue_document(DocumentKind.CERTIFICATE, cover, certificate, by, movement=movement))
    if not cover.route:
        known.issued.append(issue_document(DocumentKind.SCHEDULE, cover, schedule, by, movement=movement))


def cover_of_charge(charge: Charge) -> Cover:
    covers = charge.movement.term.covers.filter(route="")
    return covers.in_force(charge.due_on).first() or covers.latest_first()[0]


def issue_receipt(charge: Charge, by: User | None, payment: Payment | None = None, left: Decimal = ZERO) -> Document:
    cover = cover_of_charge(charge)
    write = partial(contents.receipt, cover, charge, payment, left)
    return issue_document(DocumentKind.RECEIPT, cover, write, by, charge=charge)


@insurers_act
def issue_statement(policy: Policy, by: User) -> Document:
    cover = policy.latest_cover()
    return issue_document(DocumentKind.STATEMENT, cover, lambda: contents.statement(cover, by), by)

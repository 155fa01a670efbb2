from datetime import time

from django.http import HttpRequest
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import Query

from accounts.models import Role
from common.throttle import client_address
from enforcement.askers import Asker
from enforcement.found_covers import FoundCover
from enforcement.look_up import Answer, Unclear, look_up_cover
from enforcement.places import Closed
from enforcement.searching import Question
from enforcement.slips import require_no_slip
from quotes.insured import IDENTIFIERS

from ..errors import ApiError
from ..gate import rate_limited
from ..keys import key_of, note_use
from ..routing import Operations
from ..schemas.cover import AnsweringCover, CoverAnswer, CoverQuery

router = Operations(tags=[gettext_noop("Is it insured?")])


def _counted(asker: Asker) -> Asker:
    if not asker.count_look_up():
        raise rate_limited()
    return asker


def _asker(request: HttpRequest) -> Asker:
    """An insurer's key asks as the public does. A dead key is refused, so that no look-up goes unlogged unawares."""
    anyone = Asker(client_address(request))
    scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return _counted(anyone)
    key = key_of(secret.strip())
    if key is None or not (key.insurer_id or key.created_by.has_role(Role.POLICE)):
        _counted(anyone)
        raise ApiError("unauthenticated", _("Send a key that is in use, as “Bearer” and the key."), "Authorization")
    note_use(key)
    return _counted(anyone if key.insurer_id else Asker(anyone.address, key.created_by, key.actor))


def _to_the_second(hour: time | None) -> time | None:
    return hour and hour.replace(microsecond=0)


def _written_cover(cover: FoundCover) -> AnsweringCover:
    return AnsweringCover(
        insurer=cover.insurer,
        claims_contact=cover.claims_contact,
        jurisdiction=cover.jurisdiction.code,
        category=cover.category,
        from_hour=cover.from_hour,
        until_hour=_to_the_second(cover.until_hour),
        flags=cover.flags,
    )


def _written(answer: Answer) -> CoverAnswer:
    first = next(iter(answer.covers), None)
    return CoverAnswer(
        insured=answer.insured,
        insurer=first.insurer if first else None,
        claims_contact=first.claims_contact if first else None,
        flags=first.flags if first else [],
        date=answer.day,
        hour=_to_the_second(answer.hour),
        checked_at=answer.checked_at.isoformat(timespec="seconds"),
        known=answer.known,
        covers=list(map(_written_cover, answer.covers)),
        at_other_hours=list(map(_written_cover, answer.at_other_hours)),
        searched=[each.code for each in answer.places.searched],
        not_searched=[each.code for each in answer.places.closed],
    )


@router.answers(
    "GET",
    "cover",
    CoverAnswer,
    gettext_noop("Ask whether a vehicle or a ship is insured"),
    description=gettext_noop(
        "Send a plate, a chassis number or a ship's number. With a police key the look-up is logged, "
        "and works even where it is closed to the public."
    ),
)
def read_cover(request: HttpRequest, query: Query[CoverQuery]) -> CoverAnswer:
    asker = _asker(request)
    texts = {kind: getattr(query, kind) for kind in IDENTIFIERS}
    try:
        require_no_slip(request.GET)
        return _written(look_up_cover(Question(texts, query.date, query.hour, query.jurisdiction), asker))
    except Unclear as doubt:
        raise ApiError("invalid", doubt, doubt.field) from doubt
    except Closed as closed:
        raise ApiError("closed", closed) from closed

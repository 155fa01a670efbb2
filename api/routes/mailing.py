from django.utils.translation import gettext_noop

from accounts.access import SignedIn
from policies.mailing.sending import mail_document

from ..routing import Operations
from ..schemas.mailings import Mailing, Mailings, NewMailing
from .policies import read_document

router = Operations(tags=[gettext_noop("Policies")])


@router.acts(
    "documents/{slug:number}/mailings",
    Mailing,
    gettext_noop("Send a certificate or a renewal notice by e-mail"),
    description=gettext_noop("The message is queued. Read the document's e-mails to learn what became of it."),
)
def send_document(request: SignedIn, number: str, body: NewMailing) -> dict[str, object]:
    return Mailing.of(mail_document(read_document(request, number), request.user, body.to))


@router.answers("GET", "documents/{slug:number}/mailings", Mailings, gettext_noop("Read a document's e-mails"))
def list_mailings(request: SignedIn, number: str) -> dict[str, object]:
    return {"items": [Mailing.of(each) for each in read_document(request, number).mailings.select_related("mail")]}

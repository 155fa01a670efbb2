"""The e-mail that carries a document, in that document's language and wording."""

from django.core.mail import EmailMessage
from django.utils.translation import gettext as _

from common.language import show_day

from ..documents.printing import pdf_of
from ..documents.writing import writing_of
from ..models import Document, DocumentKind
from .sendable import period_of


def message_with(document: Document, address: str) -> EmailMessage:
    with writing_of(document).active():
        title = document.content.get("title") or document.get_kind_display()
        subject = f"{title} {document.number} · {document.insurer.name}"
        body = "\n\n".join(_paragraphs(document))
    message = EmailMessage(" ".join(subject.split()), f"{body}\n", to=[address])
    message.attach(f"{document.number}.pdf", pdf_of(document), "application/pdf")
    return message


def _paragraphs(document: Document) -> list[str]:
    insurer = document.insurer
    period = period_of(document)
    if document.kind == DocumentKind.CERTIFICATE:
        opening = _("The certificate of your policy %(policy)s is attached. It is for %(starts)s to %(until)s.")
        checking = [_("Anyone can check it at this address:") + f"\n{document.verification_url}"]
    else:
        opening = _(
            "The renewal notice of your policy %(policy)s is attached. It gives the price for %(starts)s to %(until)s."
        )
        checking = []
    facts = {
        "policy": document.policy.number,
        "starts": show_day(period.starts, "long"),
        "until": show_day(period.until, "long"),
    }
    return [
        _("Dear %(name)s,") % {"name": document.content["holder"]["name"]},
        opening % facts,
        *checking,
        _("Replies to this message do not reach your insurer. If you have a question, contact them directly."),
        "\n".join(filter(None, [insurer.name, insurer.address, insurer.contact])),
    ]

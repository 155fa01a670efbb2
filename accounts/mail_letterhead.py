"""Puts the name, crest and contact of the authority that heads the site on e-mails."""

from collections.abc import Sequence
from email.mime.image import MIMEImage
from email.utils import formataddr, parseaddr

from django.core.mail import EmailMultiAlternatives
from django.template.loader import render_to_string

from .authority import site_head
from .models import Crest


def add_letterhead(messages: Sequence[EmailMultiAlternatives]) -> None:
    place = site_head() if messages else None
    if place is None:
        return
    for message in messages:
        if place.crest:
            page = render_to_string("authority/mail.html", {"place": place, "text": message.body})
            message.attach_alternative(page, "text/html")
            _embed(place.crest, message)
        signature = "\n".join(filter(None, [place.authority, place.contact]))
        message.body = f"{message.body.rstrip()}\n\n-- \n{signature}\n"
        name, address = parseaddr(message.from_email)
        message.from_email = formataddr((name or place.authority, address))


def _embed(crest: Crest, message: EmailMultiAlternatives) -> None:
    """It travels in the message, since mail programs do not load a picture from a site."""
    picture = MIMEImage(bytes(crest.png), "png")
    picture["Content-ID"] = "<crest>"
    picture.add_header("Content-Disposition", "inline", filename="crest.png")
    if not message.attachments:
        message.mixed_subtype = "related"  # type: ignore[attr-defined]
    message.attach(picture)

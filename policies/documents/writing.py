"""A document keeps the language, the numbers and the wording that its jurisdiction had when it was issued."""

from django.utils.translation import gettext_noop

from accounts.notifications import managers_of, notify
from common.fonts import MissingLetters, is_on_a_page
from common.language import show_day
from common.locales import locale_in_country
from common.pdf import missing_letters
from common.writing import Writing
from spreadsheets.notation import style_of

from ..models import Document, Policy
from ..models.documents import SIGNED
from .content_types import Content, FrozenWriting


def frozen_writing(writing: Writing) -> FrozenWriting:
    """What a document's content records of it: only what its language alone would not give."""
    content: FrozenWriting = {"wording_revision": writing.revision} if writing.phrases else {}
    if style_of(writing.number_locale) != style_of(locale_in_country(writing.language, "")):
        content["number_locale"] = writing.number_locale
    return content


def writing_of(document: Document) -> Writing:
    number_locale = document.content.get("number_locale") or locale_in_country(document.language, "")
    revision = document.content.get("wording_revision", 0)
    phrases = document.jurisdiction.wording_revisions.get(number=revision).phrases if revision else {}
    return Writing(document.language, number_locale, phrases, revision)


def _texts_in(content: object) -> list[str]:
    values = [content]
    texts = []
    for value in values:
        if isinstance(value, str):
            texts.append(value)
        elif isinstance(value, dict):
            values += value.values()
        elif isinstance(value, list):
            values += value
    return texts


def require_printable(content: Content, writing: Writing, policy: Policy) -> None:
    """A page refuses the act that would leave a policy with a signed document that cannot be printed.

    Any other caller's act stands, and the insurer's managers are told.
    A policy that already has such letters is still renewed and changed: its cover matters more than its print.
    """
    with writing.active():
        days = [show_day(day, "long") for day in (content["starts"], content["until"], content["issued_on"])]
    letters = missing_letters("".join([*_texts_in(content), *writing.phrases.values(), *days]))
    if letters:
        earlier = policy.documents.filter(kind__in=SIGNED).values_list("content", flat=True)
        if new_letters := letters - set("".join(_texts_in(list(earlier)))):
            if is_on_a_page.get():
                raise MissingLetters(new_letters)
            template = gettext_noop("The documents of %(subject)s cannot be printed yet, because a font is missing.")
            notify(managers_of(policy.insurer_id), template, policy, policy.get_absolute_url())

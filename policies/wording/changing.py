"""Changes a jurisdiction's wording. Each change is a new revision, so documents keep theirs and any can come back."""

import html
import unicodedata
from collections.abc import Iterable, Mapping

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from accounts.models import Jurisdiction, Role, User, WordingRevision
from audit import log
from common.acts import NotAllowed, act
from common.fonts import MissingLetters
from common.locales import base_language
from common.pdf import missing_letters
from common.writing import PLACEHOLDER, Writing

from .phrases import DocumentPhrase, document_phrases

WRITERS = (Role.EDITOR, Role.APPROVER)
LONGEST_PHRASE = 600


def tidy_wording(text: str) -> str:
    """One line, in composed letters. No-break spaces stay."""
    line = " ".join(text.replace("\t", " ").splitlines())
    return unicodedata.normalize("NFC", " ".join(filter(None, line.split(" ")))).strip()


def _braced(names: set[str]) -> str:
    return ", ".join(f"{{{name}}}" for name in sorted(names))


def wording_problem(phrase: DocumentPhrase, text: str) -> str:
    if not text:
        return ""
    if len(text) > LONGEST_PHRASE:
        return _("A phrase has at most %(limit)s characters.") % {"limit": LONGEST_PHRASE}
    written = set(PLACEHOLDER.findall(text))
    if unknown := written - phrase.placeholders:
        return _("This phrase has nothing to put in place of %(names)s.") % {"names": _braced(unknown)}
    if absent := phrase.placeholders - written:
        return _("Keep %(names)s as it is written: the document fills it in.") % {"names": _braced(absent)}
    # Templates trust a translation, and would take the first three for markup.
    barred = '<>"{}\0'
    if "%" not in phrase.message:
        # It may be filled in all the same, and a percent sign would then be taken for a placeholder.
        barred += "%"
    signs = sorted(set(PLACEHOLDER.sub("", text)) & set(barred)) or (["&"] if html.unescape(text) != text else [])
    if signs:
        message = _("This phrase cannot hold %(signs)s. For quotation marks, use curved or angled ones.")
        return message % {"signs": " ".join(signs).replace("\0", "U+0000")}
    return ""


def missing_phrases(writing: Writing) -> list[DocumentPhrase]:
    """Those that print in English for want of a wording. A language of the interface lacks none."""
    if base_language(writing.language) == writing.stand_in:
        return []
    return [phrase for phrase in document_phrases() if phrase.message not in writing.phrases]


def change_wording(
    jurisdiction: Jurisdiction, changes: Mapping[DocumentPhrase, str], by: User, reason: str = ""
) -> int:
    """An empty text takes a wording away, and other phrases stay as they are. Gives how many phrases changed."""
    texts = {phrase: tidy_wording(text) for phrase, text in changes.items()}
    for phrase, text in texts.items():
        if problem := wording_problem(phrase, text):
            raise NotAllowed(f"{phrase.english}: {problem}", phrase.key)
    _require_letters(texts.values())
    with act():
        current = jurisdiction.current_writing()
        phrases = {**current.phrases, **{phrase.message: text for phrase, text in texts.items()}}
        return _revise(jurisdiction, current, {message: text for message, text in phrases.items() if text}, by, reason)


def restore_wording(jurisdiction: Jurisdiction, number: int, by: User) -> int:
    """Word the documents again as that revision did. Revision 0 is the product's own wording."""
    revisions = jurisdiction.wording_revisions.filter(language=jurisdiction.language)
    phrases = revisions.filter(number=number).values_list("phrases", flat=True).first() if number else {}
    if phrases is None:
        raise NotAllowed(_("This language has no such revision."))
    _require_letters(phrases.values())
    with act():
        reason = _("Back to revision %(number)s") % {"number": number}
        return _revise(jurisdiction, jurisdiction.current_writing(), phrases, by, reason)


def _require_letters(texts: Iterable[str]) -> None:
    """A wording that cannot be printed would stop every insurer from issuing."""
    if letters := missing_letters("".join(texts)):
        raise MissingLetters(letters)


def _revise(jurisdiction: Jurisdiction, current: Writing, phrases: dict[str, str], by: User, reason: str) -> int:
    if not by.supervises(jurisdiction, *WRITERS):
        raise PermissionDenied
    changes = [
        {"field": message, "from": current.phrases.get(message), "to": phrases.get(message)}
        for message in {**current.phrases, **phrases}
        if current.phrases.get(message) != phrases.get(message)
    ]
    if changes:
        revision = WordingRevision.objects.create(
            jurisdiction=jurisdiction,
            number=jurisdiction.wording_revisions.count() + 1,
            language=current.language,
            phrases=phrases,
            changed_count=len(changes),
            by=by,
            reason=reason,
        )
        log.record(log.Action.SETTING_CHANGED, by, revision, reason=reason, changes=changes, **log.sealed(revision))
    return len(changes)

"""The fixed phrases of the documents. They are read off the source, so a new phrase needs no second entry here."""

import ast
import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from babel.messages import Message
from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from common.messages import messages_in_nodes, messages_in_template
from common.writing import PLACEHOLDER, as_staff_write

_CONTEXT_SEPARATOR = "\x04"
_NAMED_TEMPLATE = re.compile(r'{% (?:include|extends) "(pdf/[^"]+|(?:policies|quotes)/[^"]+)"')
# A source is a template with those that it includes, a module, or some of a module's definitions.
# A phrase is listed under the first part that has it.
_PARTS = {
    _("Certificate of insurance"): (
        "pdf/certificate.html",
        "pdf/windscreen.html",
        "policies/models/documents.py DocumentKind",
        "quotes/insured.py DETAILS FURTHER_DETAILS",
        "policies/documents/contents.py",
        "policies/models/facts.py MovementKind",
        "quotes/templatetags/quoting.py",
        "tariffs/models/covers.py Coverage",
    ),
    _("Policy schedule"): ("pdf/schedule.html", "pdf/cover_note.html"),
    _("Calculation"): ("tariffs/wording/answers.py", "tariffs/wording/phrasebook.py", "tariffs/wording/words.py"),
    _("Receipt"): ("pdf/receipt.html",),
    _("Claims history statement"): (
        "pdf/statement.html",
        "tariffs/models/rules.py Cause",
        "policies/history/standing.py",
    ),
    _("Renewal notice"): (
        "pdf/renewal_notice.html",
        "policies/timeline/renewal_reasons.py",
        "tariffs/engine/lengths.py length_words",
    ),
    _("Note of a change"): (
        "pdf/note.html",
        "policies/documents/notes.py",
        "policies/money/pricing.py",
        "policies/timeline/effects.py balance_of",
        "policies/models/payments.py PaymentKind",
        "policies/models/claims.py EventKind",
    ),
    _("Claim form"): ("pdf/joint_form.html", "policies/documents/prescribed.py", "policies/models/claims.py Claim"),
    _("E-mails to the policyholder"): ("policies/mailing/message.py",),
    _("Filed quote"): ("pdf/quote.html", "quotes/presenting.py printed_quote", "quotes/models/quotes.py Verdict"),
    _("Check a certificate"): ("policies/verified.html", "policies/models/policies.py Standing"),
}


@dataclass(frozen=True)
class DocumentPhrase:
    # As gettext looks it up.
    message: str
    part: object

    @property
    def key(self) -> str:
        """It starts with letters, so that no spreadsheet takes it for a number."""
        return "ph" + hashlib.sha256(self.message.encode()).hexdigest()[:8]

    @property
    def english(self) -> str:
        return as_staff_write(self.message.rpartition(_CONTEXT_SEPARATOR)[2])

    @property
    def placeholders(self) -> set[str]:
        return set(PLACEHOLDER.findall(self.english))

    def shipped_in(self, language: str) -> str:
        """As the product words it in one of the interface's languages."""
        with translation.override(language):
            return as_staff_write(translation.gettext(self.message).rpartition(_CONTEXT_SEPARATOR)[2])


def _printable_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """Refusals and a field's help are for the screen."""
    if not isinstance(node, ast.Raise) and getattr(node, "arg", "") != "help_text":
        yield node
        for child in ast.iter_child_nodes(node):
            yield from _printable_nodes(child)


def _name_of(definition: ast.stmt) -> str:
    named = definition.targets[0] if isinstance(definition, ast.Assign) else definition
    return str(getattr(named, "id", "") or getattr(named, "name", ""))


def _messages_in(source: str) -> Iterator[Message]:
    path, *names = source.split()
    if path.endswith(".html"):
        text = (settings.BASE_DIR / "templates" / path).read_text("utf-8")
        for included in _NAMED_TEMPLATE.findall(text):
            yield from _messages_in(included)
        yield from messages_in_template(text)
        return
    definitions = ast.parse((settings.BASE_DIR / path).read_text("utf-8")).body
    by_name = {_name_of(each): each for each in definitions}
    for definition in [by_name[name] for name in names] or definitions:
        yield from messages_in_nodes(_printable_nodes(definition))


@cache
def document_phrases() -> tuple[DocumentPhrase, ...]:
    """A message with a plural is two phrases: the one for a count of 1, and the one for any other."""
    found: dict[str, DocumentPhrase] = {}
    for part, sources in _PARTS.items():
        for message in (each for source in sources for each in _messages_in(source)):
            for text in [message.id] if isinstance(message.id, str) else message.id:
                looked_up = f"{message.context}{_CONTEXT_SEPARATOR}{text}" if message.context else text
                found.setdefault(looked_up, DocumentPhrase(looked_up, part))
    return tuple(found.values())

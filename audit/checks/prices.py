"""Published versions against their hashes, and every stored quote rated again on its own version."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.language import show_money
from quotes.imported import predates_tariff
from quotes.models import Quote
from quotes.replay import replay, same_figures
from quotes.verdicts import assess_rating
from tariffs.engine import Rating, Spec
from tariffs.engine.spec import hash_document
from tariffs.models import Status, TariffVersion
from tariffs.publishing.versions import published_facts
from tariffs.storage import content_hash, spec_from_rows
from tariffs.wording.answers import answer

from ..log import Action
from ..log.chaining import logged_details
from .base import Fault, Tally, pages


def check_versions(_tally: Tally) -> Iterator[Fault]:
    logged = logged_details(Action.VERSION_PUBLISHED)
    for version in TariffVersion.objects.filter(status=Status.PUBLISHED).select_related("decree").iterator(1):
        name = version.audit_name
        facts = logged.pop(version.audit_name, None)
        if facts != published_facts(version):
            yield Fault(name, _("Its hash or its first day is not the one logged when it was published."))
        if version.document is None or hash_document(version.document) != version.content_hash:
            yield Fault(name, _("Its published content does not match its hash."))
        elif not _rows_agree(version):
            yield Fault(name, _("Its tables and rules differ from its published content."))
    for name in logged:
        yield Fault(name, _("It was published, and is missing."))


def _rows_agree(version: TariffVersion) -> bool:
    try:
        return content_hash(spec_from_rows(version)) == content_hash(Spec.model_validate(version.document))
    except ValueError:
        return False


def check_quotes(tally: Tally) -> Iterator[Fault]:
    versions = TariffVersion.objects.select_related("decree").defer("document").in_bulk()
    for page in pages(Quote.objects.all()):
        for quote in page:
            try:
                quote.version = versions[quote.version_id]
                cause = _difference(quote)
            except Exception as error:
                # Whatever was done to this row, the others still have to be checked.
                cause = _("It cannot be rated again (%(error)s).") % {"error": type(error).__name__}
            if cause:
                yield Fault(quote.number, cause)
        tally.quotes += len(page)


def _difference(quote: Quote) -> str:
    outcome = replay(quote)
    rating = outcome.result
    if not same_figures(answer(outcome), quote.answer):
        return _("Rated again, it gives other figures than its stored explanation.")
    if not isinstance(rating, Rating):
        return "" if quote.is_unpriced else _("Rated again, it is refused.")
    again = assess_rating(rating, "", quote.premium, quote.loading)
    figures = ("minimum", "maximum", "difference", *(() if quote.is_imported else ("verdict",)))
    levies = 0 if predates_tariff(quote) else rating.levies
    if all(getattr(again, name) == getattr(quote, name) for name in figures) and levies == quote.levies:
        return ""
    found = {"minimum": show_money(again.minimum or rating.minimum, quote.currency), "verdict": again.verdict.label}
    return _("Rated again, its minimum is %(minimum)s and its verdict “%(verdict)s”: its record differs.") % found

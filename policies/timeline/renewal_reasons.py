"""Says why a renewal costs more or less than the term before it."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from common.language import money_words, show_day
from common.money import Money
from quotes.replay import explanation
from quotes.templatetags.quoting import usable_money
from tariffs.engine.arithmetic import ZERO
from tariffs.engine.lengths import Length, length_words
from tariffs.engine.questions import Question
from tariffs.engine.term import DAY, DaysOfCover
from tariffs.wording.answer_types import Answer, premium_lines
from tariffs.wording.answers import answer
from tariffs.wording.words import answer_words, say

from .next_term import Renewal


def _amounts(explained: Answer) -> dict[str, Decimal]:
    amounts: dict[str, Decimal] = defaultdict(Decimal)
    for line in premium_lines(explained):
        if line["code"] != "rounding":
            amounts[line["label"]] += Decimal(line["amount"])
    return amounts


def _defaulted(renewal: Renewal) -> Iterator[str]:
    given = renewal.quote.request.get("risk") or {}
    for question in renewal.new_questions:
        factor = question.factor
        if question.default is not None and given.get(factor.code) is None and not factor.parent:
            facts = {"question": say(question.label), "answer": answer_words(factor, question.default)}
            yield _("The tariff now asks “%(question)s”. With no answer, it counts as: %(answer)s.") % facts


def _answer_words(question: Question, answer: Any) -> str:
    if answer is None:
        return "—"
    if not question.fields:
        return answer_words(question.factor, answer)
    entries = ([_answer_words(question.fields[code], value) for code, value in entry.items()] for entry in answer)
    return "; ".join(map(", ".join, entries))


def reasons(renewal: Renewal) -> list[str]:
    old = renewal.cover.quote
    new = renewal.quote
    before = renewal.cover.term
    after = renewal.term
    found = []
    changed = _("%(what)s: from %(old)s to %(new)s.")
    if after.starts > before.until + DAY:
        days = {"first": show_day(before.until + DAY), "last": show_day(after.starts - DAY)}
        found.append(_("The policy lapsed. The days from %(first)s to %(last)s stay without cover.") % days)
    if renewal.referral:
        found.append(
            _(
                "The tariff has no price for this history, so the authority is asked for one. Cover goes on "
                "meanwhile at the highest price that the tariff gives, and the difference is billed later."
            )
        )
    if old.version != new.version:
        found.append(
            changed % {"what": _("Version of the tariff"), "old": old.version.number, "new": new.version.number}
        )
    lengths = [DaysOfCover.between(each.starts, each.until) for each in (before, after)]
    if lengths[0].length != lengths[1].length:
        words = [say(length_words(each.length or Length(days=each.days))) for each in lengths]
        found.append(changed % {"what": _("Length of cover"), "old": words[0], "new": words[1]})
    found += _defaulted(renewal)
    for question, *answers in renewal.changed:
        words = [_answer_words(question, each) for each in answers]
        found.append(changed % {"what": say(question.label), "old": words[0], "new": words[1]})
    old_value, new_value = (Money(term.index_value or ZERO, term.currency) for term in (before, after))
    if old_value and new_value and old_value != new_value:
        values = {"old": money_words(old_value), "new": money_words(new_value)}
        found.append(changed % {"what": _("Value of %(unit)s") % {"unit": new.currency}, **values})
    was = _amounts(explanation(old))
    now = _amounts(answer(renewal.checked.outcome))
    for label in {**was, **now} if was else ():
        if was[label] != now[label]:
            found.append(
                changed
                % {
                    "what": label,
                    "old": usable_money(was[label], old.currency),
                    "new": usable_money(now[label], new.currency),
                }
            )
    if old.loading != new.loading:
        found.append(_("Your approved expense loading has changed."))
    if old.is_imported and old.premium != old.minimum:
        found.append(_("The last term was imported, at the premium for which it had been sold."))
    elif old.premium != old.minimum and new.premium == new.minimum:
        found.append(_("The last premium was agreed above the lowest lawful one."))
    return found

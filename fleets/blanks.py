"""The template for a category, in the reader's language."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from common.language import pick
from quotes.insured import DETAILS, IDENTIFIERS_OF
from spreadsheets.blank_forms import BlankColumn
from tariffs.engine.compiler import CompiledCategory
from tariffs.engine.lengths import UP_TO_A_YEAR, YEAR, length_words, lengths_words
from tariffs.engine.questions import Question
from tariffs.engine.spec import Category, Choice
from tariffs.wording.words import answer_words, say

from .reading import Vocabulary
from .reading.lengths import LENGTH
from .reading.names import Names

RECORDS_OFFERED = 3


def template_columns(vocabulary: Vocabulary, compiled: CompiledCategory) -> list[BlankColumn]:
    category = compiled.category
    fields = vocabulary.fields
    name = _option(category, fields["category"].names)
    columns = [
        BlankColumn(fields["category"].label, "text", _("Give it in every row."), [name], False, name),
        BlankColumn(fields["date"].label, "date", _("Empty means the day of filing.")),
        *_term_columns(vocabulary, compiled),
    ]
    for code, question, label in _questions(vocabulary, compiled):
        heading = f"{label} ({question.factor.unit})" if question.factor.unit else label
        # Where two questions would have the same heading, the code tells them apart.
        rivals = [other for other in compiled.questions if other != code and other in vocabulary.candidates(heading)]
        ranks = vocabulary.candidates(heading)
        clear = code in ranks and all(ranks[other] > ranks[code] for other in rivals)
        columns.append(_question_column(heading if clear else code, question))
    premium = f"{fields['premium'].label} ({fields['premium'].measure.unit})"
    columns.append(BlankColumn(premium, "number", _("Empty means the lowest that you may charge.")))
    for detail in ("holder_name", "holder_id", "holder_address", *IDENTIFIERS_OF[category.object_kind]):
        columns.append(BlankColumn(str(DETAILS[detail][0]), "text", _("For the policy and the claims history.")))
    return [*columns, BlankColumn(fields["reference"].label, "text", _("It is kept with the filed quote."))]


def _term_columns(vocabulary: Vocabulary, compiled: CompiledCategory) -> list[BlankColumn]:
    lengths = compiled.lengths
    last_day = vocabulary.fields["until"].label
    if lengths is UP_TO_A_YEAR:
        return [BlankColumn(last_day, "date", _("Empty means a year of cover."))]
    today = vocabulary.today
    usual = YEAR if lengths.allows(today, YEAR.last_day(today)) else lengths.entries[0][1]
    allowed = _("Give the length or the last day. This category is insured for: %(terms)s.")
    notes = [
        allowed % {"terms": say(lengths_words(lengths))},
        _("Empty means: %(answer)s.") % {"answer": say(length_words(usual))},
    ]
    options = [say(length_words(length)) for length in lengths.fixed]
    return [
        BlankColumn(last_day, "date", " ".join(notes)),
        BlankColumn(vocabulary.fields[LENGTH].label, "text", " ".join(notes), options, closed=False),
    ]


def _questions(vocabulary: Vocabulary, compiled: CompiledCategory) -> Iterator[tuple[str, Question, str]]:
    for code, question in compiled.questions.items():
        if question.factor.kind != "records":
            yield code, question, pick(question.factor.label, code)
            continue
        for number in range(1, min(question.most_records, RECORDS_OFFERED) + 1):
            for name, part in question.fields.items():
                yield f"{code}.{number}.{name}", part, vocabulary.fields[f"{code}.{number}.{name}"].label


def _option(option: Choice | Category, names: Names) -> str:
    label = pick(option.label)
    return label if names.one(label) == option.code else option.code


def _question_column(heading: str, question: Question) -> BlankColumn:
    factor = question.factor
    names = Names.of(question.factor.choices)
    options = [_("Yes"), _("No")] if factor.kind == "yes_no" else [_option(choice, names) for choice in factor.choices]
    notes = [pick(factor.help)]
    if factor.kind == "list":
        notes.append(_("One or more of these, with + between them: %(choices)s.") % {"choices": "; ".join(options)})
    if question.default is not None:
        notes.append(_("Empty means: %(answer)s.") % {"answer": answer_words(factor, question.default)})
    elif factor.when or factor.optional:
        notes.append(_("Only some risks need it."))
    else:
        notes.append(_("Give it in every row."))
    explanation = " ".join(filter(None, notes))
    is_text = options or factor.kind == "identity"
    return BlankColumn(heading, "text" if is_text else "number", explanation, options, factor.kind != "list")

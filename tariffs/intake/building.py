"""Adds found tables to a tariff, with the categories, questions and steps that make them quote."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import product

from django.utils import translation
from django.utils.translation import gettext as _

from common.acts import NotAllowed

from ..engine import Spec
from ..engine.spec import Part, Step, Table
from .axes import Lookup, lookups
from .codes import free_code
from .found import PRICING, FoundTable, Purpose, Use
from .multiplying import held_edge, multiplied
from .placing import kept_to_its_categories, with_step
from .problems import problems_of
from .questions import Questions, Scope
from .tables import cells_of, ready_for_checks


def with_tables(draft: Spec, chosen: Mapping[int, FoundTable], language: str) -> Spec:
    """`chosen` has each table by its number in the gazette. Nothing that the draft holds is taken away."""
    _require_sound(draft, chosen)
    adds_categories = any(found.purpose in PRICING for found in chosen.values())
    draft = kept_to_its_categories(draft) if adds_categories else draft
    questions = Questions(draft, language)
    scopes = {f"category:{category.code}": (category.code,) for category in draft.categories} | {
        f"table:{number}": tuple(questions.category(label, found.source) for label in found.category_labels)
        for number, found in chosen.items()
    }
    tables = list(draft.tables)
    steps = list(draft.steps)
    # The questions of the base premiums are asked first, and the other tables use them again.
    for number, found in sorted(chosen.items(), key=lambda pair: pair[1].purpose not in PRICING):
        scope = scopes[f"table:{number}"] or _scope(found, scopes, questions)
        with translation.override(language):
            for parts in product(*(lookups(each, found, scope, questions) for each in found.dimensions)):
                tables.append(_table(found, parts, [table.code for table in tables], questions))
                held = _held(found, parts, chosen.values())
                for step in _steps(found, tables[-1], parts, held, scope, questions):
                    steps = with_step(steps, step)
    added: dict[str, Sequence[Part]] = {
        "categories": questions.categories,
        "factors": questions.factors,
        "tables": tables,
        "steps": steps,
    }
    return draft.model_copy(update={part: tuple(rows) for part, rows in added.items()})


def _require_sound(draft: Spec, chosen: Mapping[int, FoundTable]) -> None:
    labels = [text for category in draft.categories for text in category.label.values()]
    labels += [label for found in chosen.values() for label in found.category_labels]
    for found in chosen.values():
        for problem in problems_of(found, labels):
            raise NotAllowed(f"{found.title}: {problem}")


def _scope(found: FoundTable, scopes: Mapping[str, Scope], questions: Questions) -> Scope:
    """The categories that a rule is about. None stands for all of them."""
    if found.purpose == Purpose.KEEP:
        return ()
    for dimension in found.dimensions:
        if dimension.use == Use.CATEGORY:
            return tuple(questions.category(label, found.source) for label in dimension.kept.values())
    scope = tuple(dict.fromkeys(code for each in found.applies_to for code in scopes.get(each, ())))
    if found.applies_to and not scope:
        raise NotAllowed(_("“%(table)s” applies only to categories that were left out.") % {"table": found.title})
    return scope


def _table(found: FoundTable, parts: tuple[Lookup, ...], taken: list[str], questions: Questions) -> Table:
    label = " · ".join(filter(None, [found.title, *(each.part for each in parts)]))
    table = Table(
        code=free_code(found.subject or label, taken, "table"),
        label=questions.texts(label),
        source=found.source,
        unit=found.unit,
        axes=tuple(each.axis for each in parts),
        cells=cells_of(found, [each.keys for each in parts]),
    )
    return ready_for_checks(table)


def _held(found: FoundTable, parts: tuple[Lookup, ...], chosen: Collection[FoundTable]) -> str:
    """The arguments that keep a number within the last band, where another table charges for what is beyond it."""
    held = ""
    for dimension, part in zip(found.dimensions, parts, strict=True):
        if dimension.use == Use.NUMBER and (edge := held_edge(dimension, found, chosen)):
            held += f", {part.axis.name} = min({part.axis.name}, {edge:f})"
    return held


def _steps(
    found: FoundTable, table: Table, parts: tuple[Lookup, ...], held: str, scope: Scope, questions: Questions
) -> Iterator[Step]:
    if found.purpose == Purpose.KEEP:
        return
    fields = {"kind": found.purpose.value}
    conditions = [each for part in parts for each in part.conditions]
    if found.purpose in (Purpose.RATE, Purpose.PER_MILLE):
        sum_insured = questions.amount(_("Sum insured"), scope, found.source, kind="number", unit="")
        fields |= {"kind": "rate", "applies_to": sum_insured}
    fields["each"] = next((part.axis.name for part in parts if part.repeats), "")
    if fields["each"] and found.purpose in (Purpose.SURCHARGE, Purpose.DISCOUNT):
        fields["stack"] = questions.new_name(f"{table.code} sum", "sum")
    naming = [part for part in parts if part.named]
    for keys in product(*(part.named for part in naming)):
        named = "".join(f', {part.axis.name} = "{key.key}"' for part, key in zip(naming, keys, strict=True))
        own = [key.label for part, key in zip(naming, keys, strict=True) if len(part.named) > 1]
        label = own[0] if own else questions.texts(found.title)
        figure = f'table("{table.code}"{named}{held})' + (" / 10" if found.purpose == Purpose.PER_MILLE else "")
        amount, needs = multiplied(figure, found, scope, questions)
        fields["when"] = " and ".join([*conditions, *needs])
        code = questions.new_name(f"{fields['kind']} {table.code}", "step")
        about = {"code": code, "label": label, "categories": scope, "source": found.source, "amount": amount}
        yield Step.model_validate(about | fields)

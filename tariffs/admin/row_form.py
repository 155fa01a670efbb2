"""The form of any row of a draft. It tries the row in the whole tariff before it lets it be saved."""

import re
from collections.abc import Iterable
from functools import cached_property
from typing import Any, ClassVar

from django import forms
from django.utils.html import format_html
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from common.language import pick

from ..authoring.renaming import follow_rename
from ..checks.findings import problem_words
from ..engine import Problem, Spec, find_problems
from ..engine.scope import RESERVED_NAMES
from ..models import Category, TariffVersion
from ..storage import PARTS, POSITION_STEP, part_name, part_of, spec_from_rows
from .guarded import GuardedForm
from .lines import code_from

FIRST = "first"
LAST = ""
_SHARE_NAMES = ("factors", "schemes", "steps")
Choices = list[tuple[str, str]]


class RowForm(GuardedForm):
    # Set by the admin, for each request.
    version: TariffVersion
    # The fields that only some kinds of row use, each with those kinds.
    kinds_using: ClassVar[dict[str, tuple[str, ...]]] = {}

    after = forms.ChoiceField(label=gettext_lazy("Comes"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.instance.version = self.version
        self.part = part_name(self.instance)
        self.old_code = self.instance.code
        self.siblings = list(PARTS[self.part]._default_manager.filter(version=self.version))
        self.side_effects: list[Problem] = []
        self.fields["code"].required = False
        self.fields["code"].help_text = _("Formulas and files use it. Leave it empty to have one made from the label.")
        self._offer_places()
        if "categories" in self.fields:
            known = [(category.code, pick(category.label, category.code)) for category in self.spec.categories]
            self.offer("categories", known, several=True)

    @cached_property
    def spec(self) -> Spec:
        return spec_from_rows(self.version)

    def offer(self, name: str, choices: Iterable[tuple[str, Any]], several: bool = False) -> None:
        """Turn a field that holds codes into a list to pick from. A code that is no longer known can be unpicked."""
        if name not in self.fields:
            return
        typed = self.fields[name]
        held = getattr(self.instance, name)
        options = dict(choices)
        options |= {code: code for code in (held if several else [held]) if code and code not in options}
        about: dict[str, Any] = {"label": typed.label, "help_text": typed.help_text, "required": False}
        self.fields[name] = (
            forms.MultipleChoiceField(choices=options, widget=forms.CheckboxSelectMultiple, **about)
            if several
            else forms.ChoiceField(choices={"": "—"} | options, **about)
        )

    def _offer_places(self) -> None:
        others = [row for row in self.siblings if row.pk != self.instance.pk]
        places = [(str(row.pk), _("after %(row)s") % {"row": _named(row)}) for row in others]
        self.fields["after"].choices = [(LAST, self.last_place_label()), (FIRST, _("first")), *places]  # type: ignore[attr-defined]
        pks = [FIRST, *(str(row.pk) for row in self.siblings)]
        if self.instance.pk and pks[-1] != str(self.instance.pk):
            self.initial["after"] = pks[pks.index(str(self.instance.pk)) - 1]

    def last_place_label(self) -> str:
        return _("last")

    def last_place(self, others: list[Any]) -> int:
        """Where the row goes among the others when no place is chosen."""
        return len(others)

    def clean(self) -> dict[str, Any]:
        cleaned = super().clean()
        for name, kinds in self.kinds_using.items():
            if name in self.fields and "kind" in cleaned and cleaned["kind"] not in kinds:
                self.errors.pop(name, None)
                cleaned[name] = self.unused_value(name)
        for name in ("categories", "causes", "damages"):
            # Ticks come in the page's order, which is no change.
            if name in cleaned and set(cleaned[name]) == set(getattr(self.instance, name)):
                cleaned[name] = getattr(self.instance, name)
        if not cleaned.get("code") and "code" not in self.errors:
            cleaned["code"] = self.old_code or self._new_code(cleaned)
        return cleaned

    def unused_value(self, name: str) -> Any:
        default = self.instance._meta.get_field(name).get_default()
        # A model form leaves the row's value alone when a field with a default is absent from what was sent.
        setattr(self.instance, name, default)
        return default

    def _new_code(self, cleaned: dict[str, Any]) -> str:
        stem = code_from(Truncator(pick(cleaned.get("label") or cleaned.get("text"))).words(4, ""))
        if not re.match("[a-z]", stem) and not (stem and isinstance(self.instance, Category)):
            stem = f"{cleaned.get('kind') or self.instance._meta.model_name}_{stem}".strip("_")[:55]
        named = (*self.spec.factors, *self.spec.schemes, *self.spec.steps) if self.part in _SHARE_NAMES else ()
        taken = {*RESERVED_NAMES, *(row.code for row in named), *(row.code for row in self.siblings)}
        return next(code for n in range(1, len(taken) + 2) if (code := f"{stem}_{n}" if n > 1 else stem) not in taken)

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]
        if not self.errors:
            self._try_in_tariff()

    def content(self) -> Any:
        """The row as it would be saved, as the engine sees it."""
        return part_of(self.instance)

    def own_problems(self, content: Any) -> list[Problem]:
        return []

    def _in_order(self) -> list[Any]:
        rows = [row for row in self.siblings if row.pk != self.instance.pk]
        after = self.cleaned_data["after"]
        pks = [FIRST, *(str(row.pk) for row in rows)]
        rows.insert(pks.index(after) if after else self.last_place(rows), self.instance)
        return rows

    def _try_in_tariff(self) -> None:
        content = self.content()
        stored = dict(zip((row.pk for row in self.siblings), getattr(self.spec, self.part), strict=True))
        rows = tuple(content if row is self.instance else stored[row.pk] for row in self._in_order())
        problems = find_problems(self.spec.model_copy(update={self.part: rows}))
        known = find_problems(self.spec) if problems else []
        for problem in [*problems, *self.own_problems(content)]:
            place = problem.place
            if place.part == self.part and (place.code == content.code or (not place.code and problem not in known)):
                self.add_error(place.field if place.field in self.fields else None, self._pointed(problem))
            elif problem not in known:
                self.side_effects.append(problem)

    def _pointed(self, problem: Problem) -> str:
        """The message, and the formula with a mark where it goes wrong."""
        formula = getattr(self.instance, problem.place.field, "") if problem.position else ""
        if not (formula and problem.position):
            return problem_words(problem)
        at = min(problem.position, len(formula)) - 1
        culprit = re.match(r'"[^"]*"?|\w+|.', formula[at:], re.DOTALL)
        end = at + (culprit.end() if culprit else 0)
        template = '{} <code class="pointed">{}<mark>{}</mark>{}</code>'
        return format_html(template, problem_words(problem), formula[:at], formula[at:end], formula[end:])

    def save_the_rest(self) -> None:
        """What goes with the row, once it is saved."""
        rows = self._in_order()
        for number, row in enumerate(rows, 1):
            row.position = number * POSITION_STEP
        PARTS[self.part]._default_manager.bulk_update(rows, ["position"])
        if self.old_code and self.old_code != self.instance.code:
            follow_rename(self.instance, self.old_code)
            known = find_problems(self.spec)
            self.side_effects = [each for each in find_problems(spec_from_rows(self.version)) if each not in known]


def _named(row: Any) -> str:
    label = Truncator(str(row)).chars(60)
    return label if label == row.code else f"{label} ({row.code})"


def labelled(rows: Iterable[Any]) -> Choices:
    return [(row.code, pick(getattr(row, "label", None), row.code)) for row in rows]

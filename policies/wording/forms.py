"""The forms of the wording page."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common.language import language
from common.writing import Writing

from .changing import tidy_wording, wording_problem
from .phrases import DocumentPhrase
from .sheet import BadWording, read_wording

_MOST_PROBLEMS = 20


def _reason_field() -> forms.CharField:
    return forms.CharField(label=_("Why"), required=False, max_length=500)


class WordingForm(forms.Form):
    """A box for each phrase. `opened` is the wording as it stood when the page was drawn."""

    revision = forms.IntegerField(widget=forms.HiddenInput, min_value=0)
    reason = _reason_field()

    def __init__(self, data: Any, phrases: Sequence[DocumentPhrase], opened: Writing) -> None:
        super().__init__(data, initial={"revision": opened.revision})
        self.phrases = phrases
        for phrase in phrases:
            self.fields[phrase.key] = forms.CharField(
                label=phrase.shipped_in(language()),
                required=False,
                initial=opened.phrases.get(phrase.message, ""),
                widget=forms.TextInput({"lang": opened.language, "dir": opened.direction}),
            )

    def parts(self) -> list[tuple[object, list[tuple[DocumentPhrase, forms.BoundField]]]]:
        by_part = groupby(self.phrases, lambda phrase: phrase.part)
        return [(part, [(phrase, self[phrase.key]) for phrase in phrases]) for part, phrases in by_part]

    def changes(self) -> dict[DocumentPhrase, str]:
        """Only the boxes that were edited, so that a colleague's changes to the others stand."""
        edited = set(self.changed_data) & set(self.data) & set(self.cleaned_data)
        return {phrase: tidy_wording(self.cleaned_data[phrase.key]) for phrase in self.phrases if phrase.key in edited}

    def clean(self) -> None:
        for phrase, text in self.changes().items():
            if problem := wording_problem(phrase, text):
                self.add_error(phrase.key, problem)


class UploadForm(forms.Form):
    file = forms.FileField(label=_("File"), help_text=_("An empty cell leaves its phrase as it is."))
    reason = _reason_field()

    def clean_file(self) -> dict[DocumentPhrase, str]:
        try:
            return read_wording(self.cleaned_data["file"])
        except BadWording as bad:
            raise forms.ValidationError([str(problem) for problem in bad.problems[:_MOST_PROBLEMS]]) from None

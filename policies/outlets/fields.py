"""How forms and lists ask for a broker and a branch."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from quotes.lists import BusinessFilter

from ..models import Outlet, OutletKind
from ..models.outlets import LONGEST_NAME
from .finding import BrokerNames, branch_of, outlets_of, with_branch, with_broker


class _Suggesting(forms.TextInput):
    """The browser offers these texts, and still takes any other."""

    def __init__(self, texts: Sequence[str]) -> None:
        super().__init__({"list": "brokers", "autocomplete": "off"})
        self.texts = texts

    def render(self, *args: Any, **kwargs: Any) -> SafeString:
        options = format_html_join("", '<option value="{}"></option>', ((text,) for text in self.texts))
        return format_html('{}<datalist id="brokers">{}</datalist>', super().render(*args, **kwargs), options)


def _names(outlets: Sequence[Outlet], kind: OutletKind) -> list[str]:
    return [each.name for each in outlets if each.kind == kind]


def broker_field(names: Sequence[str] = ()) -> forms.Field:
    field = forms.CharField(label=_("Broker"), max_length=LONGEST_NAME, required=False)
    if names:
        field.widget = _Suggesting(names)
        field.help_text = _("Choose one of your brokers, or type another name.")
    return field


def outlet_fields(by: User) -> dict[str, forms.Field]:
    """A field for each kind of record that the insurer has in use."""
    in_use = list(outlets_of(by).filter(retired=False))
    fields = {}
    if brokers := _names(in_use, OutletKind.BROKER):
        fields["broker"] = broker_field(brokers)
    if branches := _names(in_use, OutletKind.BRANCH):
        own = branch_of(by)
        choices = [*([] if own else [("", "—")]), *((name, name) for name in branches)]
        fields["branch"] = forms.ChoiceField(
            label=_("Branch"), choices=choices, required=False, initial=own and own.name
        )
    return fields


class OutletFilter(BusinessFilter):
    """Any text is taken from the address. An insurer that keeps records is also offered them."""

    # From a row to its policy.
    policy_path = ""

    broker = django_filters.CharFilter(label=_("Broker"), widget=forms.HiddenInput, method="by_broker")
    branch = django_filters.CharFilter(label=_("Branch"), widget=forms.HiddenInput, method="by_branch")

    def __init__(self, *args: Any, is_shown: bool = True, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        outlets = list(outlets_of(self.request.user)) if is_shown and self.request.user.insurer_id else []
        for kind in OutletKind:
            # They go last.
            own = self.filters[kind.value] = self.filters.pop(kind.value)
            if names := _names(outlets, kind):
                texts = dict.fromkeys(["", *names, self.data.get(kind.value) or ""])
                own.extra["widget"] = forms.Select(choices=[(text, text or "—") for text in texts])

    def by_broker(self, rows: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        return rows.filter(with_broker(text, self.request.user, self.policy_path))

    def by_branch(self, rows: QuerySet[Any], _name: str, text: str) -> QuerySet[Any]:
        return rows.filter(with_branch(text, self.request.user, self.policy_path))


class BrokerColumn(tables.Column):
    """It is for downloads, where all the spellings of one record become its name."""

    def __init__(self, accessor: str = "broker") -> None:
        super().__init__(_("Broker"), accessor, visible=False)

    @cached_property
    def _names(self) -> BrokerNames:
        # Each table has its own copy of the column, so the names are read afresh for each download.
        return BrokerNames()

    def value(self, value: str, record: Any) -> str:
        return self._names.of(record.insurer_id, value)

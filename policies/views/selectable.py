"""A list whose rows can be ticked. The boxes belong to a form after the table, so they need no JavaScript."""

from typing import Any

import django_tables2 as tables
from django.http import HttpResponseBase
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.access import SignedIn
from common.lists import list_page

MOST_SELECTED = 200


class SelectColumn(tables.Column):
    """Its box sends the accessor's value as `field`."""

    def __init__(self, field: str, accessor: str) -> None:
        super().__init__(_("Select"), accessor, orderable=False, exclude_from_export=True)
        self.field = field

    def render(self, value: object, record: object) -> str:
        box = '<input type="checkbox" form="selection" name="{}" value="{}" aria-label="{}">'
        return format_html(box, self.field, value, f"{_('Select')}: {record}")


def selectable_page(request: SignedIn, name: str, *arguments: Any, **context: Any) -> HttpResponseBase:
    """`name` is that of the list's route. The authority reads the same lists, and selects nothing."""
    if not request.user.insurer_id:
        return list_page(request, *arguments, exclude=["select"], **context)
    template = "policies/selectable_list.html"
    return list_page(request, *arguments, template=template, list_name=name, most_selected=MOST_SELECTED, **context)

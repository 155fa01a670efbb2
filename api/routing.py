"""How an operation is declared, and how a list is paged."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Model, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from ninja import Router, Schema

from .errors import ApiError
from .once import HEADER, KEY_PATTERN, once
from .schemas.values import Paging

View = Callable[..., Any]
Record = TypeVar("Record", bound=Model)
_IDEMPOTENCY_KEY = {
    "in": "header",
    "name": HEADER,
    "required": True,
    "schema": {"type": "string", "pattern": KEY_PATTERN},
    "description": gettext_noop("New for each act, and the same when you retry it."),
}


class Operations(Router):
    """Texts are declared untranslated. The OpenAPI document is translated as a whole."""

    def answers(self, method: str, path: str, shape: Any, summary: str, **options: Any) -> Callable[[View], View]:
        """An operation that changes no record."""
        return self.api_operation([method], path, response=shape, summary=summary, **options)

    def gives_file(self, path: str, media_type: str, summary: str) -> Callable[[View], View]:
        content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
        return self.get(path, summary=summary, openapi_extra={"responses": {200: {"content": content}}})

    def acts(
        self, path: str, shape: type[Schema], summary: str, status: int = 200, method: str = "POST", **options: Any
    ) -> Callable[[View], View]:
        """An operation that changes the register, once for each idempotency key."""
        extra = {"parameters": [_IDEMPOTENCY_KEY]}
        declare = self.api_operation(
            [method], path, response={status: shape}, summary=summary, openapi_extra=extra, **options
        )
        return lambda view: declare(once(view, shape, status))


def named(records: QuerySet[Record], number: str, field: str) -> Record:
    """The record that a field names. Another insurer's is refused just as one that does not exist."""
    record = records.filter(number=number).first()
    if record is None:
        raise ApiError("invalid", _("You have no record with this number."), field)
    return record


def nth(records: QuerySet[Record], position: int) -> Record | None:
    """Parts of a record are counted from 1 within it. A database id would betray how much business others do."""
    return next(iter(records.order_by("pk")[position - 1 : position]), None) if 0 < position < 10**9 else None


def nth_or_404(records: QuerySet[Record], position: int) -> Record:
    record = nth(records, position)
    if record is None:
        raise Http404
    return record


def page(records: QuerySet[Any], paging: Paging, **filters: Any) -> dict[str, Any]:
    """Newest first. Records added meanwhile shift no page."""
    if paging.after:
        records = records.filter(pk__lt=named(records, paging.after, "after").pk)
    records = records.filter(**{name: value for name, value in filters.items() if value is not None})
    items = list(records.order_by("-pk")[: paging.limit + 1])
    return {"items": items[: paging.limit], "next": items[-2].number if len(items) > paging.limit else None}

"""The OpenAPI document, in the reader's language."""

import json
from functools import cache
from typing import Any

from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext, gettext_noop
from ninja.responses import NinjaJSONEncoder
from pydantic import TypeAdapter

from .root import api
from .schemas.rating import Error, RatingRequest

_REFERENCE = "#/components/schemas/{model}"
_ERROR = {
    "description": gettext_noop("The call was refused, and changed nothing."),
    "content": {"application/json": {"schema": {"$ref": _REFERENCE.format(model="Error")}}},
}


def _translated(part: Any, key: str = "") -> Any:
    if isinstance(part, dict):
        return {name: _translated(value, name) for name, value in part.items()}
    if isinstance(part, list):
        return [_translated(item, key) for item in part]
    return gettext(part) if part and isinstance(part, str) and key in ("summary", "description") else part


@cache
def document(language: str) -> dict[str, Any]:
    described = json.loads(json.dumps(api.get_openapi_schema(path_prefix=reverse("api_root")), cls=NinjaJSONEncoder))
    schemas = described["components"]["schemas"]
    # No view's signature names these two.
    for shape in (Error, RatingRequest):
        schema = TypeAdapter[Any](shape).json_schema(ref_template=_REFERENCE)
        schemas |= schema.pop("$defs", {}) | {shape.__name__: schema}
    for operations in described["paths"].values():
        for operation in operations.values():
            operation["responses"]["4XX"] = _ERROR
    with translation.override(language):
        translated: dict[str, Any] = _translated(described)
    return translated
